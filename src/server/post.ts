// The post of a form that has no script: it is checked and read, its guards run, and then its mutation.
import type { Destination, Run } from '../engine/run';
import { evictInvalidated, runGuards } from '../engine/serving';
import type { Codec, ResponseDraft, ServerOptions, SharedCache } from '../engine/serving';
import { splitFailure, textsOf } from '../forms/fields';
import type { Fields } from '../forms/fields';
import { levelListing } from '../loaders/branch';
import { cutAt } from '../router/matching';
import type { RouteObject } from '../router/matching';
import { statusOf } from '../state/loadError';
import type { FailedPost, PostAddress, Texts } from '../state/types';
import { resolveRedirect } from '../url/redirect';
import type { Redirect } from '../url/redirect';
import type { Ending } from '../writes/call';
import { callMutation } from '../writes/defineMutation';
import type { Mutation } from '../writes/types';
import { isCrossSite } from './crossSite';
import { beforeDeadline, LimitError } from './failures';
import type { FailureLog } from './failures';
import { readForm } from './formBody';

/** What a browser follows with a GET. After a 307 or a 308, it would post the fields to the target too. */
export const SEE_OTHER = 303;

export interface Post {
  readonly address: PostAddress;
  readonly request: Request;
  readonly page: Destination;
  readonly mutation: Mutation<unknown>;
  /** That of the innermost route which lists it. */
  readonly level: number;
  /** The request's, which has been read. */
  readonly body: BodyInit;
  readonly fields: Fields;
  /** The fields without their files. */
  readonly texts: Texts;
}

/** Checked in production too, since a post must not reach another mutation than its form meant. */
function mutationOf({ levels }: Destination, key: string): Mutation<unknown> | undefined {
  const listed = levels
    .flatMap(({ info }) => info.mutations ?? [])
    .filter(({ typePrefix }) => typePrefix === key);
  if (new Set(listed).size > 1) {
    throw new Error(
      `redux-ahead: two different mutations on one page have the key "${key}". Give each its own key.`,
    );
  }
  return listed[0] as Mutation<unknown> | undefined;
}

export function refuseCrossSite(request: Request): void {
  if (!isCrossSite(request)) return;
  throw new LimitError(
    'redux-ahead: this form was sent from another site. If a proxy stands in front, have it pass on Host or X-Forwarded-Host.',
    403,
  );
}

export function fetchCodeOf(
  { levels }: Destination,
  signal: AbortSignal,
  renderTimeout: number,
): Promise<unknown> {
  const code = Promise.all(levels.flatMap(({ info }) => info.fetchCode?.({ signal }) ?? []));
  return beforeDeadline(code, 'the lazy code of this page', renderTimeout, signal);
}

/** It rejects with a `LimitError` for a post that is refused, before any of the app's loaders has run. */
export async function receivePost(
  request: Request,
  address: PostAddress,
  page: Destination,
  limits: { maxFormSize: number; renderTimeout: number },
): Promise<Post> {
  refuseCrossSite(request);
  await fetchCodeOf(page, request.signal, limits.renderTimeout);
  const mutation = mutationOf(page, address.key);
  if (!mutation) {
    throw new LimitError(
      "redux-ahead: this form needs the page's script, so go back and send it again. To make it work without, list its mutation in the route's mutations.",
      405,
    );
  }
  const { fields, body } = await readForm(request, limits);
  const level = levelListing(page, address.key);
  return { address, request, page, mutation, level, body, fields, texts: textsOf(fields) };
}

/** The request as loaders are to see it: a GET of the page, with nothing of the post. */
export function pageRequestOf({ url, headers, signal }: Request, search: string): Request {
  const own = new Headers(headers);
  for (const name of ['Content-Type', 'Content-Length', 'Transfer-Encoding']) own.delete(name);
  return new Request(
    url.replace(/\?.*/, () => search),
    { headers: own, signal },
  );
}

/** What all the work for one request shares. */
export interface Setting {
  readonly options: ServerOptions<readonly RouteObject[]> & { cache: SharedCache };
  readonly draft: ResponseDraft;
  readonly codec: Codec;
  readonly log: FailureLog;
  readonly renderTimeout: number;
}

/** It goes on if the visitor leaves, so that a write which the API accepts still evicts what it has changed. */
async function write(
  post: Post,
  { engine, scope }: Run,
  { options, draft, codec, log }: Setting,
): Promise<Ending> {
  const { mutation, fields, texts, page, request } = post;
  // @mutant write-headers
  const responseHeaders = draft.headersFor(mutation);
  const ending = await callMutation(mutation, fields, engine, {
    scope: { ...scope, onError: log.onWriteError(Object.values(texts).flat()) },
    post: { page, request, responseHeaders },
  });
  if (ending.isAccepted) {
    await evictInvalidated(options.cache, ending.invalidations, codec).catch((cause: unknown) => {
      const message = `redux-ahead: "${mutation.typePrefix}" was accepted, but the shared cache may still have what it invalidates.`;
      log.report(new Error(message, { cause }));
    });
  }
  return ending;
}

/** Either the visitor is sent on, or the page is to show the failure. `guarded` has the guards that have run. */
export type PostResult = { readonly guarded: Run } & (
  | { readonly redirect: Redirect }
  | { readonly redirect?: undefined; readonly status: number; readonly failed: FailedPost }
);

export function redirectToItself({ pathname, search }: Destination['location']): Redirect {
  return { ...resolveRedirect(pathname + search, { route: '/', pathname }), status: SEE_OTHER };
}

export async function performPost(post: Post, setting: Setting): Promise<PostResult> {
  const { options, draft, codec, renderTimeout } = setting;
  const { address, page, level, fields, texts, request } = post;
  // The answer is about one visitor's post, whatever its loaders say.
  draft.headersFor(post).set('Cache-Control', 'no-store');
  const guarded = await runGuards(options, cutAt(page, level + 1), { draft, codec });
  const fail = ({ cause, error }: { cause?: unknown; error: unknown }): PostResult => ({
    guarded,
    status: statusOf(cause),
    failed: { ...address, values: texts, ...splitFailure(cause, error, Object.keys(fields)) },
  });

  for (const { stage, key } of guarded.guards) {
    if (stage.status === 'redirected' && stage.redirect) return { guarded, redirect: stage.redirect };
    if (stage.status === 'failed') return fail(stage);
    if (stage.status !== 'done') throw new Error(`redux-ahead: the guard "${String(key)}" has not run.`);
  }
  const subject = `the mutation "${address.key}"`;
  const ending = await beforeDeadline(write(post, guarded, setting), subject, renderTimeout, request.signal);
  draft.acceptWrite(ending.isAccepted ? ending.data : ending.cause);
  if (ending.redirect) return { guarded, redirect: ending.redirect };
  return ending.isAccepted ? { guarded, redirect: redirectToItself(page.location) } : fail(ending);
}
