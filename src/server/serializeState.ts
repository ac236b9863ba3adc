import { isImmutable } from '../state/immutableSlice';

const ESCAPES: Record<string, string> = { '<': '\\u003c', '\u2028': '\\u2028', '\u2029': '\\u2029' };

/** Makes JSON safe inside any `<script>`, as data or as code. */
export function escapeJson(json: string): string {
  // Three plain searches are several times faster than one by pattern, and most states have none of these.
  const isSafe = !json.includes('<') && !json.includes('\u2028') && !json.includes('\u2029');
  return isSafe ? json : json.replace(/[<\u2028\u2029]/g, (found) => ESCAPES[found] as string);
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
  const { toJSON } = value as { toJSON?: () => unknown };
  const shown = typeof toJSON === 'function' ? toJSON.call(value) : value;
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

/** `name` begins the paths in messages. */
export function toSafeJson(value: unknown, name: string): string {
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
  return escapeJson(json ?? 'null');
}

/**
 * The state as JSON that is safe inside any `<script>`. A cycle or a BigInt throws, naming its path.
 * In development, a warning names what JSON would change, such as a Date or a Map.
 */
export const serializeState = (state: unknown): string => toSafeJson(state, 'state');
