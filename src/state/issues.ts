// The failure that says which fields of an input are wrong, whether a schema or the API has found them.
import type { Issues } from './types';
import { fieldsOf, isPlainObject } from './values';

/** Registered, since an app's API client may be bundled with another copy of this package. */
const INVALID = /* @__PURE__ */ Symbol.for('redux-ahead.invalid');

const UNPROCESSABLE = 422;

interface Findings {
  readonly issues: Issues;
  /** What is wrong with the input as a whole. */
  readonly general?: string;
  readonly isFromSchema?: boolean;
}

export function createInvalid(findings: Findings): Error {
  const error = new Error(findings.general ?? 'Some fields are not valid.');
  return Object.assign(error, { name: 'InvalidInput', status: UNPROCESSABLE, [INVALID]: findings });
}

/** Nothing for any other failure, even one that has `issues` of its own, as Zod's errors do. */
export const findingsOf = (cause: unknown): Findings | undefined =>
  (Object(cause) as { [INVALID]?: Findings })[INVALID];

/**
 * A failure with status 422 and a message for each wrong field. Throw it from a mutation's `promise`, or from your
 * API client, and `useForm` has the messages as `issues`. Of a list of messages, the first counts.
 *
 * @example
 * const publish = defineMutation({
 *   key: 'publish',
 *   async promise({ title }: { title: string }, { helpers }) {
 *     if (await helpers.api.isTaken(title)) throw invalid({ title: 'That title is taken' });
 *     return helpers.api.publish(title);
 *   },
 * });
 */
export function invalid(issues: Readonly<Partial<Record<string, string | readonly string[]>>>): Error {
  const entries = Object.entries(fieldsOf(issues))
    .map(([name, messages]) => [name, [messages].flat()[0]])
    .filter(([, message]) => message);
  if (!issues || !isPlainObject(issues) || entries.some(([, message]) => typeof message !== 'string')) {
    throw new TypeError(
      "redux-ahead: invalid() takes a message, or a list of them, for each wrong field. Write invalid({ title: 'That title is taken' }).",
    );
  }
  return createInvalid({ issues: Object.fromEntries(entries) as Issues });
}
