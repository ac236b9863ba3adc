// What a suspending reader throws in the browser while it has no value.
import { loadFailures } from '../../loaders/hotClient';
import { renderUrgently, startEarly } from '../host';
import { isUncommitted, noteFailureShown } from '../navigation';
import { hasFailed, isPending, isReleased, isStopped, whenSettled } from '../run';
import type { Task } from '../run';
import { ownEntry } from './ownedLoads';
import type { EntryPlace } from './place';
import { retry } from './reload';

/** The failure of each task that a boundary has shown. The next reader to meet it tries again. */
const shownFailures = /* @__PURE__ */ new WeakMap<Task, Task['stage']>();

/** For a reader whose page is about to be replaced. */
const forever = (): Promise<never> => new Promise(() => {});

/**
 * React renders a component that throws more than once before it shows the boundary, and a retry from
 * the boundary looks the same from here. So a failure counts as shown once its render is over, and
 * `waitFor` sees to it that this render is synchronous.
 */
function markShown(task: Task, entry: EntryPlace): void {
  const mark = (): void => {
    if (isUncommitted(entry.page)) setTimeout(mark, 50);
    else if (hasFailed(task)) {
      shownFailures.set(task, task.stage);
      if (entry.declared) noteFailureShown(entry.page.visit, task);
    }
  };
  void Promise.resolve().then(mark);
}

function waitFor(task: Task, entry: EntryPlace): Promise<void> {
  // One urgent render serves all who wait.
  if (!task.untilSettled) void whenSettled(task).then(() => hasFailed(task) && renderUrgently(entry.host));
  startEarly(entry.host);
  // An aborted load is worth a render only to a reader that is still there and can ask again.
  return whenSettled(task).then(() =>
    isPending(task) && (entry.declared || !entry.host.isStarted) ? forever() : undefined,
  );
}

/** A promise to wait for, or the failure. */
export function obstacleOf(entry: EntryPlace): unknown {
  if (isReleased(entry.page.run)) return forever();
  const task = entry.declared ?? ownEntry(entry);
  const { stage } = task;

  if (stage.status === 'skipped') {
    return new Error(
      `redux-ahead: "${entry.key}" is behind a guard that refused. Read it below the guard, or with useLoader.`,
    );
  }
  if (stage.status === 'failed' && (shownFailures.get(task) !== stage || isStopped(task.run))) {
    markShown(task, entry);
    const { error = {} } = stage;
    // An uncaught plain object tells a console nothing.
    const thrown =
      error && typeof error === 'object' ? Object.assign(new Error(`"${entry.key}" failed`), error) : error;
    if (process.env.NODE_ENV !== 'production' && thrown instanceof Error) loadFailures.add(thrown);
    return thrown;
  }
  if (isStopped(task.run) || stage.status === 'redirected') return forever();
  // Either a boundary is trying again, or `clearKey` took the value.
  if (!isPending(task)) retry(task);
  return waitFor(task, entry);
}
