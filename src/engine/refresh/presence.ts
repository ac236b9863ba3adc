// Whether the visitor is looking, and is online.

export interface Presence {
  /** The tab has become visible, or its window has got the focus. */
  readonly onFocus: () => void;
  readonly onReconnect: () => void;
  /** Whether the tab is both visible and online may have changed. */
  readonly onChange: () => void;
}

export const isPresent = (): boolean => navigator.onLine !== false && document.visibilityState !== 'hidden';

/** Tells of changes until the result is called. */
export function watchPresence({ onFocus, onReconnect, onChange }: Presence): () => void {
  // Windows side by side get `focus` alone, and a phone that wakes may get `visibilitychange` alone.
  const onReturn = (): void => {
    if (isPresent()) onFocus();
  };
  const events: [target: EventTarget, type: string, react?: () => void][] = [
    [document, 'visibilitychange', onReturn],
    [window, 'focus', onReturn],
    [window, 'online', onReconnect],
    [window, 'offline'],
  ];
  const stops = events.map(([target, type, react]) => {
    const listener = (): void => {
      react?.();
      onChange();
    };
    target.addEventListener(type, listener);
    return () => target.removeEventListener(type, listener);
  });
  return () => stops.forEach((stop) => stop());
}
