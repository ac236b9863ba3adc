// In the browser, keeps a route's own loader and action waiting until our guards down to that route have passed.
import { redirect, redirectDocument } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { askGuards } from '../../engine/navigation';
import { findRefusal, isPending } from '../../engine/run';
import type { Task } from '../../engine/run';
import { isSameAddress, parseLocation, withinBasename } from '../../url/location';
import type { PageLocation } from '../../url/location';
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

export function createGuardGate(bridge: Bridge): Pick<Bridge, 'loadRoot'> & Pick<RouteOwner, 'intercept'> {
  const { switcher } = bridge;
  const { host } = switcher;
  /** The router gives all the loaders of a navigation one request, and a fetcher's never reaches the root. */
  const pageLoads = new WeakMap<Request, Promise<unknown>>();

  function askAlone(location: PageLocation, level: number): Promise<Task | undefined> {
    const branch = matchBranch(host.scope.routes as readonly RouteObject[], location.pathname);
    return askGuards(host, { ...cutAt(branch, level + 1), location });
  }

  async function findRefusalOf({ name, level, args: { request } }: RouteCall): Promise<Task | undefined> {
    const location = withinBasename(parseLocation(request.url), host.scope.basename);
    // An action is asked for once. If the visitor changes meanwhile, it must not be sent for the next one.
    if (name === 'action') return askAlone(location, level);
    request.signal.throwIfAborted();
    const pageLoad = pageLoads.get(request);
    const { latest } = switcher;
    const isPagesOwn = pageLoad && latest && isSameAddress(latest.location, location);
    let refusal = await (isPagesOwn ? findRefusal(latest.run, level) : askAlone(location, level));
    // If the page redirects, that rejects, and it knows whether to replace the history's entry.
    if (refusal) await pageLoad;
    while (refusal && isPending(refusal) && !request.signal.aborted) {
      refusal = await askAlone(location, level);
    }
    return refusal;
  }

  return {
    loadRoot(args: LoaderFunctionArgs) {
      const pageLoad = bridge.loadRoot(args);
      pageLoads.set(args.request, pageLoad);
      return pageLoad;
    },
    async intercept(call, run) {
      const refusal = await findRefusalOf(call);
      if (refusal) throw refusalOf(refusal);
      return run();
    },
  };
}
