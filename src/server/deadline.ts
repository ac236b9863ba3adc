import { LONGEST_TIMER } from '../engine/loads';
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
