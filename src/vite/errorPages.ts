// Vite's error page has none of the app's modules, so no update would reach it. It must be told to reload.
import type { ViteDevServer } from 'vite';

export interface ErrorPages {
  /** A browser asks for a page. Call the result if it gets the error page. */
  onRequest(): () => void;
  onSave(): void;
}

export function watchErrorPages({ ws }: ViteDevServer): ErrorPages {
  let saves = 0;
  /** How many saves the newest error page has seen, while it may be open. */
  let savesAtError: number | undefined;
  let isAwaitingReload = false;

  function reloadIfSavedSince(): void {
    if (savesAtError === undefined || savesAtError === saves) return;
    isAwaitingReload = true;
    ws.send({ type: 'full-reload' });
  }
  // A page that is still loading hears nothing.
  ws.on('connection', reloadIfSavedSince);

  return {
    onRequest() {
      const savesAtStart = saves;
      if (isAwaitingReload) savesAtError = undefined;
      isAwaitingReload = false;
      return () => {
        savesAtError = savesAtStart;
      };
    },
    onSave() {
      saves++;
      reloadIfSavedSince();
    },
  };
}
