// For development: warnings of options that are misspelt or have the wrong type, and so would be ignored in silence.
import { own } from './slice';

/** `call` is a function whose result is needed at once. A list is of the values that are allowed. */
type Kind =
  | 'any'
  | 'array'
  | 'boolean'
  | 'call'
  | 'function'
  | 'number'
  | 'object'
  | 'string'
  | 'time'
  | readonly string[];

/** The options of one function, by name. */
export type Shape = Readonly<Record<string, Kind>>;

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isAsync = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object AsyncFunction]';

const KINDS: Record<Extract<Kind, string>, [fits: (value: unknown) => boolean, wanted: string]> = {
  any: [() => true, ''],
  array: [Array.isArray, 'an array'],
  boolean: [(value) => typeof value === 'boolean', 'true or false'],
  call: [(value) => isFunction(value) && !isAsync(value), 'a function that is not async'],
  function: [isFunction, 'a function'],
  number: [(value) => typeof value === 'number' && value >= 0, 'a number, 0 or more'],
  object: [(value) => typeof value === 'object' || isFunction(value), 'an object'],
  string: [(value) => typeof value === 'string', 'a string'],
  time: [(value) => typeof value === 'number' && value >= 0, 'a number of milliseconds'],
};

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (isFunction(value)) return isAsync(value) ? 'an async function' : 'a function';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** Whether at most `edits` letters that are added, dropped, changed or swapped turn one text into the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(edits, a.slice(1), b.slice(1));
  if (!edits) return false;
  const isSwap = a[0] === b[1] && a[1] === b[0];
  const skips = [[1, 0], [0, 1], [1, 1], ...(isSwap ? [[2, 2]] : [])];
  return skips.some(([ofA, ofB]) => isWithin(edits - 1, a.slice(ofA), b.slice(ofB)));
}

/** The longer a name, the more may be wrong in it. A very short one is one letter from too many words. */
function isNear(given: string, name: string): boolean {
  const edits = name.length < 4 ? 0 : name.length < 10 ? 1 : 2;
  return isWithin(edits, given.toLowerCase().replace(/ies$/, 'y'), name.toLowerCase());
}

function findProblem(
  name: string,
  value: unknown,
  given: object,
  shape: Shape,
  isOpen: boolean,
): string | undefined {
  const kind = own(shape, name);
  if (!kind) {
    // Beside the right name, a field that is like it is the app's own.
    const meant = Object.keys(shape).find((other) => isNear(name, other) && !(isOpen && other in given));
    if (meant) return `has "${name}", which is ignored. Did you mean "${meant}"?`;
    return isOpen
      ? undefined
      : `has "${name}", which is ignored. Its options are ${Object.keys(shape).join(', ')}.`;
  }
  // `condition && value` leaves an option out.
  if (value == null || value === false) return undefined;
  const [fits, wanted] =
    typeof kind === 'string'
      ? KINDS[kind]
      : [(each: unknown) => kind.includes(each as string), `one of ${kind.map(describe).join(', ')}`];
  return fits(value) ? undefined : `has ${name}: ${describe(value)}. Give ${wanted}.`;
}

/** One line for each mistake. `isOpen` says that fields of the app's own are welcome. */
export function findOptionProblems(owner: string, given: unknown, shape: Shape, isOpen = false): string {
  if (given == null) return '';
  if (typeof given !== 'object') {
    return `redux-ahead: ${owner} has ${describe(given)} for its options. Give an object.`;
  }
  return Object.entries(given)
    .flatMap(([name, value]) => findProblem(name, value, given, shape, isOpen) ?? [])
    .map((problem) => `redux-ahead: ${owner} ${problem}`)
    .join('\n');
}

export function warnOfOptions(owner: string, given: unknown, shape: Shape, isOpen?: boolean): void {
  const problems = findOptionProblems(owner, given, shape, isOpen);
  if (problems) console.warn(problems);
}
