import { SHELL_END } from '../react/readServerState';

const isShellEnd = (node: Node): boolean => node instanceof Comment && node.data === SHELL_END;

/**
 * That something follows the root element proves nothing, since a script may append to the body at any time.
 * The comment is outside the body if the template closes `<html>` alone.
 */
function isShellParsed(): boolean {
  if (document.readyState !== 'loading') return true;
  const parents: (Node | null)[] = [document.body, document.documentElement, document];
  return parents.some((parent) => [...(parent?.childNodes ?? [])].some(isShellEnd));
}

/** Resolves at the end of the server's shell, or at the end of a document that has none. */
export function whenShellIsParsed(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!isShellParsed()) return;
      observer.disconnect();
      document.removeEventListener('readystatechange', check);
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(document, { childList: true, subtree: true });
    document.addEventListener('readystatechange', check);
    check();
  });
}
