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

/** No field has this name, so among the `issues` of a thrown error it stands for the input as a whole. */
const WHOLE = '';

interface InvalidInput extends Error {
  readonly status: number;
  /** The message for each wrong field. One for the input as a whole has the name `''`. */
  readonly issues: Issues;
}

export function createInvalid(findings: Findings): InvalidInput {
  const { general } = findings;
  const issues = general === undefined ? findings.issues : { ...findings.issues, [WHOLE]: general };
  const error = new Error(general ?? 'Some fields are not valid.');
  return Object.assign(error, { name: 'InvalidInput', status: UNPROCESSABLE, issues, [INVALID]: findings });
}

/** Nothing for any other failure, even one that has `issues` of its own, as Zod's errors do. */
export const findingsOf = (cause: unknown): Findings | undefined =>
  (Object(cause) as { [INVALID]?: Findings })[INVALID];

/**
 * A failure with status 422 and a message for each wrong field. Throw it from a mutation's `promise`, or from your
 * API client, and `useForm` has the messages as `issues`. Of a list of messages, the first counts. A message alone
 * refuses the input as a whole, and is the form's `error.message`.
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
export function invalid(
  given: string | Readonly<Partial<Record<string, string | readonly string[]>>>,
): InvalidInput {
  const issues = typeof given === 'string' ? { [WHOLE]: given } : given;
  const entries = Object.entries(fieldsOf(issues))
    .map(([name, messages]) => [name, [messages].flat()[0]])
    .filter(([, message]) => message);
  if (!issues || !isPlainObject(issues) || entries.some(([, message]) => typeof message !== 'string')) {
    throw new TypeError(
      "redux-ahead: invalid() takes a message, or a list of them, for each wrong field. Write invalid({ title: 'That title is taken' }), or for the whole input invalid('That is sold out').",
    );
  }
  const { [WHOLE]: general, ...byField } = Object.fromEntries(entries) as Issues;
  return createInvalid({ issues: byField, general });
}

/**
 * Whether a thrown value came from `invalid()`. An API of your own can answer with its `issues`, for its client to give
 * to `invalid()` again.
 *
 * @example
 * const answerTo = (error: unknown) => isInvalid(error) && Response.json(error.issues, { status: 422 });
 */
export const isInvalid = (error: unknown): error is InvalidInput => !!findingsOf(error);
