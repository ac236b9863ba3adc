// In the browser, keeps a route's own loader and action waiting until our guards down to that route have passed.
import { data, redirect, redirectDocument } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { askGuards, showsOtherPerson } from '../../engine/navigation';
import { findRefusal, hasFailed, isPending } from '../../engine/run';
import type { Task } from '../../engine/run';
import type { Engine } from '../../engine/store';
import { countVisitors, currentPerson, isSignedIn } from '../../engine/visitors';
import { isSameAddress, parseLocation, withinBasename } from '../../url/location';
import type { PageLocation } from '../../url/location';
import { isRedirect } from '../../url/redirect';
import { cutAt, matchBranch } from '../matching';
import type { RouteObject } from '../matching';
import type { Bridge } from './bridge';
import type { RouteCall, RouteOwner } from './connectRoute';

/** What tells the router of a guard that has not passed. The route then has no data, so the router asks again next time. */
export function refusalOf({ stage, key }: Task, status?: number): unknown {
  if (stage.status === 'failed') return stage.error;
  if (stage.status !== 'redirected' || !stage.redirect) {
    return new Error(
      `redux-ahead: the guard "${String(key)}" was stopped before it had answered. Try again.`,
    );
  }
  const { to, leaves, reloadsDocument } = stage.redirect;
  return (leaves || reloadsDocument ? redirectDocument : redirect)(to, status ?? stage.redirect.status);
}

/** Gives a test of whether another person has taken the place of the one who is signed in now. */
function watchPerson(engine: Engine): () => boolean {
  const [person, visitors] = [isSignedIn(engine) && currentPerson(engine), countVisitors(engine)];
  return () => !!person && countVisitors(engine) !== visitors && currentPerson(engine) !== person;
}

export function createGuardGate(bridge: Bridge): Pick<Bridge, 'loadRoot'> & Pick<RouteOwner, 'intercept'> {
  const { switcher } = bridge;
  const { host } = switcher;
  const { engine } = host;
  /** The router gives all the loaders of a navigation one request, and a fetcher's never reaches the root. */
  const pageLoads = new WeakMap<Request, Promise<unknown>>();

  const locationOf = ({ url }: Request): PageLocation =>
    withinBasename(parseLocation(url), host.scope.basename);

  function askAlone(location: PageLocation, level: number): Promise<Task | undefined> {
    const branch = matchBranch(host.scope.routes as readonly RouteObject[], location.pathname);
    return askGuards(host, { ...cutAt(branch, level + 1), location });
  }

  async function load({ level, args: { request } }: RouteCall, run: () => unknown): Promise<unknown> {
    request.signal.throwIfAborted();
    const location = locationOf(request);
    const pageLoad = pageLoads.get(request);
    const { latest } = switcher;
    const isPagesOwn = pageLoad && latest && isSameAddress(latest.location, location);
    let refusal = await (isPagesOwn ? findRefusal(latest.run, level) : askAlone(location, level));
    // If the page redirects, that rejects, and it knows whether to replace the history's entry.
    if (refusal) await pageLoad;
    while (refusal && isPending(refusal) && !request.signal.aborted) {
      refusal = await askAlone(location, level);
    }
    if (!refusal) return run();
    if (keepsPage(refusal, level)) return bridge.dataOf(level);
    throw refusalOf(refusal);
  }

  /** If a guard fails while its page is showing, the page stays, and nothing that it guards reloads. */
  function keepsPage(guard: Task, level: number): boolean {
    const { shown } = switcher;
    return hasFailed(guard) && shown?.run === guard.run && !shown.visit.frozen && level < shown.outcome.depth;
  }

  async function act({ level, args: { request } }: RouteCall, run: () => unknown): Promise<unknown> {
    const isForOtherPerson = watchPerson(engine);
    const refusal = showsOtherPerson(engine) ? undefined : await askAlone(locationOf(request), level);
    if (showsOtherPerson(engine) || isForOtherPerson()) {
      throw data('Another person has signed in, so this was not sent.', {
        status: 409,
        statusText: 'Conflict',
      });
    }
    if (refusal) throw refusalOf(refusal);
    const result = await run();
    return isForOtherPerson() && !isRedirect(result) ? null : result;
  }

  return {
    loadRoot(args: LoaderFunctionArgs) {
      const pageLoad = bridge.loadRoot(args);
      pageLoads.set(args.request, pageLoad);
      return pageLoad;
    },
    intercept: (call, run) => (call.name === 'action' ? act : load)(call, run),
  };
}
