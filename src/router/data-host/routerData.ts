// What a data router's own loaders and action gave on the server, on its way to the browser's router.
import { isRouteErrorResponse } from 'react-router';
import type { HydrationState, StaticHandlerContext } from 'react-router';
import { fieldsOf } from '../../state/values';

type ById<Value> = Record<string, Value>;

export interface RouterData {
  /** By route. Each value is in an object, since JSON would drop the route along with `undefined`. */
  loaders: ById<{ data?: unknown }>;
  actionData: ById<unknown> | null;
  failures: ById<{ error: unknown; isError: boolean }>;
  /** The level of the route whose middleware has failed. The router knows that failure only as our root's. */
  refusedAt?: number;
}

const mapValues = <From, To>(values: ById<From>, map: (value: From) => To): ById<To> =>
  Object.fromEntries(Object.entries(values).map(([id, value]) => [id, map(value)]));

/** `describe` gives what a visitor may know of a failure. A thrown response is meant for them, unless it is a 5xx, which may be an API's. */
export function packRouterData(
  { loaderData, actionData, errors }: StaticHandlerContext,
  describe: (cause: unknown) => unknown,
): RouterData {
  return {
    loaders: mapValues(loaderData, (data: unknown) => ({ data })),
    actionData,
    failures: mapValues(errors ?? {}, (cause: unknown) => {
      if (!isRouteErrorResponse(cause)) return { error: describe(cause), isError: cause instanceof Error };
      const { status, statusText, internal, data } = fieldsOf(cause);
      const isPrivate = process.env.NODE_ENV === 'production' && cause.status >= 500;
      return { error: { status, statusText, internal, data: isPrivate ? null : data }, isError: false };
    }),
  };
}

/** Both sides render from this, so that they agree. */
export function unpackRouterData({ loaders, actionData, failures }: RouterData): Required<HydrationState> {
  const errors = mapValues(failures, ({ error, isError }) =>
    isError ? Object.assign(new Error(), error, { stack: '' }) : error,
  );
  return {
    loaderData: mapValues(loaders, ({ data }) => data),
    actionData,
    errors: Object.keys(errors).length ? errors : null,
  };
}
