// The app's serializer, for the page and for the shared cache.
import { checkDepth, JSON_CODEC } from '../engine/serving';
import type { Codec } from '../engine/serving';
import type { HandlerOptions } from './handlerOptions';
import { toJson } from './serializeState';

type Serializer = HandlerOptions['serializer'];

/** Everything in a page is JSON. What a serializer writes is a string in it. */
export function encoderOf(serializer: Serializer): (value: unknown, name: string) => string {
  if (!serializer) return toJson;
  return (value, name) => {
    checkDepth(value, name);
    return JSON.stringify(serializer.stringify(value));
  };
}

/** Its records have no `expires`, so a server that knows only JSON records takes them for a miss. It reads both. */
export function codecOf(serializer: Serializer): Codec {
  if (!serializer?.parse) return JSON_CODEC;
  return {
    stringify: ({ data, expires }) =>
      JSON.stringify({ serialized: serializer.stringify(data), until: expires }),
    parse(text) {
      const { serialized, until, ...record } = JSON.parse(text) as {
        serialized?: string;
        until: number;
        expires: number;
      };
      return serialized === undefined ? record : { data: serializer.parse?.(serialized), expires: until };
    },
  };
}
