import type { ComponentClass, FunctionComponent, ReactNode } from 'react';
import type { Loader } from '../loaders/loader';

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
export interface Enhancer<Injected, Own = NoProps> {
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
