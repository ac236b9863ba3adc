// An answer does not say whose cookie it was asked with. So whatever hints at another visitor reloads the loaders that
// have an `identity`, and while one of those is reloading, for any reason, the answers of all others wait for it.
import { isGuard, isIdentity } from '../../loaders/loader';
import { INVALIDATE } from '../../state/actions';
import type { Invalidation } from '../../state/actions';
import { isUnauthorized } from '../../state/loadError';
import { isRedirect } from '../../url/redirect';
import { findLoad } from '../loads';
import type { Answer, Load } from '../loads';
import {
  advanceSoon,
  cachedEntry,
  hasLoadedSince,
  isPending,
  isStale,
  isVisible,
  isWaiting,
  locksOf,
  reloadableTasks,
  restart,
  setDoorkeeper,
  waitersOf,
  withNeeds,
} from '../run';
import type { Doorkeeper, Task } from '../run';
import { atEndOfTick, catchUp, currentSlice, privateState, waitUntil } from '../store';
import type { Engine } from '../store';
import { addIdentity, expectEcho, identitiesOf, knownAnswerOf, learn, NOBODY } from './identity';
import type { Identity } from './identity';
import { isRevisited, openLine } from './tabs';
import type { Line } from './tabs';

function invalidate(engine: Engine, payload: Invalidation): void {
  engine.store.dispatch({ type: INVALIDATE, payload });
  catchUp(engine);
}

/** Reloads the loaders that have said who the visitor is. */
export function doubtVisitor(engine: Engine): void {
  for (const key of identitiesOf(engine).keys()) invalidate(engine, { key });
}

/** For a refusal, which is no surprise to a visitor who is signed out. */
export function doubtSignedInVisitor(engine: Engine): void {
  const isSignedIn = (identity: Identity): boolean => (knownAnswerOf(engine, identity) ?? NOBODY) !== NOBODY;
  if ([...identitiesOf(engine).values()].some(isSignedIn)) doubtVisitor(engine);
}

/** The tasks that can tell whether the visitor is still the same. */
const witnessesOf = (engine: Engine): Task[] =>
  reloadableTasks(engine).filter(({ loader }) => {
    const identity = isIdentity(loader) && identitiesOf(engine).get(loader.key);
    return identity && knownAnswerOf(engine, identity) !== undefined;
  });

/** Whether a witness cannot start before `task` has its answer. */
function comesBefore(task: Task, witness: Task): boolean {
  const earlier = isWaiting(witness) ? [witness, ...witness.run.guards.slice(0, witness.gate)] : [];
  return earlier.flatMap(withNeeds).some(({ id }) => id === task.id);
}

/** A page that is still loading, or is being left, would not reload it by itself. */
function hurry(witness: Task): void {
  if (isPending(witness) || locksOf(witness.run.engine)?.delays(witness)) return;
  for (const task of withNeeds(witness).filter(isStale)) restart(task);
  advanceSoon(witness.run);
}

/** Whether an answer may be stored. If not, it sees to it that the witnesses load. One that was asked later is enough. */
function clear(task: Task, { ask }: Load): boolean {
  const awaited = witnessesOf(task.run.engine).filter(
    (witness) => (isPending(witness) || isStale(witness)) && !hasLoadedSince(witness, ask.at),
  );
  if (awaited.some((witness) => comesBefore(task, witness))) return true;
  awaited.forEach(hurry);
  return !awaited.length;
}

const isRedirected = (answer: Answer): boolean =>
  ('value' in answer && isRedirect(answer.value)) || ('cause' in answer && isRedirect(answer.cause));

const isTurnedAway = (answer: Answer): boolean => 'cause' in answer && isUnauthorized(answer.cause);

/** Those whose last answer was a refusal. Another is no news, and a loader that needs a witness would reload for ever. */
const refused = /* @__PURE__ */ new WeakSet<Task>();

/** Whether the answer suggests that a visitor who was signed in no longer is. */
function raisesDoubt(task: Task, answer: Answer): boolean {
  const { run } = task;
  // A guard that needs a witness has gone by what that said.
  const hasOwnEvidence = isGuard(task.loader) && !withNeeds(task).some(({ loader }) => isIdentity(loader));
  const isRefusal = isTurnedAway(answer) || (hasOwnEvidence && isRedirected(answer));
  const wasRefused = refused.delete(task);
  if (isRefusal) refused.add(task);
  if (!isRefusal || wasRefused || !waitersOf(task).concat(task).some(isVisible)) return false;

  const isJustAsked = (witness: Task): boolean =>
    !run.outcome && (!!run.rules.formerValueOf || (cachedEntry(witness)?.loaded ?? 0) > run.clockAtStart);
  return !witnessesOf(run.engine).some(isJustAsked);
}

const admit: Doorkeeper['admit'] = (task, load, answer, store) => {
  const { engine } = task.run;
  const isOfNoConcern = !identitiesOf(engine).size || task.isCode || findLoad(engine, load.id) !== load;
  if (isOfNoConcern) return store();

  const identity = identitiesOf(engine).get(task.key ?? '');
  if (identity) {
    const saysNobody = isTurnedAway(answer) || isRedirected(answer);
    if (!saysNobody || !learn(engine, identity, NOBODY, currentSlice(engine))) store();
    return;
  }
  if (raisesDoubt(task, answer)) doubtSignedInVisitor(engine);
  // @mutant wait-for-witness
  const mustWait = !clear(task, load);
  if (mustWait) void waitUntil(engine, () => clear(task, load)).then(store);
  else store();
};

function onMessage(engine: Engine, key: unknown): void {
  const identity = identitiesOf(engine).get(String(key));
  if (!identity) return;
  expectEcho(identity);
  // With nothing on screen to ask, no value can be trusted.
  const canAsk = reloadableTasks(engine).some((task) => task.key === key);
  invalidate(engine, canAsk ? { key: identity.loader.key } : {});
}

const watchOf = /* @__PURE__ */ privateState<Engine, { hosts: number; line?: Line }>(() => ({ hosts: 0 }));

/** For a host that starts. The line to the other tabs is open from the first use of an `identity` until every result has been called. */
export function watchVisitor(engine: Engine): () => void {
  const watch = watchOf(engine);
  const onClaim = ({ loader }: Task): void => {
    if (!isIdentity(loader) || !watch.hosts) return;
    const isFirst = !identitiesOf(engine).has(loader.key);
    watch.line ??= openLine(
      (key) => onMessage(engine, key),
      () => doubtVisitor(engine),
    );
    addIdentity(engine, loader, () => watch.line?.announce(loader.key));
    const mayBeFromCache = isFirst && isRevisited() && witnessesOf(engine).length > 0;
    if (mayBeFromCache) atEndOfTick(engine, () => doubtVisitor(engine));
  };
  watch.hosts++;
  setDoorkeeper(engine, { onClaim, admit });
  return () => {
    watch.hosts--;
    if (watch.hosts) return;
    watch.line?.close();
    watch.line = undefined;
  };
}
