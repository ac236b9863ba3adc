// For the devtools: the line by which they follow each write, and can make it slow or fail.
import { privateState } from '../engine/store';
import type { Engine } from '../engine/store';
import type { Write } from '../engine/writes';

export interface Trace {
  /** Gives a write that does the same. */
  readonly watch: (write: Write) => Write;
  /** Stands between the write and its `promise`, which `call` calls. */
  readonly send: (call: () => unknown, signal: AbortSignal) => unknown;
  /** It is not called for a write that was aborted, unless the server accepts that all the same. */
  readonly end: (answer: { data: unknown } | { error: unknown }) => void;
}

type Tracer = (key: string, args: unknown) => Trace;

const holderOf = /* @__PURE__ */ privateState<Engine, { tracer?: Tracer }>(() => ({}));

export function setTracer(engine: Engine, tracer: Tracer | undefined): void {
  holderOf(engine).tracer = tracer;
}

export const traceWrite = (engine: Engine, key: string, args: unknown): Trace | undefined =>
  holderOf(engine).tracer?.(key, args);
