// The line to the app's other tabs. A message is the key of a loader, and says nothing of any visitor.
import { fieldsOf } from '../../state/values';

export interface Line {
  readonly announce: (key: string) => void;
  readonly close: () => void;
}

/** Whether the document itself may be from the browser's cache, and so from before a sign-out. */
export const isRevisited = (): boolean =>
  fieldsOf(globalThis.performance?.getEntriesByType?.('navigation')[0]).type === 'back_forward';

/** `onReturn` is called when the page comes out of the back/forward cache, where it has heard nothing. */
export function openLine(onMessage: (key: unknown) => void, onReturn: () => void): Line {
  let channel: BroadcastChannel | undefined;
  const connect = (): void => {
    if (channel || typeof BroadcastChannel === 'undefined') return;
    channel = new BroadcastChannel('redux-ahead:identity');
    channel.onmessage = ({ data }) => onMessage(data);
    // Under Node, as in a test, it would keep the process alive.
    (channel as { unref?(): void }).unref?.();
  };
  // A message would throw the page out of that cache.
  const disconnect = (): void => {
    channel?.close();
    channel = undefined;
  };
  const onShow = ({ persisted }: PageTransitionEvent): void => {
    connect();
    if (persisted) onReturn();
  };
  // React Native has no such events.
  const events: Partial<Window> | undefined = globalThis.window;
  events?.addEventListener?.('pagehide', disconnect);
  events?.addEventListener?.('pageshow', onShow);
  connect();
  return {
    announce: (key) => channel?.postMessage(key),
    close() {
      events?.removeEventListener?.('pagehide', disconnect);
      events?.removeEventListener?.('pageshow', onShow);
      disconnect();
    },
  };
}
