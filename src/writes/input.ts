// Checks a mutation's args against its `input`, which is any Standard Schema.
import { createInvalid } from '../state/issues';
import { fieldOf } from '../state/schema';
import type { Schema, Verdict } from '../state/schema';
import { isThenable } from '../state/values';

function outputOf(verdict: Verdict<unknown>): { output: unknown } {
  if (!verdict.issues) return { output: verdict.value };
  const byField = new Map<string, string>();
  let general: string | undefined;
  for (const issue of verdict.issues) {
    const field = fieldOf(issue);
    if (field === undefined) general ??= issue.message;
    else if (!byField.has(field)) byField.set(field, issue.message);
  }
  throw createInvalid({ issues: Object.fromEntries(byField), general, isFromSchema: true });
}

/** Throws, or rejects, as `invalid` does. It gives a promise only if the schema does, so that edits can show at once. */
export function checkInput(
  schema: Schema | undefined,
  args: unknown,
): { output: unknown } | Promise<{ output: unknown }> {
  if (!schema) return { output: args };
  const verdict = schema['~standard'].validate(args);
  return isThenable(verdict)
    ? Promise.resolve(verdict).then(outputOf)
    : outputOf(verdict as Verdict<unknown>);
}
