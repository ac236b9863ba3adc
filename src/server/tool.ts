// The line to redux-ahead/vite, for a request that its development server or its pre-rendering has made.
// It is a global because the app's server may have another copy of this package, and may wrap the request.
import type { Run } from '../engine/run';

export interface Tool {
  /** Nothing is to be streamed, whatever the app's `isCrawler` says. */
  wantsWholePage?: boolean;
  /** Hears every failure with a 5xx status, whether or not the page outlives it. */
  onFailure?(error: unknown): void;
  /** Hears an error that leaves no page to show, or a route without its code. */
  onFatal?(error: unknown): void;
  /** Stands in for `assets`: the CSS of a page with these lazy modules, each piece with Vite's id for it. */
  findStyles?(modules: string[]): Promise<{ id: string; css: string }[]>;
}

export const TOOL = 'redux-ahead.tool';
/** Two more globals, which lazyModules.ts explains. */
export const IMPORT_HOOK = 'redux-ahead.imports';
export const IMPORT_MARKS = 'redux-ahead.marks';

/** To be called as a request begins. */
export const currentTool = (): Tool | undefined =>
  (Reflect.get(globalThis, Symbol.for(TOOL)) as (() => Tool | undefined) | undefined)?.();

export function reportMissingCode(tool: Tool, run: Run): void {
  for (const { isCode, stage } of run.tasks) {
    if (isCode && stage.status === 'failed') tool.onFatal?.(stage.cause);
  }
}
