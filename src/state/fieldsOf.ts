/** Lets the fields of any value be read, so that each can be checked. `null` and `undefined` have none. */
export const fieldsOf: (value: unknown) => Readonly<Record<string, unknown>> = Object;
