// What our higher-order components have in common: their type, their statics and their route props.
import type { ComponentClass, FunctionComponent, ReactNode } from 'react';
import type { Place } from '../engine/readers';
import type { Level } from '../loaders/branch';
import type { Loader, MatchedRoute, RouteMatch } from '../loaders/loader';
import { fieldsOf } from '../state/values';
import type { PageLocation } from '../url/location';

export type NoProps = Record<never, never>;

type RouteProp = 'match' | 'location' | 'route';

type Omitting<Props, Names extends PropertyKey> = Props extends unknown ? Omit<Props, Names> : never;

/** Apps type the route props more narrowly than we can, with the names of their own params. */
type Checked<Injected, Props> = Exclude<keyof Injected & keyof Props, RouteProp>;

/** The names of the props that a component declares with a type that what is injected does not fit. */
type Misfits<Injected, Props> = {
  [Name in Checked<Injected, Props>]: Injected[Name] extends Props[Name] ? never : Name;
}[Checked<Injected, Props>];

type Fitting<Injected, Props> = [Misfits<Injected, Props>] extends [never]
  ? unknown
  : { 'these props have the wrong type': Misfits<Injected, Props> };

/** The props left for the parent. React Router 5's types want a page that declares its route props to go on taking them. */
type Outer<Props, Injected> = Omitting<
  Props,
  Exclude<keyof Injected, 'history' extends keyof Props ? RouteProp : never>
>;

interface Statics {
  reduxAsyncConnect: readonly Loader[];
}

type PropsOf<Class> = Class extends new (...args: never[]) => { props: infer Props } ? Props : never;

/** Wraps a component, as a call or as a decorator. The result takes the props that are not injected. */
export interface Hoc<Injected, Own = NoProps> {
  <Props = Injected>(
    component: ((props: Props) => ReactNode) & Fitting<Injected, Props>,
  ): FunctionComponent<Outer<Props, Injected> & Own> & Statics;
  // A decorator has to give back the type of the class. That comes first, since inference reads the last signature.
  <Class extends new (...args: never[]) => { props: unknown }>(
    component: Class & Fitting<Injected, PropsOf<Class>>,
    context?: ClassDecoratorContext,
  ): Class & ComponentClass<Outer<PropsOf<Class>, Injected> & Own> & Statics;
  <Props>(
    component: (ComponentClass<Props> | FunctionComponent<Props>) & Fitting<Injected, Props>,
  ): FunctionComponent<Outer<Props, Injected> & Own> & Statics;
}

/** What React or JavaScript reads from a component, and so must not move to its wrapper. */
const OWN_STATIC =
  /^(\$\$typeof|type|compare|render|_payload|_init|_debug.*|__proto__|length|name|constructor|prototype|arguments|caller|defaultProps|propTypes|(child)?[cC]ontextTypes?|getDerived.*)$/;

/** A component's `reduxAsyncConnect` static. What `memo` wraps is its `type`. */
export function loadersOf(component: unknown): readonly Loader[] | undefined {
  const { reduxAsyncConnect, type } = fieldsOf(component);
  return (reduxAsyncConnect as Loader[] | undefined) ?? (type ? loadersOf(type) : undefined);
}

export function nameOf(component: unknown): string {
  const { displayName, name, type } = fieldsOf(component);
  const given = displayName || name;
  return typeof given === 'string' && given ? given : type ? nameOf(type) : 'Component';
}

/** Whether it is a function, or an object of React's such as the result of `memo`. */
export const isComponent = (value: unknown): boolean =>
  typeof value === 'function' || !!fieldsOf(value).$$typeof;

export function checkComponent(component: unknown, hoc: string): void {
  if (!isComponent(component)) {
    throw new TypeError(
      `redux-ahead: ${hoc} got ${String(component)}. Pass a component, and check its import.`,
    );
  }
}

const BUILT_IN: object[] = [Function.prototype, Object.prototype];

type Fields = Record<string, unknown>;

function copyStatics(wrapper: Fields, from: Fields | null): void {
  if (!from || BUILT_IN.includes(from)) return;
  copyStatics(wrapper, Object.getPrototypeOf(from) as Fields | null);
  for (const name of Object.getOwnPropertyNames(from)) {
    if (!OWN_STATIC.test(name)) wrapper[name] = from[name];
  }
}

/** Gives a wrapper the statics of what it wraps, and `loaders` before any that were there. */
export function finishWrapper<Wrapper extends object>(
  wrapper: Wrapper,
  wrapped: object,
  displayName: string,
  loaders: readonly Loader[],
): Wrapper {
  copyStatics(wrapper as Fields, wrapped as Fields);
  return Object.assign(wrapper, {
    displayName,
    reduxAsyncConnect: [...loaders, ...(loadersOf(wrapped) ?? [])],
  });
}

/** The props that `asyncConnect` gives a route's component, besides its loaded values. */
export interface RouteProps {
  match: RouteMatch;
  location: PageLocation;
  route: MatchedRoute;
}

export const declares = (level: Level, loader: Loader | undefined): boolean =>
  !!loader && (level.info.loaders.includes(loader) || !!level.info.lazyLoaders?.includes(loader));

/** React Router 5 does not tell a component its level, so there it is the route that declares `loader`. */
export function routePropsAt(place: Place | undefined, loader: Loader | undefined): RouteProps | undefined {
  if (!place) return undefined;
  const { levels } = place.page.run;
  const level =
    levels[place.level ?? -1] ?? levels.find((each) => declares(each, loader)) ?? levels[levels.length - 1];
  return level && { match: level.match, location: place.page.location, route: level.info.route };
}
