// What the loaders of one request say about its response: through `responseHeaders`, `data()` and redirects.
import { isRouterData, unwrapData } from '../state/loadError';
import { checkDepth } from './limits';
import type { Run, ServerScope, Task } from './types';

/** The jsdom in which redux-connect's apps are tested has no Headers, and those apps need none. */
export const createHeaders = (): Headers =>
  (typeof Headers === 'undefined' ? undefined : new Headers()) as Headers;

/** A later header replaces an earlier one, except for those that are lists of things which all hold. */
export function mergeHeader(to: Headers, name: string, value: string): void {
  const isList = name === 'set-cookie' || (name === 'vary' && to.get(name) !== value);
  to[isList ? 'append' : 'set'](name, value);
}

export function addRedirectHeaders(to: Headers, from: Headers): void {
  from.forEach((value, name) => {
    if (!/^(location$|content-|transfer-|x-remix-)/i.test(name)) to.append(name, value);
  });
}

/** An app may pass on all that its API sent. These describe that body, not the page. */
const ABOUT_THE_BODY = /^(content-(type|length|encoding|range)|transfer-encoding)$/;
const PRIVATE = /\b(private|no-store)\b/i;

function addDataHeaders(to: Headers, from: Headers): void {
  from.forEach((value, name) => {
    // A page is private if any of its values is.
    const wouldExpose =
      name === 'cache-control' && PRIVATE.test(to.get(name) ?? '') && !/no-store/i.test(value);
    if (!wouldExpose && !ABOUT_THE_BODY.test(name)) mergeHeader(to, name, value);
  });
}

/** For development, once `headers` have been copied into a response. */
export function warnOfLateWrites(headers: Headers): void {
  for (const method of ['set', 'append', 'delete'] as const) {
    headers[method] = (name: string) =>
      console.warn(
        `redux-ahead: a loader wrote the header "${name}" too late for the response. Write it in a loader that the page waits for, or before the loader's first await.`,
      );
  }
}

interface ResponseDraft {
  headers: Headers;
  accept: ServerScope['accept'];
  /**
   * Writes the headers of the page's `data()` answers, outermost route first, and gives the innermost status.
   * So timing decides nothing. Answers that come after this call are written as they come.
   */
  applyData(run: Run): number | undefined;
}

export function createResponseDraft(headers = createHeaders()): ResponseDraft {
  const kept = new Map<Task, { status?: number; headers: Headers }>();
  let isApplied = false;
  return {
    headers,
    accept(task, answer) {
      // Serializing checks this too, but Redux Toolkit's development checks would overflow the stack before then.
      if (process.env.NODE_ENV !== 'production' && task.key) {
        checkDepth(task.args, `the args of "${task.key}"`);
        checkDepth(unwrapData(answer), `the value of "${task.key}"`);
      }
      if (!isRouterData(answer) || !answer.init) return;
      // `Response` refuses a status or a header that cannot be sent, which is then this loader's failure.
      const { status, headers: own } = new Response(null, answer.init);
      const isForPage = task.run.kind === 'page' && !isApplied;
      if (isForPage) kept.set(task, { status, headers: own });
      else addDataHeaders(headers, own);
    },
    applyData({ tasks }) {
      isApplied = true;
      let status: number | undefined;
      if (!kept.size) return status;
      for (const task of [...tasks].sort((a, b) => a.level - b.level)) {
        const init = kept.get(task);
        if (!init) continue;
        addDataHeaders(headers, init.headers);
        if (task.holds && task.status === 'done' && init.status !== 200) status = init.status;
      }
      return status;
    },
  };
}
