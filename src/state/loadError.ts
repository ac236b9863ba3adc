import { findingsOf } from './issues';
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

const isFailureStatus = (status: unknown): status is number =>
  typeof status === 'number' && Number.isInteger(status) && status >= 400 && status < 600;

/** For an error with no status of its own: the one that tRPC, ky, got or another API client has put in it. */
function clientStatusOf(cause: unknown): number | undefined {
  const { status, statusCode, data, response } = fieldsOf(cause);
  if (typeof status === 'number' || hasDataType(cause)) return undefined;
  const answer = fieldsOf(response);
  return [fieldsOf(data).httpStatus, answer.status, answer.statusCode, statusCode].find(isFailureStatus);
}

/** A failure's status if that is 4xx or 5xx, else 500. */
export function statusOf(cause: unknown): number {
  const { status } = fieldsOf(hasDataType(cause) ? fieldsOf(cause).init : cause);
  return isFailureStatus(status) ? status : (clientStatusOf(cause) ?? 500);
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
  const knownStatus = clientStatusOf(cause) ?? status;
  if (typeof knownStatus === 'number') error.status = knownStatus;
  if (typeof thrown.code === 'string' || typeof thrown.code === 'number') error.code = thrown.code;
  if (isData) error.data = thrown.data;
  const issues = findingsOf(cause)?.issues;
  if (issues) error.issues = issues;
  return error;
}

/** In production, only a 4xx of the app's own keeps its message. An API client's may name an internal address. */
export function describeServerError(cause: unknown): unknown {
  const error = describeError(cause);
  if (Object.is(error, cause) || process.env.NODE_ENV !== 'production') return error;
  const status = statusOf(cause);
  if (status >= 500) return { ...fieldsOf(error), message: 'Unexpected server error' };
  return clientStatusOf(cause) ? { ...fieldsOf(error), message: `HTTP ${status}` } : error;
}

export const isAbortError = (cause: unknown): boolean => fieldsOf(cause).name === 'AbortError';
/** Whether a signal was aborted by a time limit, rather than because nobody wants its result. */
export const hasTimedOut = (signal: AbortSignal): boolean => statusOf(signal.reason) === 504;

export const timeoutError = (subject: string, ms: number): Error =>
  Object.assign(new Error(`${subject} timed out after ${ms} ms`), { name: 'TimeoutError', status: 504 });

/** The API does not know who is asking. */
export const isUnauthorized = (cause: unknown): boolean => statusOf(cause) === 401;
