// Records each write, with what it did to the cache.
import { reloadableTasks } from '../engine/run';
import { currentCache, currentSlice } from '../engine/store';
import type { Engine } from '../engine/store';
import { allEntries, cacheOf, entryOf, valueOf } from '../state/slice';
import type { LoadersState } from '../state/types';
import { setTracer } from '../writes/trace';
import type { Trace } from '../writes/trace';
import { EVERYTHING, rowIdOf } from './faults';
import type { Faults } from './faults';
import { describeChange } from './values';

interface LoggedEdit {
  /** The entry's. */
  id: string;
  cause: 'optimistic' | 'dispatched' | 'taken back';
  lines: string[];
}

export interface LoggedWrite {
  id: string;
  key: string;
  args: unknown;
  state: 'waiting' | 'sending' | 'accepted' | 'failed' | 'aborted';
  startedAt: number;
  endedAt?: number;
  answer?: { data: unknown } | { error: unknown };
  edits: LoggedEdit[];
  /** What it invalidated: those that were in use, and the others. */
  reloaded: string[];
  madeStale: string[];
}

export interface WriteLog {
  /** Newest first. */
  read(): readonly LoggedWrite[];
  /** Forgets those that have ended. */
  clear(): void;
  /** Records writes until the result is called, and tells `onChange` of each step. */
  start(faults: Faults, onChange: () => void): () => void;
}

const MAX_WRITES = 200;

function findEdits(before: LoadersState, after: LoadersState, cause: LoggedEdit['cause']): LoggedEdit[] {
  return allEntries(cacheOf(after)).flatMap((entry) => {
    const lines = describeChange(valueOf(before, entry), valueOf(after, entry));
    return lines.length ? { id: entry.id, cause, lines } : [];
  });
}

function noteInvalidations(engine: Engine, logged: LoggedWrite, before: LoadersState): void {
  const [old, cache] = [cacheOf(before), currentCache(engine)];
  if (cache.invalidated === old.invalidated) return;
  const reloaded = reloadableTasks(engine)
    .filter((task) => task.kind.invalidatedAt(task, cache) > old.clock)
    .flatMap((task) => rowIdOf(task) ?? []);
  const stale = allEntries(cache).filter(
    (entry) => entry.stale && entry.stale !== entryOf(old, entry)?.stale,
  );
  const allReloaded = new Set([...logged.reloaded, ...reloaded]);
  logged.reloaded = [...allReloaded];
  logged.madeStale = [...new Set([...logged.madeStale, ...stale.map(({ id }) => id)])].filter(
    (id) => !allReloaded.has(id),
  );
}

function traceOf(engine: Engine, logged: LoggedWrite, faults: Faults, onChange: () => void): Trace {
  /** What changes in the cache during `work` is this write's doing. */
  function record<Result>(cause: LoggedEdit['cause'], work: () => Result): Result {
    const before = currentSlice(engine);
    try {
      return work();
    } finally {
      if (currentSlice(engine) !== before) {
        logged.edits = [...logged.edits, ...findEdits(before, currentSlice(engine), cause)];
        noteInvalidations(engine, logged, before);
      }
      onChange();
    }
  }
  function finish(state: LoggedWrite['state']): void {
    logged.state = state;
    logged.endedAt = performance.now();
    onChange();
  }
  return {
    watch: (write) => ({
      ...write,
      edit: (aim) => record('optimistic', () => write.edit(aim)),
      markSent() {
        const dispatch = write.markSent();
        logged.state = 'sending';
        onChange();
        return (action) => record('dispatched', () => dispatch(action));
      },
      accept: (invalidated) => record('dispatched', () => write.accept(invalidated)),
      reject() {
        record('taken back', write.reject);
        finish('aborted');
      },
    }),
    send: (call, signal) => faults.callWith(EVERYTHING, call, () => signal),
    end(answer) {
      logged.answer = answer;
      finish('data' in answer ? 'accepted' : 'failed');
    },
  };
}

export function createWriteLog(engine: Engine): WriteLog {
  let writes: LoggedWrite[] = [];
  let count = 0;
  let resets: number | undefined;

  /** After a sign-out, the next visitor must not read what the last one sent. */
  function read(): LoggedWrite[] {
    if (resets !== currentCache(engine).resets) writes = [];
    resets = currentCache(engine).resets;
    return writes;
  }
  return {
    read,
    clear() {
      writes = writes.filter(({ endedAt }) => endedAt === undefined);
    },
    start(faults, onChange) {
      setTracer(engine, (key, args) => {
        const logged: LoggedWrite = {
          id: String(++count),
          key,
          args,
          state: 'waiting',
          startedAt: performance.now(),
          edits: [],
          reloaded: [],
          madeStale: [],
        };
        writes = [logged, ...read()].slice(0, MAX_WRITES);
        onChange();
        return traceOf(engine, logged, faults, onChange);
      });
      return () => setTracer(engine, undefined);
    },
  };
}
