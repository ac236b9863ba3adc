// Where the visitor is heading, for the components that need it sooner than a page can tell them.
import type { NavigateOptions } from 'react-router';
import type { Page } from '../../engine/navigation';
import { privateState } from '../../engine/store';
import type { Engine } from '../../engine/store';
import type { PageLocation } from '../../url/location';

/** A navigation that was asked of a history. */
export interface Step {
  readonly from: PageLocation;
  readonly to: PageLocation;
  /** `isRedirect` marks the host's own navigation, which carries on the one that a loader has redirected. */
  readonly options?: NavigateOptions & { isRedirect?: boolean };
  readonly addsNoEntry: boolean;
  /** The page that was on screen, if that was at another location than the router's. */
  readonly behindModal?: Page;
}

/** Each host gives one while it is mounted. */
export interface Course {
  /** The location that was last asked for, without the basename. */
  readonly newest: () => PageLocation | undefined;
  /** The options that it was asked for with, if it is to get a history entry which it does not have yet. */
  readonly pendingPush?: () => NavigateOptions | undefined;
  /** The navigations that have led from the last page to the current entry, if they are known. */
  readonly steps?: () => readonly Step[] | undefined;
}

const holderOf = /* @__PURE__ */ privateState<Engine, { course?: Course }>(() => ({}));

export const courseOf = (engine: Engine): Course | undefined => holderOf(engine).course;

/**
 * Makes `course` the engine's, and puts `methods` in place of the router's `own`, until the result is called. A
 * context would not do: links above the host must be heard too, and routers tell nobody of a navigation's options.
 */
export function takeOverRouter<Router extends object, Name extends keyof Router>(
  engine: Engine,
  course: Course,
  router: Router,
  own: Pick<Router, Name>,
  methods: Pick<Router, Name>,
): () => void {
  const state = holderOf(engine);
  let current = methods;
  const layers = (Object.keys(methods) as Name[]).map((name) => {
    const layer = (...args: unknown[]): unknown =>
      Reflect.apply(current[name] as () => unknown, router, args);
    router[name] = layer as Router[Name];
    return { name, layer };
  });
  state.course = course;
  return () => {
    state.course = undefined;
    // If the app has wrapped ours since, its wrapper stays, and ours passes everything on.
    current = own;
    for (const { name, layer } of layers) if (router[name] === layer) router[name] = own[name];
  };
}
