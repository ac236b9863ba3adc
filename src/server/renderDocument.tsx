import React from 'react';
import type { ReactNode } from 'react';
import ReactDOM from 'react-dom';
import { isExcluded, isPending, releaseRun } from '../engine/run';
import type { Run, Task } from '../engine/run';
import { createComponentLoads, recordPost } from '../engine/serving';
import { currentSlice } from '../engine/store';
import { ServerContext } from '../react/contexts';
import { hoistsTags } from '../react/headTags';
import { createSelectorScope } from '../react/readServerState';
import { cacheOf, entryOf } from '../state/slice';
import type { FailedPost } from '../state/types';
import { fieldsOf } from '../state/values';
import { createBody, rootTag } from './documentBody';
import { LeftToBrowser, startDeadline } from './failures';
import { markOf } from './headTags';
import { watchPost } from './putBack';
import { createHalt, renderStream } from './renderStream';
import type { HtmlReader, RenderOptions } from './renderStream';
import { createServerRender } from './serverRender';
import type { Template } from './template';
import { createSelectorView, createValueStream } from './valueStream';

interface DocumentOptions extends Omit<RenderOptions, 'onError' | 'onHalt'> {
  /** The request's. */
  signal: AbortSignal;
  template: Template;
  /** It is called after the shell, whose render shows what some `React.lazy` components import. */
  findAssetTags: (() => Promise<string>) | undefined;
  renderTimeout: number;
  /** Gives JSON. `name` begins the paths in its errors. */
  encode: (value: unknown, name: string) => string;
  report: (error: unknown, key?: string) => void;
  /** For its form to show. Such a page must be `isWhole`. */
  failedPost: FailedPost | undefined;
  routerData: unknown;
}

export interface RenderedDocument {
  /** What `<Status>` or `<Redirect>` said in the shell. */
  status?: number;
  redirect?: string;
  body: ReadableStream<Uint8Array>;
}

/** Why a render stops when its response has ended. There is one for all, since most have nothing left to stop by then. */
const ENDED = /* @__PURE__ */ new Error('The response has ended.');

function leaveToBrowser(task?: Task): never {
  const failure = task?.stage.status === 'failed' ? task.stage : undefined;
  // From React 19.3, the browser takes over a boundary without logging an error.
  const { browser }: Partial<typeof ReactDOM> = ReactDOM;
  // eslint-disable-next-line react-hooks/rules-of-hooks -- hooks call this while they render
  if (browser && !failure) React.use(browser());
  throw new LeftToBrowser(task?.key, failure);
}

async function readAll(html: HtmlReader): Promise<string> {
  let text = '';
  for (let piece = await html.read(); piece !== undefined; piece = await html.read()) text += piece;
  return text;
}

// @mutant render
/**
 * Renders a page whose blocking loaders have settled. The run is released when the body ends or is cancelled,
 * or when `renderTimeout` is over.
 */
export async function renderDocument(
  run: Run,
  options: DocumentOptions,
  createApp: () => ReactNode,
): Promise<RenderedDocument> {
  const { template, renderTimeout, nonce, stylesNeedNonce, isWhole, signal, encode, report } = options;
  const { engine } = run;
  // A crash stops its run, which leaves its readers to the browser.
  const loads = createComponentLoads(() => {});
  const { isHalted, halt, onHalt } = createHalt();
  const stop = (): void => {
    clearDeadline();
    signal.removeEventListener('abort', stop);
    halt(signal.aborted ? signal.reason : ENDED);
    loads.release();
    releaseRun(run);
  };
  const clearDeadline = startDeadline(`the render of ${run.location.pathname}`, renderTimeout, (error) => {
    report(error);
    halt(error);
    stop();
  });
  signal.addEventListener('abort', stop);

  // The browser hydrates from the state as it is now. Whatever settles from here on is streamed.
  const shellState: unknown = engine.store.getState();
  const shellSlice = currentSlice(engine);
  const selectors = createSelectorView(shellSlice);
  const values = createValueStream(encode, nonce, report, selectors);
  const shellCache = cacheOf(shellSlice);
  const left = Object.entries(shellCache.server?.unfinished ?? {}).flatMap(([id, { status }]) =>
    status === 'left' ? id : [],
  );
  const isStreamed = (task: Task): boolean => !isExcluded(task) && left.includes(task.id);
  const isMissingFromShell = (task: Task): boolean =>
    isPending(task) && !!task.entry && !entryOf(shellCache, task.entry)?.loaded;
  if (!isWhole) run.tasks.filter(isStreamed).forEach(values.follow);

  const watched = options.failedPost && watchPost(options.failedPost);
  let verdict: Omit<RenderedDocument, 'body'> = {};
  const server = createServerRender({
    shell: isWhole ? undefined : shellSlice,
    // An Immutable store is a copy of the state that was sent, and gets no streamed values.
    selectorScope:
      isWhole || fieldsOf(shellState).reduxAsyncConnect !== shellSlice
        ? undefined
        : createSelectorScope(selectors.read),
    isWhole,
    post: watched?.post,
    load(entry) {
      if (isHalted()) leaveToBrowser();
      const task = loads.load(entry.page.run, run.scope, entry);
      if (!isWhole) task.run.tasks.filter(isMissingFromShell).forEach(values.follow);
      return task;
    },
    leaveToBrowser,
    markOf: hoistsTags() ? markOf : () => null,
    setStatus(status, redirect) {
      if (!verdict.redirect) verdict = { status, redirect };
    },
  });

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
      onHalt,
      onError(error) {
        if (!isHalted()) report(error);
      },
    });
    let isRendered = false;
    void html.rendered.then(() => (isRendered = true));
    // From then on only the reader takes time, and a body that nobody reads must leave no timer.
    void html.rendered.then(values.settled).then(clearDeadline);
    const shell = watched ? await readAll(html) : ((await html.read()) ?? '');
    const assetTags = options.findAssetTags ? await options.findAssetTags() : '';
    if (watched) recordPost(engine, watched.shownIn(shell));
    const state = encode(isWhole ? engine.store.getState() : shellState, 'state');
    const hasMore = !isRendered || values.isAwaiting();
    const routerData = options.routerData ? encode(options.routerData, 'router') : undefined;
    const parts = { template, nonce, assetTags, shell, state, routerData, html, values, hasMore };
    return { ...verdict, body: createBody(parts, stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
