// What each loader with an `identity` has last answered, and the reset that follows another answer.
import type { DefinedLoader } from '../../loaders/loader';
import { RESET } from '../../state/actions';
import { isEqual } from '../../state/compare';
import { isUnauthorized } from '../../state/loadError';
import { allEntries, cacheOf, valueOf } from '../../state/slice';
import type { Entry, EntryInfo, LoadersState } from '../../state/types';
import { stampArrival } from '../cache';
import { locksOf } from '../run';
import { catchUp, currentSlice, currentVisitor, privateState } from '../store';
import type { Engine, Visitor } from '../store';

const NOBODY = null;

interface IdentityRecord {
  readonly loader: DefinedLoader;
  /** Tells the other tabs that its answer has changed. */
  readonly announce: () => void;
  last?: { readonly answer: unknown; readonly visitor: Visitor };
  /** A visitor whose values were asked for without its word on who that is. Its first answer then counts as a change. */
  unnamed?: Visitor;
  /** Its last answer other than nobody. */
  lastName?: unknown;
  /** Another tab has asked for its reload. What that finds is not announced, or two tabs could wake each other for ever. */
  isEcho?: boolean;
}

type Identity = Readonly<IdentityRecord>;

/** The visitor who has just been replaced. */
export interface Former {
  /** The last state that had nothing of the next one's. */
  readonly slice: Readonly<LoadersState>;
  /** Absent if they were nobody. */
  readonly person: object | undefined;
}

interface Register {
  /** By key, those that a run has used. */
  readonly identities: Map<string, IdentityRecord>;
  /** The state in which nothing was left to learn. */
  reviewed?: LoadersState;
  changes: number;
  /** Present during the reset for a new visitor. */
  former?: Former;
  person?: { readonly token: object; readonly visitor: Visitor };
}

const registerOf = /* @__PURE__ */ privateState<Engine, Register>(() => ({
  identities: new Map(),
  changes: 0,
}));

export const identitiesOf = (engine: Engine): ReadonlyMap<string, Identity> => registerOf(engine).identities;

/** How often the visitor has changed. `resetLoaders()` does not count. */
export const countVisitors = (engine: Engine): number => registerOf(engine).changes;

/** For those who hear of a reset. It gives nothing unless that is for a new visitor. */
export const formerVisitorOf = (engine: Engine): Former | undefined => registerOf(engine).former;

/** Stands for one person. Unlike a visitor, it outlasts the end of their session and their signing in again. */
export function currentPerson(engine: Engine): object {
  const register = registerOf(engine);
  const { person, former } = register;
  const visitor = currentVisitor(engine);
  const isSame = !!person && (person.visitor === visitor || !!former);
  register.person = { token: isSame ? person.token : {}, visitor };
  return register.person.token;
}

/** Who the values in the cache belong to, as far as this loader has said. Nothing, if it has not said so since the last reset. */
export function knownAnswerOf(engine: Engine, { last }: Identity): unknown {
  return last?.visitor === currentVisitor(engine) ? last.answer : undefined;
}

export const isSignedIn = (engine: Engine): boolean =>
  [...identitiesOf(engine).values()].some(
    (identity) => (knownAnswerOf(engine, identity) ?? NOBODY) !== NOBODY,
  );

function answerOf({ key, identity }: DefinedLoader, value: unknown): unknown {
  try {
    return identity?.(value as never) ?? NOBODY;
  } catch (error) {
    console.error(
      `redux-ahead: the identity of "${key}" has thrown, so the visitor counts as nobody. Make it work for any value: (user) => user?.id.`,
      error,
    );
    return NOBODY;
  }
}

/** Whether this value of an entry would change the visitor. */
export function isOtherVisitor(engine: Engine, { key }: EntryInfo, value: unknown): boolean {
  const identity = identitiesOf(engine).get(key);
  const known = identity && knownAnswerOf(engine, identity);
  return !!identity && known !== undefined && !isEqual(known, answerOf(identity.loader, value));
}

/** Its first answer will not come from the load that went out with the others, so it may be about someone else. */
export function distrustFirstAnswer(engine: Engine, { key }: EntryInfo): void {
  const identity = registerOf(engine).identities.get(key);
  if (identity && knownAnswerOf(engine, identity) === undefined) identity.unnamed = currentVisitor(engine);
}

function changeVisitor(engine: Engine, former: Former, kept: Entry | undefined, isNewPerson: boolean): void {
  const register = registerOf(engine);
  if (isNewPerson) register.person = undefined;
  currentPerson(engine);
  register.changes++;
  register.former = former;
  try {
    engine.store.dispatch({ type: RESET, meta: kept ? { entry: { id: kept.id, key: kept.key } } : {} });
    catchUp(engine);
    // It must see the new visitor while this still counts as a change, and not as a plain reset.
    currentPerson(engine);
  } finally {
    register.former = undefined;
  }
  if (kept) stampArrival(engine, kept.id);
}

/** Takes note of an answer, and returns whether it has changed the visitor. `kept` is the entry that it came from. */
function learn(
  engine: Engine,
  identity: IdentityRecord,
  answer: unknown,
  before: LoadersState,
  kept?: Entry,
): boolean {
  const known = knownAnswerOf(engine, identity);
  const wasUnnamed = identity.unnamed === currentVisitor(engine);
  const isNews = wasUnnamed || (!!identity.last && !isEqual(identity.last.answer, answer));
  const isNewPerson = answer !== NOBODY && !isEqual(answer, identity.lastName);
  if (isNews && !identity.isEcho) identity.announce();
  identity.last = { answer, visitor: currentVisitor(engine) };
  identity.unnamed = undefined;
  identity.lastName = answer ?? identity.lastName;
  // After a reset of any kind, the cache has nothing of the last visitor's.
  // @mutant change-visitor
  const isChange = isNews && (wasUnnamed || known !== undefined);
  if (!isChange) return false;
  const person = known == null ? undefined : currentPerson(engine);
  changeVisitor(engine, { slice: before, person }, kept, isNewPerson);
  identity.last = { answer, visitor: currentVisitor(engine) };
  return true;
}

/** For a refusal, which leaves no value to review. It returns whether that has changed the visitor. */
export function learnNobody(engine: Engine, identity: IdentityRecord): boolean {
  const hasChanged = learn(engine, identity, NOBODY, currentSlice(engine));
  identity.isEcho = false;
  return hasChanged;
}

export function expectEcho(identity: IdentityRecord): void {
  identity.isEcho = true;
}

/** Reads the answers in the store, however they got there. `before` is the state that the last review saw. */
export function reviewIdentities(engine: Engine, before: LoadersState): void {
  const register = registerOf(engine);
  if (!register.identities.size) return;
  const slice = currentSlice(engine);
  if (slice === register.reviewed) return;
  register.reviewed = slice;
  for (const entry of allEntries(cacheOf(slice))) {
    const identity = register.identities.get(entry.key);
    if (!identity) continue;
    // A write's edit counts once the server has accepted it, which changes nothing in the state.
    const isGuess = !!entry.edits && !!locksOf(engine)?.isLocked(entry.id);
    if (isGuess) register.reviewed = undefined;
    const hasValue = entry.loaded && !isGuess;
    if (
      hasValue &&
      learn(engine, identity, answerOf(identity.loader, valueOf(slice, entry)), before, entry)
    ) {
      return;
    }
    if (isUnauthorized(entry.failure?.error) && learn(engine, identity, NOBODY, before)) return;
    if (entry.failure) distrustFirstAnswer(engine, entry);
    const hasAnswered = !entry.loading && (!entry.stale || entry.failure);
    if (hasAnswered) identity.isEcho = false;
  }
}

/** From now on the loader's values are reviewed. */
export function addIdentity(engine: Engine, loader: DefinedLoader, announce: () => void): void {
  const register = registerOf(engine);
  if (register.identities.has(loader.key)) return;
  register.identities.set(loader.key, { loader, announce });
  register.reviewed = undefined;
  reviewIdentities(engine, currentSlice(engine));
}
