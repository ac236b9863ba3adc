// The browser's end of a streamed page: the state, and the messages that server/valueStream.ts sends after it.
import React from 'react';
import type { ComponentType, ReactNode } from 'react';
import { ReactReduxContext } from 'react-redux';
import { linkStream } from '../engine/host';
import type { ServerStream } from '../engine/host';
import type { Result } from '../engine/loads';
import { takeStreamed } from '../engine/navigation';
import { CHANGE, LOAD_SUCCESS } from '../state/actions';
import type { OwnAction } from '../state/actions';
import { reducer } from '../state/reducer';
import { sliceOf } from '../state/slice';
import { BY_SERVER } from '../state/types';
import type { EntryInfo, LoadersState, RootState } from '../state/types';
import { splitPostAddress } from '../url/postAddress';
import { HEAD_ATTRIBUTE } from './headTags';

/** The id of the script element that holds the state, and the global that later messages are pushed to. */
export const STATE_ID = 'redux-ahead-state';
export const MESSAGES = '__reduxAhead';

/** The id of the one that holds a data router's own data. A page has it exactly if its server has `router: dataRouter`. */
export const ROUTER_DATA_ID = 'redux-ahead-router';

/** The text of the comment that follows the shell, if more is to come. */
export const SHELL_END = 'redux-ahead-shell';

/** While a value is still to come, the server sends something at least this often, in milliseconds. */
export const HEARTBEAT = 2000;

/** Where in the slice a selector has found a streamed value. */
export interface Selection {
  key: string;
  entry?: EntryInfo;
  isRoute: boolean;
}

/** A message with only a `position` announces a result. A `result` of `null` takes that back. */
export interface Message {
  position: string;
  result?: Result | null;
  /** The HTML that follows was rendered by a selector that saw this position's value. */
  selection?: Selection;
}

/** The slice with a streamed value in it. Both sides use this, so that their selectors agree. */
export function withSelected(
  slice: LoadersState,
  { key, entry, isRoute }: Selection,
  data: unknown,
): LoadersState {
  const action: OwnAction =
    isRoute || !entry
      ? { type: LOAD_SUCCESS, payload: { key, data }, meta: { writer: BY_SERVER, entry, since: 0 } }
      : { type: CHANGE, payload: [{ op: 'succeed', entry, data, since: 0 }] };
  return reducer(slice, action);
}

export type SelectorScope = ComponentType<{ children: ReactNode }>;

/**
 * A component that shows the selectors below it the same slice on the server and at hydration, whenever each
 * boundary gets there. The stream brings it to the host.
 */
export const createSelectorScope = (readSlice: () => LoadersState): SelectorScope =>
  function StreamedSelectors({ children }) {
    const outer = React.useContext(ReactReduxContext);
    const value = React.useMemo(() => {
      if (!outer) return outer;
      let last: { root?: object; state?: { reduxAsyncConnect: unknown } } = {};
      // React expects the same object for as long as nothing has changed.
      const getServerState = (): unknown => {
        const root = (outer.getServerState ?? outer.store.getState)() as object;
        const reduxAsyncConnect = readSlice();
        if (last.root !== root || last.state?.reduxAsyncConnect !== reduxAsyncConnect) {
          last = { root, state: { ...root, reduxAsyncConnect } };
        }
        return last.state;
      };
      return Object.assign({}, outer, { getServerState });
    }, [outer]);
    return <ReactReduxContext.Provider value={value}>{children}</ReactReduxContext.Provider>;
  };

export type Parse = (text: string) => unknown;

/** Everything is JSON. What the app's own serializer wrote is a string in it. */
export function decode(value: unknown, parse: Parse | undefined): unknown {
  if (typeof value !== 'string') return value;
  if (!parse) {
    throw new Error('redux-ahead: the server used a serializer. Pass the same one in the browser.');
  }
  return parse(value);
}

function listen(element: Element, slice: LoadersState, parse: Parse | undefined): ServerStream {
  const promises = new Map<string, Promise<Result | undefined>>();
  const awaited = new Map<string, (result?: Result) => void>();
  const page: Window & { [MESSAGES]?: unknown[] } = window;
  const queue = (page[MESSAGES] ??= []);
  const values = new Map<string, unknown>();
  let selected = slice;
  let onBreak: (() => void) | undefined;
  let silence: ReturnType<typeof setTimeout> | undefined;

  /** The browser loads what is still missing. */
  const giveUp = (): void => {
    awaited.forEach((resolve) => resolve());
    awaited.clear();
  };
  const receive = (): void => {
    // A heartbeat is `null`.
    for (const message of queue.splice(0).filter(Boolean)) {
      const { position, result, selection } = decode(message, parse) as Message;
      if (result?.status === 'done') values.set(position, result.data);
      if (selection) selected = withSelected(selected, selection, values.get(position));
      else if (result === undefined) {
        promises.set(position, new Promise((resolve) => awaited.set(position, resolve)));
      } else {
        awaited.get(position)?.(result ?? undefined);
        awaited.delete(position);
      }
    }
    clearTimeout(silence);
    if (document.readyState !== 'loading') giveUp();
    else if (awaited.size) {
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
    values,
    hasLevelMarks: !!element.hasAttribute?.(HEAD_ATTRIBUTE),
    selectorScope: createSelectorScope(() => selected),
    connect(listener) {
      onBreak = listener;
      // Or the visitor's data would outlast their sign-out.
      element.remove();
      return takeStreamed;
    },
    hasMore: () => promises.size > 0 || document.readyState === 'loading',
    take(position) {
      const promise = promises.get(position);
      promises.delete(position);
      return promise;
    },
  };
}

/** The page that answers a failed post is at that post's address, which neither the router nor a reload is to see. */
function dropPostAddress(): void {
  const own = splitPostAddress(window.location?.search ?? '');
  if (!own) return;
  const { origin, pathname, hash } = window.location;
  history.replaceState(history.state, '', origin + pathname + own.search + hash);
}

/**
 * In the browser, the preloaded state of a page that `createHandler` or `serializeState` wrote, or `undefined` on any other. A store
 * made from it also receives the values that the server streams afterwards. Call it once, before rendering.
 *
 * @example
 * const store = configureStore({ reducer: rootReducer, preloadedState: readServerState() });
 */
export function readServerState<State = RootState>(serializer?: { parse: Parse }): State | undefined {
  const element = typeof document === 'undefined' ? undefined : document.getElementById(STATE_ID);
  if (!element?.textContent) return undefined;
  const state = decode(JSON.parse(element.textContent), serializer?.parse);
  dropPostAddress();
  linkStream(listen(element, sliceOf(state), serializer?.parse));
  return state as State;
}

/** For development, when React hydrates and the store has no page for it. */
export function warnOfUnreadState(): void {
  if (!document.getElementById(STATE_ID)) return;
  console.error(
    "redux-ahead: the store lacks the server's state, so the page will show twice. Create the store with readServerState() as its preloaded state.",
  );
}
