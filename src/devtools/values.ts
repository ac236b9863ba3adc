// Any value that an app may cache or send, as text and as parts.
import { isEqual, isObject, tagOf } from '../state/compare';
import { fieldsOf, isPlainObject } from '../state/values';

export const clip = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** What is inside a value, each part with its name. */
export function partsOf(value: unknown): [name: string, part: unknown][] {
  if (!isObject(value)) return [];
  const tag = tagOf(value);
  if (tag === 'Set') return Array.from(value as Set<unknown>, (part, index) => [String(index), part]);
  if (['Map', 'Immutable.Map', 'FormData', 'URLSearchParams', 'Headers'].includes(tag)) {
    return Array.from(value as Map<unknown, unknown>, ([name, part]) => [
      isObject(name) ? summaryOf(name) : String(name),
      part,
    ]);
  }
  try {
    return Object.entries(value);
  } catch (error) {
    return [['(a getter threw)', error]];
  }
}

const DESCRIBERS: Record<string, ((value: never) => string) | undefined> = {
  Date: (date: Date) => `Date ${date.toJSON() ?? '(invalid)'}`,
  Error: ({ name, message }: Error) => `${name}: ${message}`,
  File: ({ name, size }: File) => `File ${name}, ${size} bytes`,
  Response: ({ status, headers }: Response) => `Response ${status} ${headers.get('Location') ?? ''}`.trim(),
  RegExp: String,
  URL: String,
};

/** A value on one line. `depth` says how many levels of it to spell out. */
export function summaryOf(value: unknown, depth = 1): string {
  if (typeof value === 'string') return JSON.stringify(clip(value, 60));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'function';
  if (!isObject(value)) return String(value);
  const tag = tagOf(value);
  const described = DESCRIBERS[tag]?.(value as never);
  if (described) return described;
  if (Array.isArray(value)) return `[${value.length} ${value.length === 1 ? 'item' : 'items'}]`;
  if (value instanceof Set) return `Set [${value.size}]`;
  const className = tag === 'Object' && !isPlainObject(value) ? fieldsOf(value.constructor).name : tag;
  const kind = className === 'Object' ? '' : `${String(className)} `;
  const parts = partsOf(value);
  if (!depth || !parts.length) return `${kind}{${parts.length ? '…' : ''}}`;
  const first = parts.slice(0, 3).map(([name, part]) => `${name}: ${summaryOf(part, depth - 1)}`);
  return `${kind}{ ${first.join(', ')}${parts.length > first.length ? ', …' : ''} }`;
}

/** Gives nothing for a value that JSON cannot spell, such as one with a cycle. */
export function jsonOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value, null, 2);
  } catch {
    return undefined;
  }
}

/** Whether editing its JSON would change nothing else, as it would turn a `Date` into text. */
export function survivesJson(value: unknown): boolean {
  const json = jsonOf(value);
  return json !== undefined && isEqual(value, JSON.parse(json));
}

/** The rows that only one of two lists has. An edit keeps the identity of the rows around them. */
function splice(before: unknown[], after: unknown[]): { at: number; gone: unknown[]; come: unknown[] } {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && Object.is(before[head], after[head])) head++;
  let tail = 0;
  while (
    head + tail < shorter &&
    Object.is(before[before.length - 1 - tail], after[after.length - 1 - tail])
  ) {
    tail++;
  }
  return {
    at: head,
    gone: before.slice(head, before.length - tail),
    come: after.slice(head, after.length - tail),
  };
}

const MAX_LINES = 20;

function* differences(
  before: unknown,
  after: unknown,
  path: string[],
  seen: Set<unknown>,
): Generator<string> {
  if (Object.is(before, after) || seen.has(after)) return;
  // A value may have a cycle.
  if (isObject(after)) seen.add(after);
  const nameOf = (...more: unknown[]): string => [...path, ...more].join('.') || 'value';
  if (Array.isArray(before) && Array.isArray(after) && before.length !== after.length) {
    const { at, gone, come } = splice(before, after);
    for (const [index, row] of gone.entries()) yield `${nameOf(at + index)}: removed ${summaryOf(row)}`;
    for (const [index, row] of come.entries()) yield `${nameOf(at + index)}: added ${summaryOf(row)}`;
    return;
  }
  const [old, next] = [new Map(partsOf(before)), new Map(partsOf(after))];
  if (!old.size || !next.size) {
    if (!isEqual(before, after)) yield `${nameOf()}: ${summaryOf(before)} → ${summaryOf(after)}`;
    return;
  }
  for (const name of new Set([...old.keys(), ...next.keys()])) {
    yield* differences(old.get(name), next.get(name), [...path, name], seen);
  }
}

/** The first places in which two values differ, a line for each. */
export function describeChange(before: unknown, after: unknown): string[] {
  const lines: string[] = [];
  for (const line of differences(before, after, [], new Set())) {
    if (lines.length === MAX_LINES) return [...lines, '…'];
    lines.push(line);
  }
  return lines;
}

export function describeTime(milliseconds: number): string {
  if (!Number.isFinite(milliseconds)) return 'unknown';
  const seconds = Math.floor(milliseconds / 1000);
  if (seconds < 60) return `${seconds} s`;
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
