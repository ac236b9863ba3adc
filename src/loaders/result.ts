import type { Redirect } from '../url/redirect';

/** How a loader ended. Streamed pages carry these, so the names are part of the serialized format. */
export type Result =
  | { readonly status: 'done'; readonly data?: unknown }
  /** `cause` is what was thrown and `error` is its stored form. */
  | { readonly status: 'failed'; readonly cause?: unknown; readonly error: unknown }
  | { readonly status: 'redirected'; readonly redirect?: Redirect }
  /** Behind a guard that refused. */
  | { readonly status: 'skipped' };
