// The headers of one response, with who has given which. Each loader's `responseHeaders` behaves as a `Headers` does,
// but it cannot take back what another has said about caching, and its `set` keeps the others' items of a list.
import { bearsOnCaching } from './caching';
import type { Statement } from './caching';

/** Each of these is a list of things which all hold. */
const LISTS = ['set-cookie', 'vary', 'link', 'www-authenticate', 'server-timing'];

const hasAll = (whole: string, part: string): boolean => `, ${whole}, `.includes(`, ${part}, `);

/** A later header replaces an earlier one, unless it is a list. */
export function mergeHeader(to: Headers, name: string, value: string): void {
  const old = LISTS.includes(name) ? to.get(name) : null;
  // A writer that has read the list gives it back whole.
  if (old === null || (name !== 'set-cookie' && hasAll(value, old))) to.set(name, value);
  else if (name === 'set-cookie' || !hasAll(old, value)) to.append(name, value);
}

export interface HeaderLog {
  /** Its caching headers are right only once `applyCaching` has been given the statements. */
  readonly headers: Headers;
  readonly statements: () => readonly Statement[];
  /** Adds a header of an answer. */
  readonly add: (header: Statement) => void;
  /** The `responseHeaders` of one loader. */
  readonly writerFor: (source: object) => Headers;
}

/** The jsdom in which redux-connect's apps are tested has no Headers, and those apps need none. */
export const createHeaders = (): Headers =>
  (typeof Headers === 'undefined' ? undefined : new Headers()) as Headers;

const WRITES = ['set', 'append', 'delete'] as const;
type Write = (typeof WRITES)[number];

export function createHeaderLog(): HeaderLog {
  const headers = createHeaders();
  /** What has been said about caching, and the items of the lists. */
  let said: Statement[] = [];

  function writeCaching(method: Write, header: Statement, own: Statement | undefined): void {
    said = said.filter((each) => each !== own);
    if (method === 'set' || (method === 'append' && !own)) said.push(header);
    else if (method === 'append' && own) said.push({ ...own, value: `${own.value}, ${header.value}` });
  }

  function writeList(method: Write, header: Statement): void {
    const isTakenBack = ({ name, source }: Statement): boolean =>
      name === header.name && (method === 'delete' || (method === 'set' && source === header.source));
    said = said.filter((each) => !isTakenBack(each));
    if (method !== 'delete') said.push(header);
    const items = said.filter(({ name }) => name === header.name);
    if (method !== 'set' || items.length < 2) return;
    headers.delete(header.name);
    for (const { name, value } of items) mergeHeader(headers, name, value);
  }

  function write(source: object, method: Write, given: string, value: string): void {
    // This refuses what cannot be sent.
    headers[method](given, value);
    const name = String(given).toLowerCase();
    const header: Statement = { name, value: String(value), source, origin: 'written' };
    if (LISTS.includes(name)) writeList(method, header);
    else if (bearsOnCaching(name)) {
      writeCaching(
        method,
        header,
        said.find((each) => each.name === name && each.source === source),
      );
    }
  }

  return {
    headers,
    statements: () => said.filter(({ name }) => bearsOnCaching(name)),
    add(header) {
      if (!headers) return;
      if (!bearsOnCaching(header.name)) mergeHeader(headers, header.name, header.value);
      if (bearsOnCaching(header.name) || LISTS.includes(header.name)) said.push(header);
    },
    writerFor: (source) =>
      headers &&
      new Proxy(headers, {
        get(target, field) {
          const method = WRITES.find((each) => each === field);
          if (method) return (name: string, value: string) => write(source, method, name, value);
          const found: unknown = Reflect.get(target, field);
          return typeof found === 'function' && field !== 'constructor'
            ? (found.bind(target) as unknown)
            : found;
        },
      }),
  };
}
