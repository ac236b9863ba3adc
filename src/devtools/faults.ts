// Makes loads and writes slow or fail, for as long as the panel is mounted.
import { setLoadInspector } from '../engine/run';
import type { Task } from '../engine/run';
import type { Engine } from '../engine/store';

export type Fault = 'slow' | 'fail';

/** Stands for every load and write. No entry has this id, and no loader this key. */
export const EVERYTHING = '@ahead';

/** By an entry's id, a plain item's key, or `EVERYTHING`. */
export type Faults = ReadonlyMap<string, Fault>;

/** Milliseconds that a slow call waits before it begins. */
export const DELAY = 3000;

export const rowIdOf = (task: Task): string | undefined => (task.entry ? task.id : task.key);

function delay(signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, DELAY);
    signal.addEventListener('abort', () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

/** A call that is to fail is never made, so a write changes nothing on the server. */
export function callWith(fault: Fault | undefined, call: () => unknown, signal: () => AbortSignal): unknown {
  if (fault === 'slow') return delay(signal()).then(call);
  if (!fault) return call();
  return Promise.reject(Object.assign(new Error('The devtools made this fail.'), { status: 500 }));
}

/** Applies what `faults` then gives to each load, until the result is called. */
export function spoilLoads(engine: Engine, faults: () => Faults): () => void {
  setLoadInspector(engine, (task, { signal }, call) => {
    // Lazy code that fails would look like a new deploy.
    if (task.isCode) return call();
    return callWith(faults().get(rowIdOf(task) ?? EVERYTHING) ?? faults().get(EVERYTHING), call, signal);
  });
  return () => setLoadInspector(engine, undefined);
}
