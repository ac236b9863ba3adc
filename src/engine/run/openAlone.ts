import { openRun } from './lifecycle';
import { settleOutcome } from './outcome';
import { cachedEntry } from './registry';
import { advanceSoon } from './scheduler';
import { settle } from './settle';
import type { Run, Task } from './types';

/**
 * Opens a run that no page waits for, such as one from `planLoader`. It begins at the end of the tick, so a
 * render may call this. A task that `keepsFailure` takes its entry's failure rather than load again.
 */
export function openAlone(run: Run, keepsFailure: (task: Task) => boolean): void {
  settleOutcome(run);
  openRun(run);
  for (const task of run.tasks) {
    const failure = cachedEntry(task)?.failure;
    if (failure && keepsFailure(task)) {
      settle(task, { status: 'failed', cause: failure.error, error: failure.error });
    }
  }
  advanceSoon(run);
}
