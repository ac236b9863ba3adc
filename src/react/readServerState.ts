import { linkStream } from '../engine/host';
import type { ServerStream } from '../engine/host';
import type { Result } from '../loaders/result';
import { sliceOf } from '../state/slice';
import type { LoadersState, RootState } from '../state/types';

/** The id of the script element that holds the state, and the global that later messages are pushed to. */
export const STATE_ID = 'redux-ahead-state';
export const MESSAGES = '__reduxAhead';

/** While it owes a value, the server sends something at least this often, in milliseconds. */
export const HEARTBEAT = 2000;

/** A message with no `result` announces one. A `result` of `null` takes that back. */
export interface Message {
  position: string;
  result?: Result | null;
}

type Parse = (text: string) => unknown;

/** Everything is JSON. What the app's own serializer wrote is a string in it. */
function decode(value: unknown, parse: Parse | undefined): unknown {
  if (typeof value !== 'string') return value;
  if (!parse) {
    throw new Error('redux-ahead: the server used a serializer. Pass the same one to readServerState.');
  }
  return parse(value);
}

function listen(element: Element, slice: LoadersState, parse: Parse | undefined): ServerStream {
  const promises = new Map<string, Promise<Result | undefined>>();
  const owed = new Map<string, (result?: Result) => void>();
  const page: Window & { [MESSAGES]?: unknown[] } = window;
  const queue = (page[MESSAGES] ??= []);
  let onBreak: (() => void) | undefined;
  let silence: ReturnType<typeof setTimeout> | undefined;

  /** The browser loads what is still missing. */
  const giveUp = (): void => {
    owed.forEach((resolve) => resolve());
    owed.clear();
  };
  const receive = (): void => {
    // A heartbeat is `null`.
    for (const message of queue.splice(0).filter(Boolean)) {
      const { position, result } = decode(message, parse) as Message;
      if (result === undefined) promises.set(position, new Promise((resolve) => owed.set(position, resolve)));
      else {
        owed.get(position)?.(result ?? undefined);
        owed.delete(position);
      }
    }
    clearTimeout(silence);
    if (document.readyState !== 'loading') giveUp();
    else if (owed.size) {
      // Chromium fires no event when the connection breaks, so only silence tells.
      silence = setTimeout(() => {
        giveUp();
        onBreak?.();
      }, 3 * HEARTBEAT);
    }
  };
  queue.push = (message) => {
    queue[queue.length] = message;
    receive();
    return queue.length;
  };
  document.addEventListener('readystatechange', receive, { once: true });
  receive();

  return {
    slice,
    connect(listener) {
      onBreak = listener;
      // Or the visitor's data would outlast their sign-out.
      element.remove();
    },
    take(position) {
      const promise = promises.get(position);
      promises.delete(position);
      return promise;
    },
  };
}

/**
 * In the browser, the preloaded state of a page that `createHandler` wrote, or `undefined` on any other.
 * A store made from it also receives the values that the server streams afterwards. Call it once, before rendering.
 */
export function readServerState<State = RootState>(serializer?: { parse: Parse }): State | undefined {
  const element = typeof document === 'undefined' ? undefined : document.getElementById(STATE_ID);
  if (!element?.textContent) return undefined;
  const state = decode(JSON.parse(element.textContent), serializer?.parse);
  linkStream(listen(element, sliceOf(state), serializer?.parse));
  return state as State;
}
