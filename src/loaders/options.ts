import { describeError } from '../state/loadError';
import { isThenable } from '../state/values';
import type { PageLocation } from '../url/location';
import type { Loader } from './loader';

/** The options that the hosts and `loadOnServer` have in common. */
export interface CommonOptions {
  /** Returning false leaves a loader out, unless it is a guard or another needs it. */
  filter?(loader: Loader & Record<string, unknown>, component: unknown): unknown;
  /** Milliseconds, for loaders without their own: 30 s on the server and 60 s in the browser. */
  timeout?: number;
  /** Gets the original of every failure. */
  onError?(error: unknown, about: { key: string | undefined; location: PageLocation }): void;
  /** Replaces how a failure is turned into state. */
  serializeError?(error: unknown): unknown;
}

const OWN_OPTION =
  /^(store|routes|location|helpers|basename|request|responseHeaders|signal|timeout|filter|cache|onError|serializeError)$/;

/** The fields of a call that are the app's own. */
export function extraOf(options: Record<string, unknown>): object | undefined {
  let extra: Record<string, unknown> | undefined;
  for (const name of Object.keys(options)) {
    if (OWN_OPTION.test(name)) continue;
    extra ??= {};
    extra[name] = options[name];
  }
  return extra;
}

/** A failure as the state keeps it. A `serializeError` that gives nothing must not make it look like a success. */
export const storedErrorOf = ({ serializeError }: CommonOptions, cause: unknown): unknown =>
  serializeError ? serializeError(cause) || describeError(undefined) : describeError(cause);

/** For what a callback of the app's has returned. If that is `async`, a rejection that nobody hears would end a server. */
export function logRejection(result: unknown): void {
  if (isThenable(result)) Promise.resolve(result).catch((error: unknown) => console.error(error));
}

/** Tells the app's `onError`, which must not be able to break a load. */
export function reportError(
  options: CommonOptions,
  cause: unknown,
  about: { key: string | undefined; location: PageLocation },
): void {
  try {
    logRejection(options.onError?.(cause, about));
  } catch (error) {
    console.error(error);
  }
}
