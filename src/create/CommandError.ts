/** A failure that the user can mend. Its message has the cause and the cure, and is printed with no stack. */
export class CommandError extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
