import { currentSlice } from '../engine/store';
import type { Engine } from '../engine/store';
import { knownKeys, knownTags } from '../loaders/checks';
import { invalidatorOf, readInvalidation } from '../state/actions';
import type { Invalidation, Reach } from '../state/actions';
import { warnOfOptions } from '../state/optionChecks';
import { isSchema } from '../state/schema';
import { own } from '../state/slice';
import { fieldsOf } from '../state/values';
import type { AnyDefinition } from './types';

const BAD_TARGET =
  'has invalidates with something that is no target. List loaders, keys, { tags: [...] } or { loader, args }, or give [] for none or true for all. For a record, list { entity, id }';

const readTarget = (target: unknown): Reach | undefined =>
  invalidatorOf(target)?.reachOf(fieldsOf(target).id) ?? readInvalidation(target);

const readTargets = (targets: unknown): (Reach | undefined)[] =>
  targets === true ? [{}] : [targets].flat().map(readTarget);

function findProblem({
  input,
  promise,
  optimistic,
  invalidates = [],
  queue,
}: AnyDefinition): string | undefined {
  if (typeof promise !== 'function') {
    return 'has no promise function. Write promise: (args, { helpers }) => ...';
  }
  if (input !== undefined && !isSchema(input)) {
    return 'has an input that is no Standard Schema. Give it one of Zod, Valibot or the like: input: z.object({ ... })';
  }
  if (optimistic !== undefined && typeof optimistic !== 'function') {
    return 'has optimistic that is not a function. Write optimistic(args, { update }) { ... }';
  }
  if (queue !== undefined && typeof queue !== 'function' && typeof queue !== 'string') {
    return 'has a queue that is neither a name nor a function. Write queue: (args) => name';
  }
  const isListed = typeof invalidates === 'function' || readTargets(invalidates).every(Boolean);
  return isListed ? undefined : BAD_TARGET;
}

/** For development. */
export function checkMutation(definition: AnyDefinition): void {
  const key: unknown = definition?.key;
  if (!key || typeof key !== 'string') {
    throw new TypeError('redux-ahead: a mutation has no key. Write defineMutation({ key, promise }).');
  }
  const problem = findProblem(definition);
  if (problem) throw new TypeError(`redux-ahead: the mutation "${key}" ${problem}.`);
  warnOfOptions(`the mutation "${key}"`, definition, {
    key: 'string',
    input: 'any',
    promise: 'function',
    optimistic: 'call',
    invalidates: typeof definition.invalidates === 'function' ? 'call' : 'any',
    queue: typeof definition.queue === 'function' ? 'call' : 'any',
  });
}

/** For development. A misspelt name would otherwise leave old data on screen in silence. */
function warnIfUnknown(mutation: string, { key, tags = [] }: Invalidation, engine: Engine): void {
  const isKnownKey = key === undefined || knownKeys.has(key) || own(currentSlice(engine).loadState, key);
  const unknown = [
    ...(isKnownKey ? [] : [`the key "${key}"`]),
    ...tags.filter((tag) => !knownTags.has(tag)).map((tag) => `the tag "${tag}"`),
  ];
  if (!unknown.length) return;
  console.error(
    `redux-ahead: the mutation "${mutation}" invalidates ${unknown.join(' and ')}, which no loader has. Correct the name, or list the loader itself. If the loader is in lazy code, import it beside the mutation.`,
  );
}

/** What an accepted write invalidates. It logs what is wrong and throws nothing, since the write has not failed. */
export function invalidationsOf(
  { key, invalidates = [] }: AnyDefinition,
  args: unknown,
  result: unknown,
  engine: Engine,
): Reach[] {
  try {
    const targets = typeof invalidates === 'function' ? invalidates(args, result) : invalidates;
    const read = readTargets(targets);
    const invalidations = read.filter((each) => !!each);
    if (invalidations.length < read.length) {
      console.error(`redux-ahead: the mutation "${key}" ${BAD_TARGET}.`);
    }
    if (process.env.NODE_ENV !== 'production') {
      for (const each of invalidations) if (typeof each !== 'function') warnIfUnknown(key, each, engine);
    }
    return invalidations;
  } catch (error) {
    console.error(
      `redux-ahead: "${key}" was accepted, but its invalidates threw, so everything reloads. Make it work for any result.`,
      error,
    );
    return [{}];
  }
}
