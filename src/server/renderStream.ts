// React's two streaming renderers, as one reader whose chunks end where a script may be put between them.
import React from 'react';
import type { ReactNode } from 'react';
import ReactDOMServer from 'react-dom/server';
import type { RenderToPipeableStreamOptions } from 'react-dom/server';

/** Stops a render. It stands in for an `AbortController`, which costs Node 20 a twentieth of a request to make and abort. */
interface Halt {
  readonly isHalted: () => boolean;
  /** Only the first call counts. */
  readonly halt: (reason: unknown) => void;
  readonly onHalt: (listener: (reason: unknown) => void) => void;
}

export function createHalt(): Halt {
  const listeners: ((reason: unknown) => void)[] = [];
  let isHalted = false;
  return {
    isHalted: () => isHalted,
    halt(reason) {
      isHalted = true;
      for (const listener of listeners.splice(0)) listener(reason);
    },
    onHalt(listener) {
      listeners.push(listener);
    },
  };
}

export interface HtmlReader {
  /** The next complete piece of HTML, or nothing at the end. React writes no more until it is called again. */
  read(): Promise<string | undefined>;
  /** Whether it is known, without a read, that no piece is left. */
  isDrained(): boolean;
  /** Resolves when nothing is suspended any more, whether or not it has been read. */
  rendered: Promise<unknown>;
}

export interface RenderOptions {
  nonce?: string;
  /** The page's policy lets a `<style>` through only with the nonce. */
  stylesNeedNonce: boolean;
  /** Wait for everything that is suspended. */
  isWhole: boolean;
  /** After the shell, a halt leaves what is still suspended to the browser. */
  onHalt: Halt['onHalt'];
  onError(error: unknown): void;
}

/** A boundary that is ready goes inline whatever its size, so that it shows without JavaScript. */
const INLINE_EVERYTHING = Number.MAX_SAFE_INTEGER;

/**
 * Given a style nonce, React drops the rules of every `<style precedence>` that lacks it as a prop, so it gets
 * one only if the browser would refuse those anyway. Before 19.2, React reads the option as text.
 */
function nonceOption({ nonce, stylesNeedNonce }: RenderOptions): string | undefined {
  if (!nonce || !stylesNeedNonce) return nonce;
  return { script: nonce, style: nonce, toString: () => nonce } as unknown as string;
}

/** React 18 sends its whole buffer when the next character does not fit, with up to three bytes unused. */
function withoutPadding(chunk: Uint8Array): Uint8Array {
  let end = chunk.length;
  while (end > chunk.length - 3 && chunk[end - 1] === 0) end--;
  return chunk.subarray(0, end);
}

type Callbacks = Required<
  Pick<RenderToPipeableStreamOptions, 'onError' | 'onShellError' | 'onShellReady' | 'onAllReady'>
>;

/**
 * React keeps its callbacks until the event loop's next turn, and ours lead to the store and the whole page. These
 * pass each call on until `drop`, so that a burst of requests does not fill V8's old memory.
 */
function relay(given: Callbacks): { callbacks: Callbacks; drop: () => void } {
  let target: Callbacks | undefined = given;
  return {
    callbacks: {
      onError: (error, info) => target?.onError(error, info),
      onShellError: (error) => target?.onShellError(error),
      onShellReady: () => target?.onShellReady(),
      onAllReady: () => target?.onAllReady(),
    },
    drop() {
      target = undefined;
    },
  };
}

/** Node's renderer tells where a piece ends, and stops when asked to. */
function renderToPipe(element: ReactNode, options: RenderOptions): Promise<HtmlReader> {
  const { isWhole, onHalt, onError } = options;
  const isPadded = React.version.startsWith('18.');
  return new Promise((resolve, reject) => {
    const decoder = new TextDecoder();
    let text = '';
    let isOver = false;
    let drain: (() => void) | undefined;
    let wake: (() => void) | undefined;
    let onRendered: (value?: unknown) => void;
    const rendered = new Promise((proceed) => (onRendered = proceed));
    const finish = (): void => {
      isOver = true;
      // React may go on to say that all is ready, or to report an error.
      void Promise.resolve().then(drop);
      wake?.();
    };
    const destination = {
      write(chunk: string | Uint8Array) {
        if (typeof chunk === 'string') text += chunk;
        else text += decoder.decode(isPadded ? withoutPadding(chunk) : chunk, { stream: true });
        return false;
      },
      flush() {
        if (text) wake?.();
      },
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
      resolve({ read, isDrained: () => isOver && !text, rendered });
    };
    const { callbacks, drop } = relay({
      onError,
      onShellError: reject,
      onShellReady() {
        if (!isWhole) start();
      },
      onAllReady() {
        onRendered();
        if (isWhole) start();
      },
    });
    const stream = ReactDOMServer.renderToPipeableStream(element, {
      nonce: nonceOption(options),
      progressiveChunkSize: INLINE_EVERYTHING,
      ...callbacks,
    });
    onHalt((reason) => stream.abort(reason));
  });
}

/** The web renderer writes each piece within one task, so a piece has ended when nothing more is there. */
async function renderToWebStream(element: ReactNode, options: RenderOptions): Promise<HtmlReader> {
  const { isWhole, onHalt, onError } = options;
  const controller = new AbortController();
  onHalt((reason) => controller.abort(reason));
  const stream = await ReactDOMServer.renderToReadableStream(element, {
    nonce: nonceOption(options),
    signal: controller.signal,
    onError,
    progressiveChunkSize: INLINE_EVERYTHING,
  });
  if (isWhole) await stream.allReady;
  const reader = (stream as ReadableStream<Uint8Array>).getReader();
  const decoder = new TextDecoder();
  let next: ReturnType<typeof reader.read> | undefined;
  return {
    rendered: stream.allReady.catch(() => {}),
    isDrained: () => false,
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

/** Resolves once the shell has rendered. It rejects if that fails, or if it is halted first. */
export function renderStream(element: ReactNode, options: RenderOptions): Promise<HtmlReader> {
  const render = 'renderToPipeableStream' in ReactDOMServer ? renderToPipe : renderToWebStream;
  return new Promise((resolve, reject) => {
    // React 18 calls nothing back when it is aborted before the shell.
    options.onHalt(reject);
    render(element, options).then(resolve, reject);
  });
}
