import { linkStream } from '../engine/streamLink';
import type { Result } from '../engine/types';
import type { RootState } from '../state/types';

/** The id of the script element that holds the state, and the global that later messages are pushed to. */
export const STATE_ID = 'redux-ahead-state';
export const MESSAGES = '__reduxAhead';

/** A message with no `result` announces one. A `result` of `null` takes that back. */
export interface Message {
  position: string;
  result?: Result | null;
}

type Parse = (text: string) => unknown;

/** Everything is JSON. What the app's own serializer wrote is a string in it. */
function decode(value: unknown, parse: Parse | undefined): unknown {
  if (typeof value !== 'string') return value;
  if (!parse)
    throw new Error('redux-ahead: the server used a serializer. Pass the same one to readServerState.');
  return parse(value);
}

function listen(parse: Parse | undefined): (position: string) => Promise<Result | undefined> | undefined {
  const promises = new Map<string, Promise<Result | undefined>>();
  const resolvers = new Map<string, (result?: Result) => void>();
  const queue = ((window as unknown as Record<string, unknown[] | undefined>)[MESSAGES] ??= []);
  let received = 0;
  const receive = (): void => {
    while (received < queue.length) {
      const { position, result } = decode(queue[received++], parse) as Message;
      if (!resolvers.has(position))
        promises.set(position, new Promise((resolve) => resolvers.set(position, resolve)));
      if (result !== undefined) resolvers.get(position)?.(result ?? undefined);
    }
    // The response is over, whole or cut short. The browser loads what is still missing.
    if (document.readyState !== 'loading') resolvers.forEach((resolve) => resolve());
  };
  const push = queue.push.bind(queue);
  queue.push = (message) => {
    push(message);
    receive();
    return queue.length;
  };
  document.addEventListener('readystatechange', receive, { once: true });
  receive();

  return (position) => {
    const promise = promises.get(position);
    promises.delete(position);
    return promise;
  };
}

/**
 * In the browser, the preloaded state of a page that `createHandler` wrote, or `undefined` on any other.
 * A store made from it also receives the values that the server streams afterwards.
 */
export function readServerState<State = RootState>(serializer?: { parse: Parse }): State | undefined {
  const text = typeof document === 'undefined' ? undefined : document.getElementById(STATE_ID)?.textContent;
  if (!text) return undefined;
  const state = decode(JSON.parse(text), serializer?.parse);
  linkStream(state, listen(serializer?.parse));
  return state as State;
}
