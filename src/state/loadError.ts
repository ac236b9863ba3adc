import type { LoadError } from './types';
import { fieldsOf, hasMethod, isPlainObject } from './values';

/** Told by shape, since a `Response` may come from another realm or a polyfill. */
export const isResponse = (value: unknown): value is Response =>
  hasMethod(fieldsOf(value).headers, 'get') && 'bodyUsed' in fieldsOf(value);

export const hasDataType = (value: unknown): boolean => fieldsOf(value).type === 'DataWithResponseInit';

/** What React Router's `data()` makes. */
export interface RouterData {
  data: unknown;
  init: ResponseInit | null;
}

/** It must be an instance of a class: JSON from an API can have the same fields, and must not set headers. */
export const isRouterData = (value: unknown): value is RouterData =>
  hasDataType(value) && !isPlainObject(value);

export const unwrapData = (value: unknown): unknown => (isRouterData(value) ? value.data : value);

/** A failure's own status if that is 4xx or 5xx, else 500. */
export function statusOf(cause: unknown): number {
  const status = fieldsOf(hasDataType(cause) ? fieldsOf(cause).init : cause).status as number;
  return Number.isInteger(status) && status >= 400 && status < 600 ? status : 500;
}

/** A failure as JSON, with no stack. It is never falsy, since `if (error)` is how apps ask whether there is one. */
export function describeError(cause: unknown): unknown {
  if (!cause) return { name: 'Error', message: String(cause) };
  const thrown = fieldsOf(cause);
  const isData = hasDataType(thrown);
  const isError = cause instanceof Error || (typeof thrown.stack === 'string' && 'message' in thrown);
  if (!isError && !isData && !isResponse(cause)) return cause;

  const { status, statusText } = fieldsOf(isData ? { status: 500, ...fieldsOf(thrown.init) } : thrown);
  const error: LoadError = isError
    ? { name: String(thrown.name), message: String(thrown.message) }
    : {
        name: 'Response',
        message: (statusText as string | undefined) || `HTTP ${status as number}`,
      };
  if (typeof status === 'number') error.status = status;
  if (typeof thrown.code === 'string' || typeof thrown.code === 'number') error.code = thrown.code;
  if (isData) error.data = thrown.data;
  return error;
}

/** In production, only a 4xx keeps its message. */
export function describeServerError(cause: unknown): unknown {
  const error = describeError(cause);
  const isPrivate =
    !Object.is(error, cause) && statusOf(cause) >= 500 && process.env.NODE_ENV === 'production';
  return isPrivate ? { ...fieldsOf(error), message: 'Unexpected server error' } : error;
}

export const isAbortError = (cause: unknown): boolean => fieldsOf(cause).name === 'AbortError';
/** Whether a signal was aborted by a time limit, rather than because nobody wants its result. */
export const hasTimedOut = (signal: AbortSignal): boolean => statusOf(signal.reason) === 504;

export const timeoutError = (subject: string, ms: number): Error =>
  Object.assign(new Error(`${subject} timed out after ${ms} ms`), { name: 'TimeoutError', status: 504 });
