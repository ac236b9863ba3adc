// How values become text, for a page and for the shared cache: as JSON, or through the app's serializer.
import { JSON_CODEC } from '../engine/serving';
import type { Codec } from '../engine/serving';
import { isImmutable } from '../state/slice';
import { checkDepth, fieldsOf } from '../state/values';
import type { HandlerOptions } from './handlerOptions';

/** Characters. Escaping can make a text six times as long, so a large one is never escaped at once. */
const PIECE = 2 ** 16;

const isHighSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xdc00;

/** Makes JSON safe inside any `<script>`, as data or as code. No piece ends within a character. */
export function* escapeJson(json: string): Generator<string> {
  // Three plain searches are several times faster than one by pattern, and most states have none of these.
  const isSafe = !json.includes('<') && !json.includes('\u2028') && !json.includes('\u2029');
  if (isSafe) {
    yield json;
    return;
  }
  for (let start = 0; start < json.length;) {
    const end = start + PIECE + Number(isHighSurrogate(json.charCodeAt(start + PIECE - 1)));
    yield json
      .slice(start, end)
      .replace(/</g, '\\u003c')
      .replace(/\u2028/g, '\\u2028')
      .replace(/\u2029/g, '\\u2029');
    start = end;
  }
}

interface Finding {
  path: string;
  what: string;
  /** JSON cannot be written at all. */
  isFatal?: boolean;
}

function inspect(value: unknown, path: string, parents: unknown[], findings: Finding[]): void {
  if (typeof value === 'bigint') findings.push({ path, what: 'a BigInt', isFatal: true });
  else if (typeof value === 'function' || typeof value === 'symbol') {
    findings.push({ path, what: `a ${typeof value}` });
  } else if (typeof value === 'number' && !Number.isFinite(value)) {
    findings.push({ path, what: String(value) });
  }
  if (!value || typeof value !== 'object') return;
  if (parents.includes(value)) {
    findings.push({ path, what: 'a cycle', isFatal: true });
    return;
  }
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const isCollection = isImmutable(value);
  if (!isCollection && kind !== 'Object' && kind !== 'Array') {
    findings.push({ path, what: `a${kind === 'Error' ? 'n' : ''} ${kind}` });
  }
  const { toJSON } = fieldsOf(value);
  const shown: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
  if (!shown || typeof shown !== 'object') return;
  parents.push(value);
  for (const [name, inner] of Object.entries(shown)) {
    inspect(inner, Array.isArray(shown) ? `${path}[${name}]` : `${path}.${name}`, parents, findings);
  }
  parents.pop();
}

function findingsIn(value: unknown, name: string): Finding[] {
  const findings: Finding[] = [];
  inspect(value, name, [], findings);
  return findings;
}

/** JSON that is yet to be escaped. `name` begins the paths in messages. */
function toJson(value: unknown, name: string): string {
  checkDepth(value, name, true);
  let json: string | undefined;
  try {
    json = JSON.stringify(value);
  } catch (cause) {
    const fatal = findingsIn(value, name).find(({ isFatal }) => isFatal);
    if (!fatal) throw cause;
    throw new TypeError(
      `redux-ahead: ${fatal.path} is ${fatal.what}, which JSON cannot hold. Convert it in the loader, or use a serializer such as devalue.`,
      { cause },
    );
  }
  if (process.env.NODE_ENV !== 'production') {
    const changed = findingsIn(value, name)
      .slice(0, 5)
      .map(({ path, what }) => `${path} is ${what}`);
    if (changed.length) {
      console.warn(
        `redux-ahead: ${changed.join('; ')}. JSON changes that, so the browser gets something else. Convert it in the loader, or use a serializer such as devalue.`,
      );
    }
  }
  return json ?? 'null';
}

/**
 * The state as JSON that is safe inside any `<script>`. A cycle, a BigInt or too deep a value throws, naming its
 * path. In development, a warning names what JSON would change, such as a Date or a Map. `readServerState` reads
 * the element below. Run as code instead, JSON loses any key named `__proto__`.
 *
 * @example
 * const json = serializeState(store.getState());
 * const script = `<script type="application/json" id="redux-ahead-state">${json}</script>`;
 */
export const serializeState = (state: unknown): string => {
  let text = '';
  for (const piece of escapeJson(toJson(state, 'state'))) text += piece;
  return text;
};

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
