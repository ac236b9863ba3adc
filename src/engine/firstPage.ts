// The two halves of hydration: what the server writes down, and how the first render reads it.
import { cacheOf, entryOf, own, valueOf } from '../state/slice';
import type { LoadersState, ServerRecord } from '../state/types';
import { isPending } from './engine';
import type { NavigationType, PageLocation } from './loader';
import { isSameAddress } from './location';
import type { Navigator, Page } from './navigator';
import { outcomeOf } from './outcome';
import { planPage } from './plan';
import type { Run } from './types';

export function recordOf({ tasks }: Run, address: Pick<ServerRecord, 'pathname' | 'search'>): ServerRecord {
  const unfinished: ServerRecord['unfinished'] = {};
  for (const task of tasks) {
    const { position, result, holds } = task;
    if (!result || isPending(task) || (result.status === 'redirected' && !holds)) {
      unfinished[position] = { status: 'left' };
    } else if (result.status === 'failed') unfinished[position] = { status: 'failed', error: result.error };
    else if (result.status !== 'done') unfinished[position] = { status: result.status };
  }
  const { pathname, search } = address;
  return search === undefined ? { pathname, unfinished } : { pathname, search, unfinished };
}

/** Settles the tasks that the server settled. Returns false if the state lacks something that the page waits for. */
function resume(run: Run, unfinished: ServerRecord['unfinished'], slice: LoadersState): boolean {
  const cache = cacheOf(slice);
  for (const task of run.tasks) {
    const { position, key, entry } = task;
    const noted = unfinished[position];
    const isLoaded = entry
      ? entryOf(cache, entry)?.loaded
      : !task.isCode && !(key && own(slice.loadState, key)?.loading);
    if (noted && noted.status !== 'left') {
      task.result = { status: noted.status, cause: noted.error, error: noted.error };
    } else if (!noted && isLoaded) task.result = { status: 'done', data: entry && valueOf(slice, entry) };
    else if (!noted && task.holds && (entry || task.isCode)) return false;
    else task.wasLeft = true;
    task.status = task.result?.status ?? task.status;
  }
  run.outcome = outcomeOf(run);
  return true;
}

function recordFor(
  { host, owner }: Navigator,
  location: PageLocation,
): ServerRecord['unfinished'] | undefined {
  const { server, writer } = cacheOf(owner.snapshot);
  // redux-connect wrote only `loaded`, and meant it for whatever URL the page is at.
  if (!server) return host.isLegacy && owner.snapshot.loaded && !writer ? {} : undefined;
  return isSameAddress({ pathname: server.pathname, search: server.search ?? location.search }, location)
    ? server.unfinished
    : undefined;
}

/**
 * The page that can be rendered before anything has run, if any. A promise means that the server's
 * page needs lazy code, and that this is to be called again once it has settled.
 */
export function firstPage(
  navigator: Navigator,
  location: PageLocation,
  navigationType: NavigationType,
): Page | Promise<unknown> | undefined {
  const { host, owner } = navigator;
  const { engine, scope, snapshot } = owner;
  const unfinished = recordFor(navigator, location);
  if (!unfinished && !host.showsAtOnce) return undefined;
  const { matched } = engine;
  const isMatched = matched && matched.record.unfinished === unfinished && matched.routes === scope.routes;
  const { levels, params } = isMatched ? matched : host.match(location);
  const destination = { levels, params, location, unfinished };
  const pageOf = (run: Run): Page => ({
    run,
    location,
    navigationType,
    table: scope.routes,
    outcome: run.outcome ?? { status: 200, depth: run.levels.length },
  });

  if (unfinished) {
    const run = planPage(engine, scope, 'page', 'resume', destination);
    const code = run.tasks.filter((task) => task.isCode && !unfinished[task.position]);
    if (code.length && engine.codeWait !== null) {
      // Once only. If it fails, the page loads as it does with no server, and reports the failure.
      const fetches = code.flatMap(({ level }) => run.levels[level]?.info.fetchCode?.() ?? []);
      return (engine.codeWait ??= Promise.allSettled(fetches).then(() => (engine.codeWait = null)));
    }
    if (resume(run, unfinished, snapshot)) return pageOf(run);
  }
  if (!host.showsAtOnce) return undefined;
  const run = planPage(engine, scope, 'page', 'enter', destination);
  for (const task of run.tasks) task.wasLeft = true;
  return run.guards.length ? undefined : pageOf(run);
}
