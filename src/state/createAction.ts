import { fieldsOf } from './fieldsOf';

/**
 * An action creator with the shape of Redux Toolkit's. Importing theirs would cost an app on webpack 4 about 8 kB, and
 * it is missing under Create React App 3's Jest, which takes their `.cjs` files for images.
 */
export function createAction<Creator>(
  type: string,
  payloadOf: (...args: never[]) => unknown = (payload) => payload,
): Creator {
  return Object.assign((...args: never[]) => ({ type, payload: payloadOf(...args) }), {
    type,
    toString: () => type,
    match: (action: unknown) => fieldsOf(action).type === type,
  }) as Creator;
}
