// How a request's failures are logged and answered, and the deadlines that cause some of them.
import { LONGEST_TIMER } from '../engine/loads';
import { reportError } from '../loaders/options';
import type { CommonOptions } from '../loaders/options';
import { statusOf } from '../state/loadError';
import { fieldsOf, isThenable } from '../state/values';
import type { PageLocation } from '../url/location';
import { RefusedUrl } from '../url/refusal';
import { createQuoteTest, printWithoutQuotes } from './quotes';
import type { Tool } from './tool';

/** A limit or a rule has ended a request. The message names that and nothing private, so the visitor may read it. */
export class LimitError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** A part of the page has no value on the server. `failure` is its loader's, which has been reported already. */
export class LeftToBrowser extends Error {
  readonly status: number;

  constructor(
    key: string | undefined,
    readonly failure: { cause?: unknown } | undefined,
  ) {
    const name = `"${key ?? 'A loader'}"`;
    const { message } = fieldsOf(failure?.cause);
    super(
      failure
        ? `${name} failed (${typeof message === 'string' ? message : 'no message'}), and the page reads it with useLoaderValue. Give its route an ErrorBoundary, or read it inside <Suspense> or with useLoader.`
        : `${name} has no value on the server. Read it inside <Suspense>, or with useLoader.`,
    );
    this.status = statusOf(failure?.cause);
  }
}

/** Only our own errors choose the status. One that an app's code threw is a 500, whatever it says of itself. */
function responseStatusOf(error: unknown): number {
  const isOurs = error instanceof LeftToBrowser || error instanceof LimitError || error instanceof RefusedUrl;
  return isOurs ? error.status : 500;
}

export interface FailureLog {
  /** For the engine, which reports each loader's failure once. */
  onError: NonNullable<CommonOptions['onError']>;
  /** The same, for a mutation that was posted with `texts` in its fields. The console gets none of those. */
  onWriteError(texts: readonly string[]): FailureLog['onError'];
  /** For an error that the page outlives. */
  report(error: unknown, key?: string): void;
  /** For the error that the response is about. */
  reportFatal(error: unknown): void;
  /** Sees to it that a 5xx which nothing has explained is logged. */
  explain(status: number): void;
}

/** The path is an argument, since the console would read its `%c` as a format. The query may be private. */
function logFailure(error: unknown, subject: string, { pathname }: PageLocation): void {
  console.error('redux-ahead: %s failed at %s.', subject, pathname, error);
}

/** With no `onError` of the app's, every 5xx goes to the console: in production the page hides its cause. */
export function createFailureLog(
  appOnError: CommonOptions['onError'],
  location: PageLocation,
  tool: Tool | undefined,
): FailureLog {
  const told = new Set<unknown>();
  /** Returns whether it is left to the caller to print the error. */
  const passOn = (error: unknown, key: string | undefined, status: number, at: PageLocation): boolean => {
    if (!appOnError && status < 500) return false;
    told.add(error);
    if (status >= 500) tool?.onFailure?.(error);
    if (appOnError) reportError({ onError: appOnError }, error, { key, location: at });
    return !appOnError;
  };
  const tell = (error: unknown, key: string | undefined, status: number, at = location): void => {
    if (passOn(error, key, status, at)) logFailure(error, key ? `the loader "${key}"` : 'the page', at);
  };
  return {
    onError: (error, about) => tell(error, about.key, statusOf(error), about.location),
    onWriteError:
      (texts) =>
      (error, { key }) => {
        if (!passOn(error, key, statusOf(error), location)) return;
        const printed = printWithoutQuotes(createQuoteTest(texts), error);
        logFailure(printed, `the mutation "${String(key)}"`, location);
      },
    report(error, key) {
      if (!told.has(error) && !(error instanceof LeftToBrowser)) tell(error, key, statusOf(error));
    },
    reportFatal(error) {
      const isLoadersFailure = error instanceof LeftToBrowser && !!error.failure;
      const isKnown = isLoadersFailure ? !!appOnError || told.size > 0 : told.has(error);
      if (!isKnown) tell(error, undefined, responseStatusOf(error));
      if (responseStatusOf(error) >= 500) tool?.onFatal?.(error);
    },
    explain(status) {
      if (status < 500 || appOnError || told.size) return;
      console.error(
        `redux-ahead: ${location.pathname} was answered with ${status}, as its <Status> or data() asked.`,
      );
    },
  };
}

function textOf(error: unknown, status: number): string {
  if (error instanceof LimitError) return error.message;
  if (process.env.NODE_ENV === 'production') {
    return status < 500 ? `Error ${status}` : 'Internal Server Error';
  }
  try {
    return String(fieldsOf(error).stack ?? error);
  } catch {
    return 'Something was thrown that cannot be printed.';
  }
}

/** Plain text, so that nothing in an error is markup. In production it says nothing of the cause. */
export function errorResponse(error: unknown, request: Request, headers: Headers): Response {
  const status = responseStatusOf(error);
  headers.set('Content-Type', 'text/plain; charset=utf-8');
  headers.set('X-Content-Type-Options', 'nosniff');
  headers.set('Cache-Control', 'no-store');
  if (status === 405) headers.set('Allow', 'GET, HEAD');
  return new Response(request.method === 'HEAD' ? null : textOf(error, status), { status, headers });
}

/** Calls `onTimeout` after `renderTimeout` milliseconds, unless the result is called first. */
export function startDeadline(
  subject: string,
  renderTimeout: number,
  onTimeout: (error: LimitError) => void,
): () => void {
  if (renderTimeout > LONGEST_TIMER) return () => {};
  const timer = setTimeout(() => {
    const message = `redux-ahead: ${subject} took longer than renderTimeout, ${renderTimeout} ms. Find what it waits for, or raise the limit.`;
    onTimeout(Object.assign(new LimitError(message, 504), { name: 'TimeoutError' }));
  }, renderTimeout);
  return () => clearTimeout(timer);
}

/** Settles as `work` does, unless the time runs out or the visitor leaves first. */
export function beforeDeadline<Value>(
  work: Promise<Value>,
  subject: string,
  renderTimeout: number,
  signal: AbortSignal,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clear();
      signal.removeEventListener('abort', onAbort);
    };
    const fail = (error: unknown): void => {
      end();
      reject(error);
    };
    const onAbort = (): void => fail(signal.reason);
    const clear = startDeadline(subject, renderTimeout, fail);
    signal.addEventListener('abort', onAbort);
    work.then((value) => {
      end();
      resolve(value);
    }, fail);
    if (signal.aborted) onAbort();
  });
}

/** Calls both functions, and waits for what they give. If that is there at once, as in most apps, it sets no timer. */
export function bothBeforeDeadline<First, Second>(
  [first, second]: [() => First, () => Second],
  subject: string,
  renderTimeout: number,
  signal: AbortSignal,
): Promise<[Awaited<First>, Awaited<Second>]> {
  let mustWait = signal.aborted;
  // What one throws becomes a rejection, so that the other's rejection does not go unhandled.
  const attempt = <Value>(make: () => Value): Value | Promise<never> => {
    try {
      const value = make();
      mustWait ||= isThenable(value);
      return value;
    } catch (error) {
      return Promise.reject(error);
    }
  };
  const both = Promise.all([attempt(first), attempt(second)]);
  return mustWait ? beforeDeadline(both, subject, renderTimeout, signal) : both;
}
