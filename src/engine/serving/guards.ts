import { advance, openRun, planPage, releaseRun } from '../run';
import type { Destination, Run } from '../run';
import { engineOf } from '../store';
import type { ResponseDraft } from './responseDraft';
import { beginRequest, PAGE_RULES } from './serve';
import type { ServerOptions, Serving } from './serve';

/**
 * Runs the guards of `destination` with their needs, and no other loader. It resolves once they have passed or one
 * has refused, and rejects for wrong wiring or if the visitor leaves. Give the result to `serve` as `guarded`.
 */
export function runGuards(
  options: ServerOptions<readonly unknown[]>,
  destination: Destination,
  serving: Serving & { draft: ResponseDraft },
): Promise<Run> {
  return new Promise((resolve, reject) => {
    const { store, signal } = options;
    const scope = beginRequest(options, destination, serving.draft, serving);
    const stop = (): void => {
      signal?.removeEventListener('abort', onAbort);
      releaseRun(run);
    };
    const onCrash = (error: unknown): void => {
      stop();
      reject(error);
    };
    const onAbort = (): void => onCrash(signal?.reason);
    const onEnd = (): void => {
      stop();
      resolve(run);
    };
    const rules = { ...PAGE_RULES, admits: () => false, onReady: onEnd, onRedirect: onEnd, onCrash };
    const run = planPage(engineOf(store), scope, rules, destination);
    openRun(run);
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
    advance(run);
  });
}
