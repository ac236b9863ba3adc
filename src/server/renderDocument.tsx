import React from 'react';
import type { ReactNode } from 'react';
import ReactDOM from 'react-dom';
import { isPending } from '../engine/engine';
import { createOwner, dropOwned, ownEntry } from '../engine/owner';
import { releaseRun } from '../engine/run';
import type { Run } from '../engine/types';
import { ServerContext } from '../react/contexts';
import type { ServerRender } from '../react/contexts';
import { STATE_ID } from '../react/readServerState';
import { statusOf } from '../state/loadError';
import { cacheOf, entryOf } from '../state/slice';
import { renderStream } from './renderStream';
import type { HtmlReader } from './renderStream';
import { nonceAttribute, withNonce, withoutOverridden } from './template';
import type { Template } from './template';
import { createValueStream } from './valueStream';
import type { ValueStream } from './valueStream';

interface DocumentOptions {
  template: Template;
  nonce: string | undefined;
  isWhole: boolean;
  signal: AbortSignal;
  encode: (value: unknown, name: string) => string;
  report: (error: unknown, key?: string) => void;
}

export interface RenderedDocument {
  /** What `<Status>` or `<Redirect>` said in the shell. */
  status?: number;
  redirect?: string;
  body: ReadableStream<Uint8Array>;
}

/** A failure that has been reported already, or a part that is meant for the browser. */
export class LeftToBrowser extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** An element around the app, never sent. What React puts before it belongs in the head, and the shell ends with it. */
const ROOT = 'redux-ahead-root';

function splitShell(html: string): { hoisted: string; page: string; rest: string } {
  const start = html.indexOf(`<${ROOT}>`);
  const end = html.lastIndexOf(`</${ROOT}>`);
  return {
    hoisted: html.slice(0, start),
    page: html.slice(start + `<${ROOT}>`.length, end),
    rest: html.slice(end + `</${ROOT}>`.length),
  };
}

/** React's pieces and our values, as they come. A value's script is never later than the HTML that shows it. */
async function* afterShell(html: HtmlReader, values: ValueStream): AsyncGenerator<string> {
  let reading: Promise<{ piece?: string }> | undefined;
  let isRendered = false;
  for (;;) {
    if (!isRendered) reading ??= html.read().then((piece) => ({ piece }));
    const waits = [reading, values.due()].filter((wait) => wait !== undefined);
    if (!waits.length) return;
    const read = await Promise.race(waits);
    if (read) {
      reading = undefined;
      isRendered = read.piece === undefined;
    }
    const text = values.take() + (read?.piece ?? '');
    if (text) yield text;
  }
}

/** Renders a page whose blocking loaders have settled. The run is released when the body ends or is cancelled. */
export async function renderDocument(
  run: Run,
  { template, nonce, isWhole, signal, encode, report }: DocumentOptions,
  createApp: () => ReactNode,
): Promise<RenderedDocument> {
  const { engine } = run;
  const owner = createOwner(engine, run.scope);
  const controller = new AbortController();
  const stop = (): void => {
    signal.removeEventListener('abort', stop);
    controller.abort();
    dropOwned(owner);
    releaseRun(run);
  };
  signal.addEventListener('abort', stop);

  // The browser hydrates from the state as it is now. Whatever settles from here on is streamed.
  const shellState: unknown = engine.store.getState();
  const values = createValueStream(encode, nonce, report);
  const shellCache = cacheOf(owner.snapshot);
  for (const task of isWhole ? [] : run.tasks) {
    if (task.status !== 'left' && shellCache.server?.unfinished[task.position]?.status === 'left') {
      values.follow(task);
    }
  }

  const said: Omit<RenderedDocument, 'body'> = {};
  const server: ServerRender = {
    shell: isWhole ? undefined : owner.snapshot,
    isWhole,
    load(_host, id, plan) {
      if (controller.signal.aborted) server.bail();
      const { task } = ownEntry(owner, id, plan);
      if (!isWhole) {
        for (const each of task.run.tasks) {
          if (isPending(each) && each.entry && !entryOf(shellCache, each.entry)?.loaded) values.follow(each);
        }
      }
      return task;
    },
    bail(task) {
      const failure = task?.result?.status === 'failed' ? task.result : undefined;
      // From React 19.3, the browser takes over a boundary without logging an error.
      const { browser } = ReactDOM as Partial<typeof ReactDOM>;
      // eslint-disable-next-line react-hooks/rules-of-hooks -- hooks call this while they render
      if (browser && !failure) React.use(browser());
      throw new LeftToBrowser(
        `"${task?.key ?? 'A loader'}" has no value on the server. Read it inside <Suspense>, or with useLoader.`,
        statusOf(failure?.cause),
      );
    },
    setStatus(status, redirect) {
      if (!said.redirect) Object.assign(said, { status, redirect });
    },
  };

  try {
    signal.throwIfAborted();
    const element = (
      <ServerContext.Provider value={server}>
        {React.createElement(ROOT, null, createApp())}
      </ServerContext.Provider>
    );
    const html = await renderStream(element, {
      nonce,
      isWhole,
      signal: controller.signal,
      onError(error) {
        if (!controller.signal.aborted) report(error);
      },
    });
    const { hoisted, page, rest } = splitShell((await html.read()) ?? '');
    const state = `<script type="application/json" id="${STATE_ID}"${nonceAttribute(nonce)}>${encode(isWhole ? engine.store.getState() : shellState, 'state')}</script>`;
    const shell = [
      withNonce(withoutOverridden(template.head, hoisted), nonce),
      hoisted,
      state,
      values.take(),
      withNonce(template.beforePage, nonce),
      page,
      withNonce(template.afterPage, nonce),
      rest,
    ];

    const pieces = afterShell(html, values);
    const encoder = new TextEncoder();
    let isCancelled = false;
    const body = new ReadableStream<Uint8Array>(
      {
        start: (stream) => stream.enqueue(encoder.encode(shell.join(''))),
        async pull(stream) {
          const next = await pieces.next();
          if (isCancelled) return;
          stream.enqueue(encoder.encode(next.done ? template.end : next.value));
          if (!next.done) return;
          stream.close();
          stop();
        },
        cancel() {
          isCancelled = true;
          stop();
        },
      },
      // Nothing is rendered to text before the reader asks for it.
      { highWaterMark: 0 },
    );
    return { ...said, body };
  } catch (error) {
    stop();
    throw error;
  }
}
