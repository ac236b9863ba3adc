// An answer does not say whose cookie it was asked with. So whatever hints at another visitor reloads the loaders that
// have an `identity`, and while one of those is reloading, for any reason, the answers of all others wait for it.
import { isGuard, isIdentity } from '../../loaders/loader';
import { isUnauthorized } from '../../state/loadError';
import { isRedirect } from '../../url/redirect';
import { findLoad } from '../loads';
import type { Answer } from '../loads';
import {
  advanceSoon,
  cachedEntry,
  hasLoadedSince,
  isExcluded,
  isPending,
  isStale,
  isVisible,
  isWaiting,
  reloadableTasks,
  restart,
  waitersOf,
  withNeeds,
} from '../run';
import type { Doorkeeper, Task } from '../run';
import { currentVisitor, invalidateNow, nextMoment, privateState, waitUntil } from '../store';
import type { Engine, Visitor } from '../store';
import { identitiesOf, isSignedIn, knownAnswerOf, learnNobody } from './identity';

/** Reloads the loaders that have said who the visitor is. */
export function doubtVisitor(engine: Engine): void {
  for (const key of identitiesOf(engine).keys()) invalidateNow(engine, { key });
}

/** For a refusal, which is no surprise to a visitor who is signed out. */
export function doubtSignedInVisitor(engine: Engine): void {
  if (isSignedIn(engine)) doubtVisitor(engine);
}

export function hasAnswered({ run, key = '' }: Task): boolean {
  const identity = identitiesOf(run.engine).get(key);
  return !!identity && knownAnswerOf(run.engine, identity) !== undefined;
}

/** The tasks that can tell whether the visitor is still the same. A first load holds nothing up, unless it is in doubt itself. */
export const witnessesOf = (engine: Engine): Task[] =>
  reloadableTasks(engine).filter(
    (task) => isIdentity(task.loader) && !isExcluded(task) && (hasAnswered(task) || isStale(task)),
  );

const isInDoubt = (witness: Task): boolean => isPending(witness) || isStale(witness);

/** Resolves once the witnesses have answered any doubt that there is now. */
export function whenVisitorIsKnown(engine: Engine): Promise<void> {
  const since = nextMoment(engine);
  return waitUntil(engine, () =>
    witnessesOf(engine).every((each) => !isInDoubt(each) || hasLoadedSince(each, since)),
  );
}

/** Whether a witness cannot start before `task` has its answer. */
function comesBefore(task: Task, witness: Task): boolean {
  const earlier = isWaiting(witness) ? [witness, ...witness.run.guards.slice(0, witness.gate)] : [];
  return earlier.flatMap(withNeeds).some(({ id }) => id === task.id);
}

/** It would not reload by itself on a page that is still loading or is being left, nor while a write has edited it. */
function hurry(witness: Task): void {
  if (isPending(witness)) return;
  for (const task of withNeeds(witness).filter(isStale)) restart(task);
  advanceSoon(witness.run);
}

/**
 * Whether an answer may be stored. If not, it sees to it that the witnesses load. One that was asked after the answer
 * came is enough, even if it is in doubt again. The load's own start would not do, since it may make several requests.
 */
function clear(task: Task, answeredAt: number): boolean {
  const awaited = witnessesOf(task.run.engine).filter(
    (witness) => isInDoubt(witness) && !hasLoadedSince(witness, answeredAt),
  );
  if (awaited.some((witness) => comesBefore(task, witness))) return true;
  awaited.forEach(hurry);
  return !awaited.length;
}

const isRedirected = (answer: Answer): boolean =>
  ('value' in answer && isRedirect(answer.value)) || ('cause' in answer && isRedirect(answer.cause));

const isTurnedAway = (answer: Answer): boolean => 'cause' in answer && isUnauthorized(answer.cause);

const refusedIn = /* @__PURE__ */ privateState<Engine, { visitor?: Visitor; ids: Set<string> }>(() => ({
  ids: new Set(),
}));

/** Notes a task's answer. A second refusal in a row is no news, and the witness's reload may be what has asked for it. */
function isFirstRefusal({ run: { engine }, id }: Task, isRefusal: boolean): boolean {
  const refused = refusedIn(engine);
  if (refused.visitor !== currentVisitor(engine)) refused.ids.clear();
  refused.visitor = currentVisitor(engine);
  const wasRefused = refused.ids.delete(id);
  if (isRefusal) refused.ids.add(id);
  return isRefusal && !wasRefused;
}

/** Whether the answer suggests that a visitor who was signed in no longer is. */
function raisesDoubt(task: Task, answer: Answer): boolean {
  const { run } = task;
  // A guard that needs a witness has gone by what that said.
  const hasOwnEvidence = isGuard(task.loader) && !withNeeds(task).some(({ loader }) => isIdentity(loader));
  const isRefusal = isTurnedAway(answer) || (hasOwnEvidence && isRedirected(answer));
  const isSeen = waitersOf(task).concat(task).some(isVisible);
  if (!isSeen || !isFirstRefusal(task, isRefusal)) return false;

  const isJustAsked = (witness: Task): boolean =>
    !run.outcome && (!!run.rules.formerValueOf || (cachedEntry(witness)?.loaded ?? 0) > run.clockAtStart);
  return !witnessesOf(run.engine).some(isJustAsked);
}

export const admit: Doorkeeper['admit'] = (task, load, answer, store) => {
  const { engine } = task.run;
  const isOfNoConcern = !identitiesOf(engine).size || task.isCode || findLoad(engine, load.id) !== load;
  if (isOfNoConcern) return store();

  const identity = identitiesOf(engine).get(task.key ?? '');
  if (identity) {
    const saysNobody = isTurnedAway(answer) || isRedirected(answer);
    if (!saysNobody || !learnNobody(engine, identity)) store();
    return;
  }
  if (raisesDoubt(task, answer)) {
    // A witness behind this refusal will never be asked.
    const shutOut = witnessesOf(engine).find((witness) => comesBefore(task, witness));
    const silenced = identitiesOf(engine).get(shutOut?.key ?? '');
    if (silenced && learnNobody(engine, silenced)) return;
    doubtSignedInVisitor(engine);
  }
  const answeredAt = nextMoment(engine);
  // @mutant wait-for-witness
  const mustWait = !clear(task, answeredAt);
  if (mustWait) void waitUntil(engine, () => clear(task, answeredAt)).then(store);
  else store();
};
