// What the loaders of one request say about its response: through `responseHeaders`, `data()` and redirects.
import { isResponse, isRouterData, statusOf, unwrapData } from '../../state/loadError';
import { checkDepth } from '../../state/values';
import { isRedirect } from '../../url/redirect';
import type { Redirect } from '../../url/redirect';
import { hasFailed, isDone, isForgone } from '../run';
import type { Scope, Task } from '../run';
import { applyCaching, bearsOnCaching } from './caching';
import type { Statement } from './caching';
import { createHeaderLog, mergeHeader } from './headerLog';

/** An app may pass on all that its API sent. These describe that body, not the page. */
const ABOUT_THE_BODY = /^(content-(type|length|encoding|range)|transfer-encoding|connection|etag)$/;
const NOT_OF_A_REDIRECT = /^(location$|content-|transfer-|x-remix-)/i;
/** A thrown `Response` may be the API's own, so only what its status calls for is passed on. */
const OF_A_STATUS = ['www-authenticate', 'retry-after', 'allow'];
/** Nor is more taken from one that a router's loader or action gives, besides its cookies and what it forbids caches. */
const isMeantForPage = (name: string): boolean =>
  name === 'set-cookie' || OF_A_STATUS.includes(name) || bearsOnCaching(name);
const PROTECTIVE =
  /^(content-security-policy|strict-transport-security|x-frame-options|x-content-type-options|cross-origin-|(permissions|referrer)-policy)/;

/** For development, once `headers` have been copied into a response. */
export function warnOfLateWrites(headers: Headers): void {
  for (const method of ['set', 'append', 'delete'] as const) {
    headers[method] = (name: string) =>
      console.warn(
        `redux-ahead: a loader wrote the header "${name}" too late for the response. Write it in a loader that the page waits for.`,
      );
  }
}

export interface ResponseDraft {
  /** What loaders have written. Once the page is decided, it has their word on caching. */
  readonly headers: Headers;
  /** The `responseHeaders` of one writer, such as a task. */
  readonly headersFor: (writer: object) => Headers;
  readonly accept: Scope['accept'];
  /** Takes the headers of what a posted mutation has returned or thrown. */
  readonly acceptWrite: (answer: unknown) => void;
  /** The same, for a data router's own loader, action or middleware. Unless that has succeeded, nothing may cache the response. */
  readonly acceptRouters: (answer: unknown, isSuccess: boolean) => void;
  /**
   * Call it once the page is decided. It writes the headers of the `data()` answers, outermost route first, so
   * that timing decides nothing, and gives the final status. Later answers are written as they come.
   */
  readonly decide: (tasks: readonly Task[], status: number, redirect?: Redirect) => number;
  /** The headers to send with `status`, given the app's `defaults` for every response. */
  readonly over: (defaults: Headers, status: number) => Headers;
}

const MISSING = [404, 410];

/** The page is sent without this part, but a cache would keep it so after the fault has passed. */
const isOutage = (task: Task): boolean =>
  task.holds && isForgone(task) && task.stage.status === 'failed' && statusOf(task.stage.cause) >= 500;

/** For development. */
function warnIfUnprotected(name: string, value: string, defaults: Headers): void {
  if (!PROTECTIVE.test(name) || (defaults.get(name) ?? value) === value) return;
  console.warn(
    `redux-ahead: a loader has replaced the header "${name}" of the headers option. If it passes on an API's headers, pick those that it means.`,
  );
}

export function createResponseDraft(): ResponseDraft {
  const log = createHeaderLog();
  const { headers } = log;
  const kept = new Map<Task, Pick<Response, 'status' | 'headers'>>();
  const redirects = new Set<Headers>();
  let isDecided = false;
  let isFailure = false;
  let isOverruled = false;
  let applied: readonly Statement[] = [];
  /** Those who have failed with the 404 or the 410 that is sent. */
  const missing = new Set<object>();

  function add(from: Headers, origin: Statement['origin'], leftOut: Pick<RegExp, 'test'>): void {
    from.forEach((value, name) => {
      if (!leftOut.test(name)) log.add({ name, value, source: from, origin });
    });
  }

  function addRedirect(from: Headers | undefined, origin: Statement['origin']): void {
    if (!from || redirects.has(from)) return;
    redirects.add(from);
    add(from, origin, NOT_OF_A_REDIRECT);
  }

  function updateCaching(): void {
    const statements = log.statements();
    // Once the response has left, development takes any write for a loader's.
    if (statements.length === applied.length && statements.every((each, at) => each === applied[at])) return;
    applied = statements;
    applyCaching(headers, statements, isFailure ? missing : undefined);
  }

  /** What an answer says of the response, if anything. */
  function responseIn(answer: unknown): Pick<Response, 'status' | 'headers'> | undefined {
    // `Response` refuses a status or a header that cannot be sent, which is then this loader's failure.
    if (isRouterData(answer)) {
      return answer.init ? new Response(null, { ...answer.init, statusText: '' }) : undefined;
    }
    if (!headers || !isResponse(answer) || answer.status < 400) return undefined;
    const picked = OF_A_STATUS.flatMap((name): [string, string][] => {
      const value = answer.headers.get(name);
      return value ? [[name, value]] : [];
    });
    return { status: 200, headers: new Headers(picked) };
  }

  return {
    headers,
    headersFor: log.writerFor,
    accept(task, answer) {
      // The browser will follow this one, and the page is all that can bring its cookie.
      if (isRedirect(answer) && !task.holds) addRedirect(answer.headers, 'aside');
      // Serializing checks this too, but Redux Toolkit's development checks would overflow the stack before then.
      if (process.env.NODE_ENV !== 'production' && task.key) {
        checkDepth(task.args, `the args of "${task.key}"`);
        checkDepth(unwrapData(answer), `the value of "${task.key}"`);
      }
      const response = responseIn(answer);
      // A component's load has no outcome to wait for.
      const isKept = task.run.rules.onReady && !isDecided;
      if (response && isKept) kept.set(task, response);
      else if (response && isRouterData(answer)) add(response.headers, 'answer', ABOUT_THE_BODY);
      if (!isKept) updateCaching();
    },
    acceptWrite(answer) {
      const response = responseIn(answer);
      if (response) add(response.headers, 'aside', ABOUT_THE_BODY);
    },
    acceptRouters(answer, isSuccess) {
      isOverruled ||= !isSuccess;
      if (isRedirect(answer)) addRedirect(answer.headers, 'aside');
      else if (isResponse(answer)) add(answer.headers, 'aside', { test: (name) => !isMeantForPage(name) });
      else if (isRouterData(answer)) {
        add(new Headers(answer.init?.headers), isSuccess ? 'answer' : 'aside', ABOUT_THE_BODY);
      }
    },
    decide(tasks, status, redirect) {
      isDecided = true;
      const isOk = status === 200;
      const isMissing = ({ stage }: Task): boolean =>
        MISSING.includes(status) && stage.status === 'failed' && statusOf(stage.cause) === status;
      isFailure = status >= 400 && tasks.some(hasFailed);
      if (isFailure) for (const task of tasks.filter(isMissing)) missing.add(task);
      for (const task of kept.size ? [...tasks].sort((a, b) => a.level - b.level) : []) {
        const response = kept.get(task);
        if (!response) continue;
        if (isMissing(task)) missing.add(response.headers);
        const speaksForPage = isDone(task) ? isOk : isMissing(task);
        add(response.headers, speaksForPage ? 'answer' : 'aside', ABOUT_THE_BODY);
        if (isOk && isDone(task) && task.holds && response.status !== 200) status = response.status;
      }
      addRedirect(redirect?.headers, 'answer');
      isFailure ||= status >= 500 || tasks.some(isOutage);
      applied = [];
      updateCaching();
      return status;
    },
    over(defaults, status) {
      const merged = new Headers(defaults);
      const statements: Statement[] = [];
      defaults.forEach((value, name) => {
        if (bearsOnCaching(name)) statements.push({ name, value, source: defaults, origin: 'default' });
      });
      headers.forEach((value, name) => {
        if (process.env.NODE_ENV !== 'production') warnIfUnprotected(name, value, defaults);
        mergeHeader(merged, name, value);
      });
      statements.push(...log.statements());
      const failure = status >= 500 || isOverruled ? new Set<object>() : isFailure ? missing : undefined;
      if (statements.length) applyCaching(merged, statements, failure);
      return merged;
    },
  };
}
