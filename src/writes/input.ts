// Checks a mutation's args against its `input`, which is any Standard Schema: https://standardschema.dev.
import { createInvalid } from '../state/issues';
import { isThenable } from '../state/values';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A schema of Zod, Valibot, ArkType or any other library that follows Standard Schema. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict<unknown> | Promise<Verdict<unknown>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** An issue inside a list or an object belongs to the field that holds it. */
function fieldOf({ path }: SchemaIssue): string | undefined {
  const first = path?.[0];
  const name = typeof first === 'object' ? first.key : first;
  return name === undefined ? undefined : String(name);
}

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
