// React's two streaming renderers, as one reader whose chunks end where a script may be put between them.
import type { ReactNode } from 'react';
import ReactDOMServer from 'react-dom/server';

export interface HtmlReader {
  /** The next complete piece of HTML, or nothing at the end. React writes no more until it is called again. */
  read(): Promise<string | undefined>;
}

export interface RenderOptions {
  nonce?: string;
  /** Wait for everything that is suspended. */
  isWhole: boolean;
  signal: AbortSignal;
  onError(error: unknown): void;
}

/** A boundary that is ready goes inline whatever its size, so that it shows without JavaScript. */
const INLINE_EVERYTHING = Number.MAX_SAFE_INTEGER;

/** Node's renderer tells where a piece ends, and stops when asked to. */
function renderToPipe(
  element: ReactNode,
  { nonce, isWhole, signal, onError }: RenderOptions,
): Promise<HtmlReader> {
  return new Promise((resolve, reject) => {
    const decoder = new TextDecoder();
    let text = '';
    let isOver = false;
    let drain: (() => void) | undefined;
    let wake: (() => void) | undefined;
    const finish = (): void => {
      isOver = true;
      wake?.();
    };
    const destination = {
      write(chunk: string | Uint8Array) {
        text += typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
        return false;
      },
      flush: () => text && wake?.(),
      end: finish,
      destroy: finish,
      on(event: string, listener: () => void) {
        if (event === 'drain') drain = listener;
      },
    };
    const read = async (): Promise<string | undefined> => {
      if (!text && !isOver) {
        await new Promise<void>((proceed) => {
          wake = proceed;
          drain?.();
        });
      }
      const piece = text;
      text = '';
      return piece || undefined;
    };
    const start = (): void => {
      stream.pipe(destination as unknown as NodeJS.WritableStream);
      resolve({ read });
    };
    const stream = ReactDOMServer.renderToPipeableStream(element, {
      nonce,
      onError,
      progressiveChunkSize: INLINE_EVERYTHING,
      onShellError: reject,
      [isWhole ? 'onAllReady' : 'onShellReady']: start,
    });
    signal.addEventListener('abort', () => {
      stream.abort(signal.reason);
      finish();
    });
  });
}

/** The web renderer writes each piece within one task, so a piece has ended when nothing more is there. */
async function renderToWebStream(
  element: ReactNode,
  { nonce, isWhole, signal, onError }: RenderOptions,
): Promise<HtmlReader> {
  const stream = await ReactDOMServer.renderToReadableStream(element, {
    nonce,
    signal,
    onError,
    progressiveChunkSize: INLINE_EVERYTHING,
  });
  if (isWhole) await stream.allReady;
  else stream.allReady.catch(() => {});
  const reader = (stream as ReadableStream<Uint8Array>).getReader();
  const decoder = new TextDecoder();
  let next: ReturnType<typeof reader.read> | undefined;
  return {
    async read() {
      let text = '';
      let pause: Promise<undefined> | undefined;
      for (;;) {
        next ??= reader.read();
        const result = await (pause ? Promise.race([next, pause]) : next);
        if (!result || result.done) return text || undefined;
        next = undefined;
        text += decoder.decode(result.value, { stream: true });
        pause ??= new Promise((resolve) => setTimeout(resolve, 0, undefined));
      }
    },
  };
}

/** Resolves once the shell has rendered, and rejects if it cannot. */
export const renderStream = (element: ReactNode, options: RenderOptions): Promise<HtmlReader> =>
  ('renderToPipeableStream' in ReactDOMServer ? renderToPipe : renderToWebStream)(element, options);
