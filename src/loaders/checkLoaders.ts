import { fieldsOf } from '../state/fieldsOf';
import { isReservedKey } from '../state/reducer';
import { noteNames } from './knownNames';
import { isDefined } from './loader';
import type { Loader } from './loader';

function findOptionProblem(loader: Loader): string | undefined {
  const { key, wait = 'always' } = loader;
  if (key && typeof key !== 'string') return 'has a key that is not a string. Use a string';
  if (!isDefined(loader)) {
    // Other unknown fields are the app's own, but a guard that is silently ignored is a hole.
    if (loader.guard === true || Object.values(fieldsOf(loader.needs)).some(isDefined)) {
      return 'is a plain item, so it cannot have guard or needs. Wrap it in defineLoader()';
    }
  } else if (!['always', 'server', 'never'].includes(wait)) {
    return `has wait: ${wait}. Use 'always', 'server' or 'never'`;
  }
  return undefined;
}

/** Refuses, in development, what the engine cannot run. `owner` names the place in the app's code. */
export function checkLoaders(loaders: unknown, owner: string): void {
  if (!Array.isArray(loaders)) {
    throw new TypeError(`redux-ahead: ${owner} is not an array. Write [{ key, promise }].`);
  }
  loaders.forEach((loader: Loader | undefined, index) => {
    const problem =
      typeof loader?.promise !== 'function'
        ? `has no promise function. ${loader ? 'Write' : 'Check its import, or write'} { key, promise: () => ... }`
        : loader.key && isReservedKey(loader.key)
          ? 'has a reserved key. Choose another'
          : findOptionProblem(loader);
    if (problem) {
      throw new TypeError(
        `redux-ahead: ${loader?.key ? `"${loader.key}"` : `item ${index}`} in ${owner} ${problem}.`,
      );
    }
    noteNames(loader as Loader);
  });
}
