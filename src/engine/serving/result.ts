import { reportError } from '../../loaders/options';
import type { CommonOptions } from '../../loaders/options';
import type { PageLocation } from '../../url/location';
import { withBasename } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import type { Run } from '../run';
import { createHeaders } from './responseDraft';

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

export function serverResultOf(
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
