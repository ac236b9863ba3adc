// One request on the server, for `loadOnServer`, `createHandler` and `connectRoutes` alike: its result, the rules of its
// run, the record that it leaves for the browser, and `serve`, which puts them together.
import type { Store } from '@reduxjs/toolkit';
import { checkNeeds } from '../../loaders/checks';
import { holdsServer, isBrowserOnly } from '../../loaders/loader';
import { reportError } from '../../loaders/options';
import type { CommonOptions } from '../../loaders/options';
import { END, POST_FAILED } from '../../state/actions';
import { describeServerError } from '../../state/loadError';
import type { FailedPost, Helpers, ServerRecord } from '../../state/types';
import type { PageLocation } from '../../url/location';
import { withBasename } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { suitsNewPage } from '../cache';
import { publishLoad, TO_KEYS } from '../publishing';
import {
  advance,
  cachedEntry,
  isDone,
  isPending,
  liveRuns,
  openRun,
  planPage,
  releaseRun,
  settle,
  whenSettled,
} from '../run';
import type { Destination, Rules, Run, Scope, Task } from '../run';
import { currentSlice, dispatch, engineOf, leaveHandover } from '../store';
import type { Engine } from '../store';
import { createHeaders } from './headerLog';
import { createResponseDraft } from './responseDraft';
import type { ResponseDraft } from './responseDraft';
import type { Codec, SharedCache } from './sharedCache';
import { callThrough } from './sharedLoad';

/** Characters in the path and the query. */
const MAX_URL = 32_768;
export const URL_TOO_LONG = 414;

export function findUrlError({ pathname, search }: PageLocation): Error | undefined {
  return pathname.length + search.length > MAX_URL
    ? Object.assign(new Error(`redux-ahead: the URL is over the limit of ${MAX_URL} characters.`), {
        status: URL_TOO_LONG,
      })
    : undefined;
}

/** What `loadOnServer` resolves to: all that a response needs besides the HTML. */
export interface ServerResult {
  status: number;
  /** Where to send the visitor, with `basename` applied and encoded for a header. */
  redirect: string | undefined;
  /** What loaders wrote to `responseHeaders`, and the headers of the redirect. */
  headers: Headers;
  /** What was thrown, as it was thrown. */
  errors: { key: string | undefined; error: unknown }[];
  /** Milliseconds, from the start of the call. */
  timings: { key: string | undefined; start: number; duration: number }[];
}

export const CLIENT_CLOSED = 499;

function serverResultOf(
  run: Run,
  status: number,
  redirect: Redirect | undefined,
  headers: Headers,
): ServerResult {
  const errors: ServerResult['errors'] = [];
  const timings: ServerResult['timings'] = [];
  for (const task of run.tasks) {
    if (task.stage.status === 'failed') errors.push({ key: task.key, error: task.stage.cause });
    if (task.startedAt !== undefined && task.endedAt !== undefined && !task.isCode) {
      timings.push({
        key: task.key,
        start: task.startedAt - run.startedAt,
        duration: task.endedAt - task.startedAt,
      });
    }
  }
  return {
    status,
    redirect: redirect && withBasename(redirect.to, run.scope.basename),
    headers,
    errors,
    timings,
  };
}

/** The result for a URL that is over the limit, which is neither matched nor loaded. */
export function resultOfLongUrl(options: CommonOptions, location: PageLocation): ServerResult | undefined {
  const error = findUrlError(location);
  if (!error) return undefined;
  reportError(options, error, { key: undefined, location });
  const errors = [{ key: undefined, error }];
  return { status: URL_TOO_LONG, redirect: undefined, headers: createHeaders(), errors, timings: [] };
}

export const PAGE_RULES: Omit<Rules, 'onCrash'> = {
  holds: holdsServer,
  loads: (task) => task.holds && !isBrowserOnly(task.loader),
  // The record lists what was left out, so that hydration shows it as the server did.
  listsFiltered: true,
  reuses: suitsNewPage,
  servesRequest: true,
  // A server has no reader for an entry's own flag.
  publisher: { ...TO_KEYS, begin: publishLoad },
};

/**
 * How `createHandler` changes those rules, since its response can carry values that come later. `end` lets the page
 * be rendered, or redirects.
 */
type Streaming = (end: (status: number, redirect?: Redirect) => void) => Partial<Rules>;

/** Only a value with a key can follow the page. */
const loads: Rules['loads'] = (task) => (task.holds || !!task.key) && !isBrowserOnly(task.loader);

/** The page leaves as soon as it is decided, and its `wait: 'never'` values follow. */
export const SHELL_FIRST: Streaming = () => ({ loads });

/** A crawler runs no script, so a redirect that the browser would follow is the server's to make. */
function firstLateRedirect({ declared }: Run): Redirect | undefined {
  for (const { holds, stage } of declared.flat()) {
    if (!holds && stage.status === 'redirected') return stage.redirect;
  }
  return undefined;
}

/** For a crawler, the page waits for those values too. */
export const ALL_AT_ONCE: Streaming = (end) => ({
  loads,
  onReady({ status }, run) {
    void Promise.all(run.tasks.filter(isPending).map(whenSettled)).then(() => {
      const redirect = firstLateRedirect(run);
      end(redirect?.status ?? status, redirect);
    });
  },
});

type RecordAddress = Pick<ServerRecord, 'pathname' | 'search'>;

/** `left` is for the browser to load, as is a redirect that it is to follow. */
function noteOf(task: Task): ServerRecord['unfinished'][string] {
  if (task.stage.status === 'failed') return { status: 'failed', error: task.stage.error };
  if (task.stage.status === 'redirected' && task.holds) return { status: 'redirected' };
  return { status: task.stage.status === 'skipped' ? 'skipped' : 'left' };
}

/** What the server writes down for the browser's first render, which reads it in navigation/firstPage.ts. */
function recordOf(run: Run, { pathname, search }: RecordAddress): ServerRecord {
  const unfinished: ServerRecord['unfinished'] = {};
  for (const task of run.tasks) if (!isDone(task)) unfinished[task.id] = noteOf(task);
  return search === undefined ? { pathname, unfinished } : { pathname, search, unfinished };
}

/** Adds a failed post to that record, once the render has shown which of its fields the browser may have. */
export const recordPost = (engine: Engine, post: FailedPost): void =>
  dispatch(engine, { type: POST_FAILED, payload: post });

const SERVER_TIMEOUT = 30_000;

export const serverDefaultsOf = ({ timeout, serializeError }: Scope): Scope => ({
  timeout: timeout ?? SERVER_TIMEOUT,
  serializeError: serializeError || describeServerError,
});

export interface ServerOptions<Routes> extends CommonOptions {
  store: Store;
  routes: Routes;
  helpers?: Helpers;
  basename?: string;
  request?: Request;
  /** Aborting it stops the loads, and the result has status 499. */
  signal?: AbortSignal;
  /** Where `shared` loaders are kept: a Keyv store, or anything like one. */
  cache?: SharedCache;
}

export interface Serving {
  /** For a response that goes on after the page is decided. The run is then left live, for the caller to release. */
  readonly streaming?: Streaming;
  /** The URL to write into the state, if it is not the destination's. */
  readonly address?: RecordAddress;
  readonly extraContext?: object;
  /** For a caller that needs the loaders' headers even if loading fails. */
  readonly draft?: ResponseDraft;
  readonly codec?: Readonly<Codec>;
  /** The guards that have run for this request already, as for a post. They are not asked again. */
  readonly guarded?: Run;
  /** They are asked again all the same, since anything may have changed. */
  readonly isAfterAction?: boolean;
  /** Gets the run before anything has started. */
  readonly onOpen?: (run: Run) => void;
}

/** Throws for wrong wiring, before anything has run. */
function checkWiring(engine: Engine, destination: Destination): void {
  currentSlice(engine);
  if (process.env.NODE_ENV !== 'production' && liveRuns(engine).some(({ scope }) => scope.accept)) {
    console.error(
      'redux-ahead: two requests are loading into one store, so they see the data of each other. Create a store per request.',
    );
  }
  // Planning checks this only in development, and a server must not overflow its stack in production either.
  for (const { info } of destination.levels) {
    info.loaders.forEach(checkNeeds);
    info.lazyLoaders?.forEach(checkNeeds);
  }
}

/** Gives a store to a request, with the settings for all that the request loads. */
export function beginRequest(
  options: ServerOptions<readonly unknown[]>,
  destination: Destination,
  draft: ResponseDraft,
  { extraContext, codec }: Serving,
): Scope {
  const { store, routes, helpers, basename, filter, onError, request, cache } = options;
  const engine = engineOf(store);
  checkWiring(engine, destination);
  const scope: Scope = {
    routes,
    helpers,
    basename,
    filter,
    onError,
    request,
    extraContext,
    headersFor: draft.headersFor,
    intercept: cache && callThrough(cache, routes, codec),
    accept: draft.accept,
    ...serverDefaultsOf(options),
  };
  leaveHandover(engine, { scope });
  return scope;
}

/** Gives tasks the results that they had in an earlier run, unless the store has dropped or invalidated those since. */
function adoptResults(run: Run, earlier: Run): void {
  for (const before of earlier.tasks) {
    const { stage, key = '' } = before;
    const task = run.byKey.get(key);
    if (task?.id !== before.id) continue;
    const cached = cachedEntry(task);
    const isStillGood = stage.status === 'done' && cached?.loaded && !cached.stale;
    if (isStillGood || stage.status === 'failed') settle(task, stage);
  }
}

/** Loads a page and ends with END. It rejects for wrong wiring, never for a loader's failure. */
export function serve(
  options: ServerOptions<readonly unknown[]>,
  destination: Destination,
  serving: Serving,
): Promise<{ run: Run; result: ServerResult }> {
  return new Promise((resolve, reject) => {
    const { streaming, address = destination.location, draft = createResponseDraft(), guarded } = serving;
    const { store, routes, signal } = options;
    const engine = engineOf(store);
    const scope = guarded?.scope ?? beginRequest(options, destination, draft, serving);

    let isOver = false;
    const onCrash = (error: unknown): void => {
      isOver = true;
      signal?.removeEventListener('abort', onAbort);
      releaseRun(run);
      reject(error);
    };
    const end = (status: number, redirect?: Redirect): void => {
      if (isOver) return;
      isOver = true;
      signal?.removeEventListener('abort', onAbort);
      const isPage = !redirect && status !== CLIENT_CLOSED;
      try {
        if (!streaming || !isPage) releaseRun(run);
        const record = isPage ? recordOf(run, address) : undefined;
        leaveHandover(engine, {
          scope,
          branchFor: (unfinished, table) =>
            unfinished === record?.unfinished && table === routes ? destination : undefined,
        });
        dispatch(engine, { type: END }, record && { server: record });
        const finalStatus = draft.decide(
          guarded ? [...guarded.tasks, ...run.tasks] : run.tasks,
          status,
          redirect,
        );
        resolve({ run, result: serverResultOf(run, finalStatus, redirect, draft.headers) });
      } catch (error) {
        onCrash(error);
      }
    };
    const onAbort = (): void => end(CLIENT_CLOSED);
    const run = planPage(
      engine,
      scope,
      {
        onReady: ({ status }) => end(status),
        onRedirect: (redirect) => end(redirect.status, redirect),
        onCrash,
        ...PAGE_RULES,
        ...streaming?.(end),
      },
      destination,
    );
    openRun(run);
    serving.onOpen?.(run);
    if (guarded && !serving.isAfterAction) adoptResults(run, guarded);
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
    advance(run);
  });
}
