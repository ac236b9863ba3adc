// How a response may be cached. Everyone's word on that is gathered, and `applyCaching` alone writes the result.

/** One header that bears on caching, as somebody has given it. */
export interface Statement {
  readonly name: string;
  readonly value: string;
  /** Who gave it. What one source says to browsers also holds for the CDNs that it does not name. */
  readonly source: object;
  /**
   * `default`: from the app's `headers` option. `written`: to `responseHeaders`. `answer`: with a `data()` or the
   * redirect that is sent. `aside`: with an answer that does not speak for this response, so it can only forbid.
   */
  readonly origin: 'default' | 'written' | 'answer' | 'aside';
}

const BROWSER = 'cache-control';

/** `CDN-Cache-Control` and its vendors' forms, Fastly's and Akamai's. A CDN obeys these rather than `Cache-Control`. */
const isForCdn = (name: string): boolean => /-cache-control$|^(surrogate|edge)-control$/.test(name);
/** These give a time and have no directives. nginx obeys the second before all others. */
const isExpiry = (name: string): boolean => name === 'expires' || name === 'x-accel-expires';

/** `name` is in lower case. */
export const bearsOnCaching = (name: string): boolean => name === BROWSER || isForCdn(name) || isExpiry(name);

/** By name, each directive's value, or the empty string. */
type Policy = Map<string, string>;

function parse(value: string): Policy {
  const directives = value.matchAll(/([^\s,=]+)(?:\s*=\s*("[^"]*"|[^\s,]*))?/g);
  return new Map([...directives].map(([, name = '', argument = '']) => [name.toLowerCase(), argument]));
}

const print = (policy: Policy): string =>
  [...policy].map(([name, argument]) => (argument ? `${name}=${argument}` : name)).join(', ');

/** Any other directive is not about how long or where a page is kept, as with `content="ESI/1.0"`. */
const PERMISSION = /^(public|immutable|durable|!no-store|!bypass-cache|stale-.*|.*max-?age|.*-ttl)$/;
const AGES = ['max-age', 's-maxage'];
const FOR_SHARED_CACHES = ['public', 's-maxage'];

/** `private="set-cookie"` is about that header alone. */
const isPrivate = (policy: Policy): boolean => policy.get('private') === '' || policy.has('no-store');
const saysPrivate = ({ value }: Statement): boolean => isPrivate(parse(value));
const only = (policy: Policy, test: (name: string, argument: string) => boolean): Policy =>
  new Map([...policy].filter(([name, argument]) => test(name, argument)));
const restrictionsOf = (policy: Policy): Policy =>
  only(policy, (name, argument) => !PERMISSION.test(name) || (AGES.includes(name) && argument === '0'));
const secondsOf = (argument: string): number => Number(argument.replaceAll('"', '')) || 0;

/** The least that any of the policies gives for a directive, or nothing if it is not theirs to give together. */
function leastOf(name: string, policies: Policy[]): string | undefined {
  const argumentIn = (policy: Policy): string | undefined =>
    policy.get(name) ?? (name === 's-maxage' ? policy.get('max-age') : undefined);
  const given = policies.flatMap((policy) => argumentIn(policy) ?? []);
  if (!PERMISSION.test(name)) return given.includes('') ? '' : given[0];
  const [least] = given.sort((a, b) => secondsOf(a) - secondsOf(b));
  if (!AGES.includes(name)) return given.length === policies.length ? least : undefined;
  const isWithheld = policies.some(
    (policy) => policy.has('no-cache') || (isPrivate(policy) && !policy.has(name)),
  );
  return isWithheld && least !== '0' ? undefined : least;
}

/** What every one of the policies allows. */
function strictestOf(policies: Policy[]): Policy {
  const [first = new Map<string, string>()] = policies;
  if (policies.every((policy) => print(policy) === print(first))) return first;
  const unstored = policies.find((policy) => policy.has('no-store'));
  if (unstored) return restrictionsOf(unstored);
  const names = new Set(policies.flatMap((policy) => [...policy.keys()]));
  return new Map(
    [...names].flatMap((name) => {
      const argument = leastOf(name, policies);
      return argument === undefined ? [] : [[name, argument] as const];
    }),
  );
}

/** A default gives way to a loader's header of the same name. One that is private does so only to a written one. */
function withoutReplaced(statements: readonly Statement[]): Statement[] {
  const isReplaced = (fallback: Statement): boolean =>
    statements.some(
      ({ name, origin }) =>
        name === fallback.name && (origin === 'written' || (origin === 'answer' && !saysPrivate(fallback))),
    );
  return statements.filter((each) => each.origin !== 'default' || !isReplaced(each));
}

/** What a source's `Cache-Control` means to a CDN. */
function asCdnPolicy(policy: Policy): Policy {
  const age = policy.get('s-maxage');
  const rest = only(policy, (name) => name !== 's-maxage');
  return age === undefined ? rest : rest.set('max-age', age);
}

/** One source that says `no-store` to browsers and a time to a CDN means both. Beside anyone else, it forbids. */
function isPersonalBy(statements: readonly Statement[]): boolean {
  const directives = statements.filter(({ name }) => !isExpiry(name));
  const hasOneSource = statements.every(({ source }) => source === statements[0]?.source);
  return directives.some((each) =>
    hasOneSource ? parse(each.value).get('private') === '' : saysPrivate(each),
  );
}

/**
 * Replaces the caching headers of a response by the strictest reading of `given`. A page that anyone calls private
 * is in no shared cache, and one that has failed is in none at all. For such a page, `failure` has the sources
 * that may still say how long it holds.
 */
export function applyCaching(
  headers: Headers,
  given: readonly Statement[],
  failure: ReadonlySet<object> | undefined,
): void {
  const statements = withoutReplaced(given);
  const mayAllow = ({ origin, source }: Statement): boolean =>
    origin !== 'aside' && (failure?.has(source) ?? true);
  const policyOf = (each: Statement): Policy =>
    mayAllow(each) ? parse(each.value) : restrictionsOf(parse(each.value));
  const named = (name: string): Statement[] => statements.filter((each) => each.name === name);
  const policiesOf = (list: Statement[]): Policy[] => list.map(policyOf).filter(({ size }) => size);
  const isPersonal = isPersonalBy(statements);

  function forBrowsers(): string {
    const policy = strictestOf(policiesOf(named(BROWSER)));
    const wasMeantForCaches = statements.some(({ origin }) => origin === 'default' || origin === 'written');
    if (failure && !policy.size && wasMeantForCaches) return 'no-store';
    if (!isPersonal) return print(policy);
    const own = only(policy, (name) => !FOR_SHARED_CACHES.includes(name));
    return print(isPrivate(own) ? own : own.set('private', ''));
  }

  function forCdn(name: string): string {
    const own = named(name);
    if (isPersonal) return print(restrictionsOf(strictestOf(policiesOf(own))));
    const isSilentLoader = ({ source, origin }: Statement): boolean =>
      origin !== 'default' && !own.some((each) => each.source === source);
    const implied = policiesOf(named(BROWSER).filter(isSilentLoader)).map(asCdnPolicy);
    const stated = policiesOf(own);
    return stated.length ? print(strictestOf([...stated, ...implied])) : '';
  }

  function expiry(name: string): string {
    const timeOf = (value: string): number => (name === 'expires' ? Date.parse(value) : Number(value)) || 0;
    const forbids = ({ value }: Statement): boolean => /^(0|-1)$/.test(value);
    const allowed = named(name).filter((each) => forbids(each) || (mayAllow(each) && !isPersonal));
    return (
      allowed.sort((a, b) => Number(forbids(b)) - Number(forbids(a)) || timeOf(a.value) - timeOf(b.value))[0]
        ?.value ?? ''
    );
  }

  for (const name of new Set([BROWSER, ...given.map((each) => each.name)])) {
    const valueOf = isExpiry(name) ? expiry : isForCdn(name) ? forCdn : forBrowsers;
    const value = valueOf(name);
    if (value) headers.set(name, value);
    else headers.delete(name);
  }
}
