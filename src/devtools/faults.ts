// Makes loads and writes slow or fail.
import { setLoadInspector } from '../engine/run';
import type { Task } from '../engine/run';
import type { Engine } from '../engine/store';

export type Fault = 'slow' | 'fail';

/** Stands for every load and write. No entry has this id, and no loader this key. */
export const EVERYTHING = '@ahead';

/** Milliseconds that a slow call waits before it begins. */
export const DELAY = 3000;

export const rowIdOf = (task: Task): string | undefined => (task.entry ? task.id : task.key);

/** An `id` is an entry's, a plain item's key, or `EVERYTHING`. */
export interface Faults {
  readonly all: ReadonlyMap<string, Fault>;
  /** Its own, or else the one for everything. */
  faultOf(id: string): Fault | undefined;
  set(id: string, fault: Fault | undefined): void;
  /** A call that is to fail is never made, so a write changes nothing on the server. */
  callWith(id: string, call: () => unknown, signal: () => AbortSignal): unknown;
  /** Applies them to each load, until the result is called. */
  spoilLoads(engine: Engine): () => void;
}

export function createFaults(): Faults {
  const all = new Map<string, Fault>();
  /** How to end each wait, with the id of what waits. */
  const held = new Map<() => void, string>();
  const faultOf = (id: string): Fault | undefined => all.get(id) ?? all.get(EVERYTHING);

  function hold(id: string, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const release = (): void => {
        held.delete(release);
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(release, DELAY);
      held.set(release, id);
      signal.addEventListener('abort', release);
    });
  }

  async function callLate(id: string, call: () => unknown, signal: AbortSignal): Promise<unknown> {
    await hold(id, signal);
    if (signal.aborted) throw signal.reason;
    return faultOf(id) === 'fail' ? fail() : call();
  }

  const fail = (): Promise<never> =>
    Promise.reject(Object.assign(new Error('The devtools made this fail.'), { status: 500 }));

  const callWith: Faults['callWith'] = (id, call, signal) => {
    if (faultOf(id) === 'slow') return callLate(id, call, signal());
    return faultOf(id) === 'fail' ? fail() : call();
  };

  return {
    all,
    faultOf,
    callWith,
    set(id, fault) {
      if (fault) all.set(id, fault);
      else all.delete(id);
      for (const [release, waiting] of held) if (faultOf(waiting) !== 'slow') release();
    },
    spoilLoads(engine) {
      // Lazy code that fails would look like a new deploy.
      setLoadInspector(engine, (task, { signal }, call) =>
        task.isCode ? call() : callWith(rowIdOf(task) ?? EVERYTHING, call, signal),
      );
      return () => setLoadInspector(engine, undefined);
    },
  };
}
