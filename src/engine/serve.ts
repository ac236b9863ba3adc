// One request on the server, for `loadOnServer`, `createHandler` and `connectRoutes` alike.
import type { Store } from '@reduxjs/toolkit';
import { END } from '../state/actions';
import type { Helpers, ServerRecord } from '../state/types';
import { currentSlice, engineOf, isPending, whenSettled } from './engine';
import { recordOf } from './firstPage';
import { checkNeeds, findUrlError, URL_TOO_LONG } from './limits';
import type { PageLocation } from './loader';
import { planPage } from './plan';
import type { Destination } from './plan';
import { dispatch } from './publish';
import { withBasename } from './redirect';
import { createHeaders, createResponseDraft } from './responseDraft';
import { advance, openRun, releaseRun } from './run';
import type { Codec, SharedCache } from './sharedCache';
import { callThrough } from './sharedLoad';
import { reportError } from './task';
import type { CommonOptions, Redirect, Run, Scope } from './types';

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

interface Serving {
  /** `shell` leaves the run live for its `wait: 'never'` values. `whole` waits for them, and leaves it live too. */
  streams?: 'shell' | 'whole';
  /** The URL to write into the state, if it is not the destination's. */
  address?: Pick<ServerRecord, 'pathname' | 'search'>;
  extra?: object;
  /** Where loaders write, for a caller that needs it even if loading fails. */
  responseHeaders?: Headers;
  /** The headers that the caller will send unless loaders write others. */
  defaults?: Headers;
  codec?: Codec;
}

export const CLIENT_CLOSED = 499;
export const SERVER_TIMEOUT = 30_000;

function serverResultOf(
  run: Run,
  status: number,
  redirect: Redirect | undefined,
  headers: Headers,
): ServerResult {
  const errors: ServerResult['errors'] = [];
  const timings: ServerResult['timings'] = [];
  for (const { key, result, startedAt, endedAt, isCode } of run.tasks) {
    if (result?.status === 'failed') errors.push({ key, error: result.cause });
    if (startedAt !== undefined && endedAt !== undefined && !isCode) {
      timings.push({ key, start: startedAt - run.startedAt, duration: endedAt - startedAt });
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
export function refusalOf(scope: CommonOptions, location: PageLocation): ServerResult | undefined {
  const error = findUrlError(location);
  if (!error) return undefined;
  reportError({ scope, location }, error);
  const errors = [{ key: undefined, error }];
  return { status: URL_TOO_LONG, redirect: undefined, headers: createHeaders(), errors, timings: [] };
}

/** A crawler runs no script, so a redirect that the browser would follow is the server's to make. */
function firstLateRedirect({ declared }: Run): Redirect | undefined {
  for (const { holds, result } of declared.flat()) {
    if (!holds && result?.status === 'redirected') return result.redirect;
  }
  return undefined;
}

/** Loads a page and ends with END. It rejects for wrong wiring, never for a loader's failure. */
export function serve(
  options: ServerOptions<readonly unknown[]>,
  destination: Destination,
  { streams, address, extra, responseHeaders, defaults, codec }: Serving,
): Promise<{ run: Run; result: ServerResult }> {
  return new Promise((resolve, reject) => {
    const { store, routes, helpers, basename, request, signal, cache } = options;
    const engine = engineOf(store);
    currentSlice(engine);
    if (process.env.NODE_ENV !== 'production' && [...engine.runs].some(({ scope }) => scope.server)) {
      console.error(
        'redux-ahead: two requests are loading into one store, so they see the data of each other. Create a store per request.',
      );
    }

    const { filter, onError, serializeError } = options;
    const draft = createResponseDraft(responseHeaders, defaults);
    const server = (engine.served = {
      request,
      responseHeaders: draft.headers,
      streams: !!streams,
      call: cache && callThrough(cache, codec),
      accept: draft.accept,
    });
    const scope: Scope = {
      helpers,
      routes,
      basename,
      timeout: options.timeout ?? SERVER_TIMEOUT,
      filter,
      onError,
      serializeError,
      extra,
      server,
    };
    for (const { info } of destination.levels) {
      info.loaders.concat(info.lazyLoaders ?? []).forEach(checkNeeds);
    }
    const run = planPage(engine, scope, 'page', 'enter', destination);

    let isOver = false;
    const fail = (error: unknown): void => {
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
        if (!streams || !isPage) releaseRun(run);
        const record = isPage ? recordOf(run, address ?? destination.location) : undefined;
        engine.matched = record && { levels: run.levels, params: run.params, routes, record };
        dispatch(engine, { type: END }, record && { server: record });
        const finalStatus = draft.decide(run, status, redirect);
        resolve({ run, result: serverResultOf(run, finalStatus, redirect, draft.headers) });
      } catch (error) {
        fail(error);
      }
    };
    const onAbort = (): void => end(CLIENT_CLOSED);

    openRun(run, {
      ready({ status }) {
        if (streams !== 'whole') end(status);
        else {
          void Promise.all(run.tasks.filter(isPending).map(whenSettled)).then(() => {
            const redirect = firstLateRedirect(run);
            end(redirect?.status ?? status, redirect);
          });
        }
      },
      redirect: (redirect) => end(redirect.status, redirect),
      crash: fail,
    });
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
    advance(run);
  });
}

const OWN_OPTION =
  /^(store|routes|location|helpers|basename|request|responseHeaders|signal|timeout|filter|cache|onError|serializeError)$/;

/** The fields of a call that are the app's own. */
export function extraOf(options: object): object | undefined {
  let extra: Record<string, unknown> | undefined;
  for (const name of Object.keys(options)) {
    if (!OWN_OPTION.test(name)) (extra ??= {})[name] = options[name as keyof object];
  }
  return extra;
}
