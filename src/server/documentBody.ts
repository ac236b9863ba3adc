// Puts the template, React's HTML, the state and the streamed values in order, as a response's body.
import { randomId } from '../loaders/runtime';
import { HEAD_ATTRIBUTE } from '../react/headTags';
import { ROUTER_DATA_ID, SHELL_END, STATE_ID } from '../react/readServerState';
import { openingOf, withoutMarks } from './headTags';
import type { HtmlReader } from './renderStream';
import { escapeJson } from './serializeState';
import { escapeAttribute, nonceAttribute, withNonce } from './template';
import type { Template } from './template';
import type { ValueStream } from './valueStream';

let rootName: string | undefined;

/**
 * The name of an element around the app. What React puts before it belongs in the head, and the shell ends
 * with it. It is random and never sent, so no text in a page can pass for it.
 */
export const rootTag = (): string => (rootName ??= `redux-ahead-${randomId()}`);

function splitShell(html: string): { hoisted: string; page: string; rest: string } {
  const [open, close] = [`<${rootTag()}>`, `</${rootTag()}>`];
  const start = html.indexOf(open);
  const end = html.lastIndexOf(close);
  return {
    hoisted: html.slice(0, start),
    page: html.slice(start + open.length, end),
    rest: html.slice(end + close.length),
  };
}

/** Characters. Less than this is sent in one chunk. */
const CHUNK = 2 ** 18;

function* inChunks(...parts: Iterable<string>[]): Generator<string> {
  let chunk = '';
  for (const part of parts) {
    for (const text of part) {
      chunk += text;
      if (chunk.length < CHUNK) continue;
      yield chunk;
      chunk = '';
    }
  }
  if (chunk) yield chunk;
}

function* jsonScript(id: string, json: string, attributes: string): Generator<string> {
  yield `<script type="application/json" id="${id}"${attributes}>`;
  yield* escapeJson(json);
  yield '</script>';
}

export interface DocumentParts {
  template: Template;
  nonce: string | undefined;
  /** Tags for the code and the CSS of the page's lazy routes. */
  assetTags: string;
  /** React's first piece. */
  shell: string;
  /** JSON that is yet to be escaped. */
  state: string;
  /** The same, if there is a data router. */
  routerData: string | undefined;
  html: HtmlReader;
  values: ValueStream;
  /** Whether the document's end waits for anything. If so, a comment tells the browser where the shell ends. */
  hasMore: boolean;
}

function shellChunks({
  template,
  nonce,
  assetTags,
  shell,
  state,
  routerData,
  values,
  hasMore,
}: DocumentParts): Iterable<string> {
  const { hoisted, page, rest } = splitShell(shell);
  const { head, beforePage, record } = openingOf(template, hoisted, nonce);
  return inChunks(
    [head, assetTags],
    jsonScript(
      STATE_ID,
      state,
      `${nonceAttribute(nonce)} ${HEAD_ATTRIBUTE}="${escapeAttribute(JSON.stringify(record))}"`,
    ),
    routerData ? jsonScript(ROUTER_DATA_ID, routerData, nonceAttribute(nonce)) : [],
    values.take(),
    [
      beforePage,
      withoutMarks(page),
      withNonce(template.afterPage, nonce),
      hasMore ? `<!--${SHELL_END}-->` : '',
      withoutMarks(rest),
    ],
  );
}

/** After the shell come React's pieces and our values. A value's script is never later than the HTML that shows it. */
async function* chunksOf(
  shell: Iterable<string>,
  html: HtmlReader,
  values: ValueStream,
  end: string,
): AsyncGenerator<string, string> {
  yield* shell;
  let reading: Promise<{ piece?: string }> | undefined;
  let isRendered = false;
  for (;;) {
    if (!isRendered) reading ??= html.read().then((piece) => ({ piece }));
    const waits = [reading, values.due()].filter((wait) => wait !== undefined);
    if (!waits.length) return end;
    const read = await Promise.race(waits);
    if (read) {
      reading = undefined;
      isRendered = read.piece === undefined;
    }
    yield* inChunks(values.take(), [withoutMarks(read?.piece ?? '')]);
  }
}

/** For a page with nothing left to stream. Its end goes with the shell, so most such pages are one chunk. */
function* wholePage(shell: Iterable<string>, end: string): Generator<string, string> {
  let last = '';
  for (const chunk of shell) {
    if (last) yield last;
    last = chunk;
  }
  return last + end;
}

/** `onEnd` is called when the body has been read, has failed or is cancelled. */
export function createBody(parts: DocumentParts, onEnd: () => void): ReadableStream<Uint8Array> {
  const { html, values, hasMore } = parts;
  const shell = shellChunks(parts);
  const end = withNonce(parts.template.end, parts.nonce);
  const chunks = hasMore || !html.isDrained() ? chunksOf(shell, html, values, end) : wholePage(shell, end);
  const encoder = new TextEncoder();
  let isCancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(stream) {
        let next: IteratorResult<string, string>;
        try {
          next = await chunks.next();
        } catch (error) {
          onEnd();
          throw error;
        }
        if (isCancelled) return;
        stream.enqueue(encoder.encode(next.value));
        if (!next.done) return;
        stream.close();
        onEnd();
      },
      cancel() {
        isCancelled = true;
        onEnd();
      },
    },
    // Nothing is rendered to text before the reader asks for it.
    { highWaterMark: 0 },
  );
}
