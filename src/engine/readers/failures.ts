// When a reader that meets a failure throws it, and when it loads again.
//
// It loads again if a boundary has shown that failure and is being reset. But React also renders a reader again for
// reasons of its own, for as long as a transition or a suspended sibling keeps the boundary off the screen. Nothing
// tells the two apart at that moment. So after a throw, this makes React go over whatever it has not committed: a
// reader that throws again is still hidden. A wrong verdict costs one more call, or one more reset.
import { now } from '../../state/time';
import {
  askForCheckpoint,
  countInputs,
  isBeforeCheckpoint,
  isRenderingUrgently,
  renderUrgently,
  whenCommitted,
} from '../host';
import type { Host } from '../host';
import type { Page } from '../navigation';
import { hasFailed, whenSettled } from '../run';
import type { Task } from '../run';
import { privateState } from '../store';
import type { Place } from './read';

/** One failure of a task, and what its readers have done with it. */
interface Failure {
  readonly stage: Task['stage'];
  /** A reader was suspended on it. */
  readonly wasAwaited: boolean;
  verdict: 'unknown' | 'hidden' | 'shown';
  isJudging: boolean;
  /** When the verdict was given, and how many loads had ended when it was asked for. */
  judgedAt: number;
  ends: number;
  /** An urgent render has come to a reader, so another would too. Older releases of React let none into a fallback. */
  isInReach: boolean;
  /**
   * It came to the server's page with no reader waiting. An urgent render would make React give up on the boundaries
   * that have yet to hydrate, and any other would drop a commit that React is holding back. So React is not asked.
   */
  isUnasked: boolean;
  throws: number;
  /** The time, and the count of inputs, at the last throw. */
  thrownAt: number;
  inputs: number;
}

/** `unprompted` counts the retries in a row that no input of the visitor's came before. */
const historyOf = /* @__PURE__ */ privateState<Task, { failure?: Failure; unprompted: number }>(() => ({
  unprompted: 0,
}));

function failureOf(task: Task, wasAwaited = false): Failure {
  const history = historyOf(task);
  const { stage } = task;
  if (history.failure?.stage !== stage) {
    const counts = { judgedAt: 0, ends: 0, throws: 0, thrownAt: 0, inputs: 0 };
    history.failure = {
      stage,
      wasAwaited,
      verdict: 'unknown',
      isJudging: false,
      isInReach: false,
      isUnasked: false,
      ...counts,
    };
  }
  return history.failure;
}

/** What is suspended under one host. */
interface Suspense {
  /** The loads that readers wait for. */
  waits: Set<Task>;
  /** The failures that readers have waited for, and that may be hidden behind those loads. */
  unshown: Set<Failure>;
  /** How many of those loads have ended. */
  ends: number;
  /** The count of inputs when React last had cause to render a suspended tree. None of those stands for a reset. */
  spentInputs: number;
}

const suspenseOf = /* @__PURE__ */ privateState<Host, Suspense>(() => ({
  waits: new Set(),
  unshown: new Set(),
  ends: 0,
  spentInputs: 0,
}));

/** After this many retries that the visitor did not ask for, each needs a pause, in milliseconds, since the last throw. */
const MAX_UNPROMPTED = 3;
const PAUSE = 1000;

const mayHydrate = (page: Page): boolean => page.visit.arrival === 'resume';

function onLoadEnd({ host, page }: Place, task: Task): void {
  const suspense = suspenseOf(host);
  suspense.waits.delete(task);
  suspense.ends++;
  suspense.spentInputs = countInputs();
  if (hasFailed(task)) suspense.unshown.add(failureOf(task, true));
  const mayThrow = suspense.unshown.size > 0 || (!mayHydrate(page) && page.run.tasks.some(hasFailed));
  if (!suspense.waits.size) suspense.unshown.clear();
  if (!mayThrow) return;
  // At once, so that the render which throws is not cut into slices, and its commit is not held back.
  renderUrgently(host);
  askForCheckpoint(host);
}

/** For a reader that suspends. It resolves when the load has ended. */
export function suspendOn(place: Place, task: Task): Promise<void> {
  const suspense = suspenseOf(place.host);
  if (suspense.waits.has(task)) suspense.spentInputs = countInputs();
  else void whenSettled(task).then(() => onLoadEnd(place, task));
  suspense.waits.add(task);
  return whenSettled(task);
}

/** Whether React comes to a reader again, twice over. The first time may be what commits its boundary. */
async function isStillRendered(host: Host, failure: Failure): Promise<boolean> {
  for (let round = 0; round < 2; round++) {
    const { throws } = failure;
    renderUrgently(host);
    askForCheckpoint(host);
    await whenCommitted(host);
    if (failure.throws === throws) return false;
  }
  return true;
}

async function judge(host: Host, failure: Failure): Promise<void> {
  const suspense = suspenseOf(host);
  // What comes after the checkpoint is the retry of a Suspense boundary. React may hold that commit back, and would
  // drop it for any update of ours. The reader would then be taken for shown, unless a sibling is still loading.
  const isRetry = failure.wasAwaited && !isBeforeCheckpoint(host);
  failure.isJudging = true;
  failure.ends = suspense.ends;
  await whenCommitted(host);
  const mayAsk = !isRetry || failure.isInReach || failure.verdict === 'hidden' || suspense.waits.size > 0;
  const isHidden = mayAsk && !failure.isUnasked && (await isStillRendered(host, failure));

  const mayBeBehindSibling = !failure.isInReach && suspense.waits.size > 0;
  failure.verdict = isHidden ? 'hidden' : mayBeBehindSibling ? 'unknown' : 'shown';
  failure.judgedAt = now();
  failure.isJudging = false;
  if (failure.verdict === 'shown') suspense.unshown.delete(failure);
  else if (failure.wasAwaited && suspense.waits.size) suspense.unshown.add(failure);
  // A load that has ended meanwhile may have let the boundary show.
  if (isHidden && failure.ends !== suspense.ends) await judge(host, failure);
}

/** A reader is about to throw the task's failure. */
export function noteThrow({ host, page }: Place, task: Task): void {
  const failure = failureOf(task);
  failure.throws++;
  failure.thrownAt = now();
  failure.inputs = countInputs();
  failure.isInReach ||= isRenderingUrgently(host);
  failure.isUnasked = mayHydrate(page) && !failure.wasAwaited && !failure.isInReach;

  // React goes over a hidden tree again after each update, so a verdict on those renders would ask for more for ever.
  const isEcho = failure.thrownAt - failure.judgedAt < PAUSE && failure.ends === suspenseOf(host).ends;
  if (!failure.isJudging && !isEcho) void judge(host, failure);
}

/** Whether a reader that meets the task's failure is to load again. It counts that retry. */
export function takeRetry(host: Host, task: Task): boolean {
  const history = historyOf(task);
  const { throws, thrownAt, inputs, verdict, isJudging, judgedAt, isUnasked } = failureOf(task);
  const { waits, spentInputs } = suspenseOf(host);
  const isStillHidden = (verdict === 'hidden' || isJudging) && waits.size > 0;
  if (!throws || isStillHidden) return false;

  if (countInputs() > Math.max(inputs, verdict === 'shown' ? 0 : spentInputs)) {
    history.unprompted = 0;
    return true;
  }
  const mayBeHeldBack = isUnasked && now() - judgedAt < PAUSE;
  const isTooSoon = mayBeHeldBack || (history.unprompted >= MAX_UNPROMPTED && now() - thrownAt < PAUSE);
  if (verdict !== 'shown' || isJudging || isTooSoon) return false;
  history.unprompted++;
  return true;
}
