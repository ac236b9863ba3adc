import { LONGEST_TIMER } from '../engine/loads';
import { fieldsOf } from '../state/fieldsOf';
import { LimitError } from './failures';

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
function beforeDeadline<Value>(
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
      mustWait ||= typeof fieldsOf(value).then === 'function';
      return value;
    } catch (error) {
      return Promise.reject(error);
    }
  };
  const both = Promise.all([attempt(first), attempt(second)]);
  return mustWait ? beforeDeadline(both, subject, renderTimeout, signal) : both;
}
