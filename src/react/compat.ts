// What React 16 and 17 lack, though the types say that it is there.
// The default import is deliberate: a named one fails to link there.
import React from 'react';

/** Before React 19, `useLayoutEffect` warns on the server. */
export const useCommitEffect: typeof React.useEffect = (effect, deps) => {
  const useOnThisSide = typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect;
  useOnThisSide(effect, deps);
};

export const startTransition = (update: () => void): void =>
  React.startTransition ? React.startTransition(update) : update();

export const useDeferredValue = <Value>(value: Value): Value =>
  (React.useDeferredValue ?? ((same: Value) => same))(value);

function useSubscription<Value>(subscribe: (listener: () => void) => () => void, read: () => Value): Value {
  const value = read();
  const [, render] = React.useState<object>();
  const check = React.useRef(() => {});
  useCommitEffect(() => {
    check.current = () => {
      if (read() !== value) render({});
    };
    check.current();
  });
  useCommitEffect(() => subscribe(() => check.current()), [subscribe]);
  return value;
}

export const useSyncExternalStore: typeof React.useSyncExternalStore = (subscribe, read, readOnServer) =>
  (React.useSyncExternalStore ?? useSubscription)(subscribe, read, readOnServer);

const subscribeToNothing = () => () => {};

/** Whether this render takes over a server's HTML. React 16 and 17 do not tell. */
export function useIsHydrating(): boolean {
  let isHydrating = false;
  // Both give the same value, or React would render again as soon as it had hydrated.
  useSyncExternalStore(
    subscribeToNothing,
    () => 0,
    () => {
      isHydrating = typeof window !== 'undefined';
      return 0;
    },
  );
  return isHydrating;
}
