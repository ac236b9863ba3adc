// The owner of the server's stream in the browser. The stream answers the browser's own loads for as long as the
// server's page stands: until that page goes, or anything is invalidated or reset. Only this part can end it.
import { cacheOf } from '../../state/slice';
import type { LoadersState, ServerRecord } from '../../state/types';
import type { Result } from '../loads';
import type { Scope } from '../run';
import { currentSlice, privateState } from '../store';
import type { Engine } from '../store';

/** The rest of a streamed response. */
export interface ServerStream {
  /** The state that the server rendered from. */
  readonly slice: Readonly<LoadersState>;
  /** A component for the host to render. It shows selectors the streamed values that the server's were shown. */
  readonly selectorScope: object;
  /** Whether its routes were rendered between marks, whose places a hydrating render must keep. */
  readonly hasLevelMarks: boolean;
  /** By position, the values that have come. The HTML that follows each was rendered from it. */
  readonly values: ReadonlyMap<string, unknown>;
  /** Whether a result has yet to come, or to be taken. */
  readonly hasMore: () => boolean;
  /** A task's result if the server is sending it. It resolves to nothing if the stream ends first. */
  readonly take: (position: string) => Promise<Result | undefined> | undefined;
  /** A host has started. `onBreak` is called if the connection breaks. The result goes between that host's loads and their promises. */
  readonly connect: (onBreak: () => void) => Scope['intercept'];
}

/** By the server's record, which is the same object in the parsed state and in a store made from it. */
const unadopted = /* @__PURE__ */ new WeakMap<ServerRecord, ServerStream>();

const holderOf = /* @__PURE__ */ privateState<
  Engine,
  { adopted?: ServerStream; values?: ServerStream['values']; hasLevelMarks?: boolean }
>(() => ({}));

export const streamOf = (engine: Engine): ServerStream | undefined => holderOf(engine).adopted;

/** Takes the stream that the store's state came with, unless another store has. It gives the state that the server rendered from. */
export function adoptStream(engine: Engine): LoadersState | undefined {
  const state = holderOf(engine);
  const { server } = cacheOf(currentSlice(engine));
  if (server && !state.adopted) {
    state.adopted = unadopted.get(server);
    state.values ??= state.adopted?.values;
    state.hasLevelMarks ??= state.adopted?.hasLevelMarks;
    unadopted.delete(server);
  }
  return state.adopted?.slice;
}

/** What the server has streamed. A boundary must hydrate from it, even once the stream answers no more loads. */
export const streamedValuesOf = (engine: Engine): ServerStream['values'] | undefined =>
  holderOf(engine).values;

export const hasLevelMarks = (engine: Engine): boolean => !!holderOf(engine).hasLevelMarks;

export function linkStream(stream: ServerStream): void {
  const { server } = cacheOf(stream.slice);
  if (server) unadopted.set(server, stream);
}

export function endStream(engine: Engine): void {
  holderOf(engine).adopted = undefined;
}
