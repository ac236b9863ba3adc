import React from 'react';
import type { ReactNode } from 'react';
import ReactDOM from 'react-dom';
import { isPending } from '../engine/engine';
import { createOwner, dropOwned, ownEntry } from '../engine/owner';
import { releaseRun } from '../engine/run';
import type { Run } from '../engine/types';
import { ServerContext } from '../react/contexts';
import type { ServerRender } from '../react/contexts';
import { cacheOf, entryOf } from '../state/slice';
import { startDeadline } from './deadline';
import { createBody, rootTag } from './documentBody';
import { LeftToBrowser } from './failures';
import { renderStream } from './renderStream';
import type { RenderOptions } from './renderStream';
import type { Template } from './template';
import { createValueStream } from './valueStream';

interface DocumentOptions extends Omit<RenderOptions, 'onError'> {
  template: Template;
  renderTimeout: number;
  /** Gives JSON. `name` begins the paths in its errors. */
  encode: (value: unknown, name: string) => string;
  report: (error: unknown, key?: string) => void;
}

export interface RenderedDocument {
  /** What `<Status>` or `<Redirect>` said in the shell. */
  status?: number;
  redirect?: string;
  body: ReadableStream<Uint8Array>;
}

/**
 * Renders a page whose blocking loaders have settled. The run is released when the body ends or is cancelled,
 * or when `renderTimeout` is over.
 */
export async function renderDocument(
  run: Run,
  { template, renderTimeout, nonce, stylesNeedNonce, isWhole, signal, encode, report }: DocumentOptions,
  createApp: () => ReactNode,
): Promise<RenderedDocument> {
  const { engine } = run;
  const owner = createOwner(engine, run.scope);
  const controller = new AbortController();
  const stop = (): void => {
    clearDeadline();
    signal.removeEventListener('abort', stop);
    controller.abort();
    dropOwned(owner);
    releaseRun(run);
  };
  const clearDeadline = startDeadline(`the render of ${run.location.pathname}`, renderTimeout, (error) => {
    report(error);
    controller.abort(error);
    stop();
  });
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
      throw new LeftToBrowser(task?.key, failure);
    },
    setStatus(status, redirect) {
      if (!said.redirect) Object.assign(said, { status, redirect });
    },
  };

  try {
    signal.throwIfAborted();
    const element = (
      <ServerContext.Provider value={server}>
        {React.createElement(rootTag(), null, createApp())}
      </ServerContext.Provider>
    );
    const html = await renderStream(element, {
      nonce,
      stylesNeedNonce,
      isWhole,
      signal: controller.signal,
      onError(error) {
        if (!controller.signal.aborted) report(error);
      },
    });
    // From then on only the reader takes time, and a body that nobody reads must leave no timer.
    void html.rendered.then(values.settled).then(clearDeadline);
    const shell = (await html.read()) ?? '';
    const state = encode(isWhole ? engine.store.getState() : shellState, 'state');
    return { ...said, body: createBody({ template, nonce, shell, state, html, values }, stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
