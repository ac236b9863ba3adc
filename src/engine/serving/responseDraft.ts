// What the loaders of one request say about its response: through `responseHeaders`, `data()` and redirects.
import { isRouterData, unwrapData } from '../../state/loadError';
import { checkDepth } from '../../state/values';
import { isRedirect } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { isDone } from '../run';
import type { Scope, Task } from '../run';

/** The jsdom in which redux-connect's apps are tested has no Headers, and those apps need none. */
export const createHeaders = (): Headers =>
  (typeof Headers === 'undefined' ? undefined : new Headers()) as Headers;

/** A later header replaces an earlier one, except for those that are lists of things which all hold. */
export function mergeHeader(to: Headers, name: string, value: string): void {
  const isList = name === 'set-cookie' || (name === 'vary' && to.get(name) !== value);
  if (isList) to.append(name, value);
  else to.set(name, value);
}

/** An app may pass on all that its API sent. These describe that body, not the page. */
const ABOUT_THE_BODY = /^(content-(type|length|encoding|range)|transfer-encoding|connection|etag)$/;
const NOT_OF_A_REDIRECT = /^(location$|content-|transfer-|x-remix-)/i;
const PRIVATE = /private|no-store/i;

/** For development, once `headers` have been copied into a response. */
export function warnOfLateWrites(headers: Headers): void {
  for (const method of ['set', 'append', 'delete'] as const) {
    headers[method] = (name: string) =>
      console.warn(
        `redux-ahead: a loader wrote the header "${name}" too late for the response. Write it in a loader that the page waits for.`,
      );
  }
}

interface ResponseDraft {
  headers: Headers;
  accept: Scope['accept'];
  /**
   * Call it once the page is decided. It writes the headers of the `data()` answers, outermost route first, so
   * that timing decides nothing, and gives the final status. Later answers are written as they come.
   */
  decide(tasks: readonly Task[], status: number, redirect?: Redirect): number;
}

/** `defaults` are the app's headers for every response, which the caller adds itself. */
export function createResponseDraft(headers = createHeaders(), defaults?: Headers): ResponseDraft {
  const kept = new Map<Task, Response>();
  const redirects = new Set<Headers>();
  let isDecided = false;

  function addRedirect(from: Headers | undefined, mayBePublic?: boolean): void {
    if (!from || redirects.has(from)) return;
    redirects.add(from);
    from.forEach((value, name) => {
      const isAllowed = mayBePublic || PRIVATE.test(value);
      if (name === 'cache-control' ? isAllowed : !NOT_OF_A_REDIRECT.test(name)) headers?.append(name, value);
    });
  }

  /** One value cannot make a page public if another is private, nor speak for a page that failed. */
  function addData(from: Headers, mayBePublic = true): void {
    from.forEach((value, name) => {
      const isPrivate = PRIVATE.test(headers.get(name) ?? defaults?.get(name) ?? '');
      const isAllowed = isPrivate ? /no-store/i.test(value) : mayBePublic || PRIVATE.test(value);
      if (name === 'cache-control' ? isAllowed : !ABOUT_THE_BODY.test(name)) {
        mergeHeader(headers, name, value);
      }
    });
  }

  return {
    headers,
    accept(task, answer) {
      // The browser will follow this one, and the page is all that can bring its cookie. It may not make that page public.
      if (isRedirect(answer) && !task.holds) addRedirect(answer.headers);
      // Serializing checks this too, but Redux Toolkit's development checks would overflow the stack before then.
      if (process.env.NODE_ENV !== 'production' && task.key) {
        checkDepth(task.args, `the args of "${task.key}"`);
        checkDepth(unwrapData(answer), `the value of "${task.key}"`);
      }
      if (!isRouterData(answer) || !answer.init) return;
      // `Response` refuses a status or a header that cannot be sent, which is then this loader's failure.
      const response = new Response(null, { ...answer.init, statusText: '' });
      // A component's load has no outcome to wait for.
      if (task.run.rules.onReady && !isDecided) kept.set(task, response);
      else addData(response.headers);
    },
    decide(tasks, status, redirect) {
      isDecided = true;
      const isOk = status === 200;
      for (const task of kept.size ? [...tasks].sort((a, b) => a.level - b.level) : []) {
        const response = kept.get(task);
        if (!response) continue;
        addData(response.headers, isOk || !isDone(task));
        if (isOk && isDone(task) && task.holds && response.status !== 200) status = response.status;
      }
      addRedirect(redirect?.headers, true);
      return status;
    },
  };
}
