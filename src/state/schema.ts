// What the library uses of Standard Schema: https://standardschema.dev.
import { fieldsOf, hasMethod } from './values';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A schema of Zod, Valibot, ArkType or any other library that follows Standard Schema. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict<unknown> | Promise<Verdict<unknown>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

export const isSchema = (value: unknown): boolean => hasMethod(fieldsOf(value)['~standard'], 'validate');

/** An issue inside a list or an object belongs to the field that holds it. */
export function fieldOf({ path }: SchemaIssue): string | undefined {
  const first = path?.[0];
  const name = typeof first === 'object' ? first.key : first;
  return name === undefined ? undefined : String(name);
}
