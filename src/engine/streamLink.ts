import { cacheOf } from '../state/slice';
import type { LoadersState, ServerRecord } from '../state/types';
import type { ServerStream } from './types';

/** By the server's record, which is the same object in the parsed state and in a store made from it. */
const streams = /* @__PURE__ */ new WeakMap<ServerRecord, ServerStream>();

export function linkStream(stream: ServerStream): void {
  const { server } = cacheOf(stream.slice);
  if (server) streams.set(server, stream);
}

/** The stream that `slice` came with. Only the first host to ask gets it. */
export function takeStream(slice: LoadersState): ServerStream | undefined {
  const { server } = cacheOf(slice);
  const stream = server && streams.get(server);
  if (server) streams.delete(server);
  return stream;
}
