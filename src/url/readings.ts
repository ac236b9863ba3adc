// Gives a schema the texts of a URL. A Standard Schema does not say whether it wants "2", ["2"], 2 or [2], so each
// field's readings are tried in turn. The best is one whose output would be written back as the same texts, and the
// next best is the first that was accepted. All fields move on together, so a few validations do for any number.
import { fieldOf } from '../state/schema';
import type { Schema, SchemaIssue, Verdict } from '../state/schema';
import { fieldsOf, isThenable } from '../state/values';
import { itemsOf, textOf } from './query';

type Values = Readonly<Record<string, unknown>>;

export type Outcome =
  | { readonly status: 'accepted'; readonly values: Values }
  | { readonly status: 'refused'; readonly issues: readonly SchemaIssue[]; readonly gavePromise?: boolean }
  | { readonly status: 'async' };

interface Field {
  readonly name: string;
  readonly texts: readonly string[];
  readonly readings: readonly unknown[];
  /** The index of the reading that is being tried. */
  at: number;
  firstAccepted?: number;
  isSettled: boolean;
}

/** Only a schema that reports one issue at a time comes near this. */
const MAX_VALIDATIONS = 100;

const NUMBER = /^-?(\d+(\.\d+)?(e[+-]?\d+)?|Infinity)$/;

function spelledBy(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return NUMBER.test(text) ? Number(text) : text;
}

function readingsOf(texts: readonly string[]): unknown[] {
  if (!texts.length) return [undefined, []];
  const spelled = texts.map(spelledBy);
  const isOnlyText = spelled.every((value) => typeof value === 'string');
  return isOnlyText ? [texts[0], texts] : [texts[0], texts, spelled[0], spelled];
}

function createField(name: string, texts: readonly string[]): Field {
  return { name, texts, readings: readingsOf(texts), at: 0, isSettled: false };
}

/** After its last reading, a field goes back to the best that it had. */
function advance(field: Field): void {
  field.isSettled = field.at === field.readings.length - 1;
  field.at = field.isSettled ? (field.firstAccepted ?? 0) : field.at + 1;
}

function validate(schema: Schema, fields: Iterable<Field>): Outcome {
  // With no prototype, a field such as "constructor" is missing unless the URL has it.
  const input = Object.create(null) as Record<string, unknown>;
  for (const { name, readings, at } of fields) if (readings[at] !== undefined) input[name] = readings[at];
  const answer = schema['~standard'].validate(input);
  if (isThenable(answer)) {
    Promise.resolve(answer).catch(() => {});
    return { status: 'async' };
  }
  const verdict = answer as Verdict<unknown>;
  return verdict.issues
    ? { status: 'refused', issues: verdict.issues }
    : { status: 'accepted', values: fieldsOf(verdict.value) };
}

/** A schema that expects text may throw at a list, which only rules out that reading. */
function validateGuess(schema: Schema, fields: Iterable<Field>): Outcome {
  try {
    return validate(schema, fields);
  } catch {
    return { status: 'refused', issues: [{ message: 'The schema threw.' }] };
  }
}

function isWrittenBack({ texts }: Field, value: unknown): boolean {
  const items = itemsOf(value);
  return items.length === texts.length && items.every((item, at) => textOf(item) === texts[at]);
}

/** Coercion makes 0 of `[]` and 1 of `true`, which would let a missing number, or "true", pass for one. */
function isAccident({ texts, readings, at }: Field, value: unknown): boolean {
  if (!texts.length) return at > 0 && itemsOf(value).length > 0;
  const hasBoolean = itemsOf(readings[at]).some((item) => typeof item === 'boolean');
  return hasBoolean && itemsOf(value).some((item) => typeof item === 'number' || item instanceof Date);
}

/** Settles the fields that have their best reading, and gives the others. */
function judgeAccepted(open: readonly Field[], values: Values): Field[] {
  for (const field of open) {
    const isKnown = Object.prototype.hasOwnProperty.call(values, field.name);
    field.isSettled = !isKnown || isWrittenBack(field, values[field.name]);
    if (!isAccident(field, values[field.name])) field.firstAccepted ??= field.at;
  }
  return open.filter((field) => !field.isSettled);
}

/** The fields that the issues name, with any that were missing. If an issue names none, any may be at fault. */
function findBlamed(fields: Map<string, Field>, issues: readonly SchemaIssue[]): Field[] {
  const names = new Set(issues.map(fieldOf));
  for (const name of names) {
    if (name !== undefined && !fields.has(name)) fields.set(name, createField(name, []));
  }
  const open = unsettledOf(fields);
  const named = open.filter(({ name }) => names.has(name));
  return named.length || !names.has(undefined) ? named : open;
}

const unsettledOf = (fields: Map<string, Field>): Field[] =>
  [...fields.values()].filter((field) => !field.isSettled);

function findMovers(fields: Map<string, Field>, outcome: Outcome): Field[] {
  if (outcome.status === 'accepted') return judgeAccepted(unsettledOf(fields), outcome.values);
  return outcome.status === 'refused' ? findBlamed(fields, outcome.issues) : unsettledOf(fields);
}

const isSound = (outcome: Outcome, movers: readonly Field[]): boolean =>
  outcome.status === 'accepted' && !movers.some((field) => isAccident(field, outcome.values[field.name]));

/** Zod gives a promise when a schema throws, so only a promise for the plain texts proves that it is async. */
export function readWith(schema: Schema, given: ReadonlyMap<string, readonly string[]>): Outcome {
  const fields = new Map<string, Field>();
  // A schema that copies unknown fields would make this one the prototype of its output.
  for (const [name, texts] of given) if (name !== '__proto__') fields.set(name, createField(name, texts));

  let outcome = validate(schema, fields.values());
  if (outcome.status === 'async') return outcome;
  let accepted: Outcome | undefined;
  let gavePromise = false;
  for (let count = 1; ; count++) {
    const movers = findMovers(fields, outcome);
    if (isSound(outcome, movers)) accepted = outcome;
    gavePromise ||= outcome.status === 'async';
    if (!movers.length || count === MAX_VALIDATIONS) break;
    movers.forEach(advance);
    outcome = validateGuess(schema, fields.values());
  }
  const issues = outcome.status === 'refused' ? outcome.issues : [];
  return accepted ?? { status: 'refused', issues, gavePromise };
}
