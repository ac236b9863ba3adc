// One user of the soak: what they ask for, and what they may see.
import { Agent, get } from 'node:http';
import { BROWSER_AGENT } from './processes.mjs';

const PATIENCE = 30_000;
const NAMES = /user-\d{3}/g;
const STATE = /<script type="application\/json" id="redux-ahead-state"[^>]*>(.*?)<\/script>/s;
const REGIONS = ['africa', 'americas', 'antarctic', 'asia', 'europe', 'oceania'];

const pick = (list) => list[Math.floor(Math.random() * list.length)];
const chance = (share) => Math.random() < share;

/** Signs in through the API, with two favourites that no other user has. */
export async function createUser(origin, index, codes) {
  const name = `user-${String(index).padStart(3, '0')}`;
  const favourites = codes.slice(index * 2, index * 2 + 2);
  let cookie = '';
  for (const path of ['session', ...favourites.map((code) => `favourites/${code}`)]) {
    const response = await fetch(`${origin}/api/${path}`, {
      method: 'PUT',
      headers: { Cookie: cookie, 'Content-Type': 'application/json' },
      body: JSON.stringify({ name }),
    });
    if (!response.ok) throw new Error(`${name} could not PUT ${path}: ${response.status}`);
    [cookie] = response.headers.get('Set-Cookie').split(';');
  }
  return {
    name,
    favourites,
    cookie,
    agent: new Agent({ keepAlive: true, maxSockets: 1, timeout: PATIENCE }),
  };
}

export function planVisit(user, codes) {
  const isSignedIn = chance(0.9);
  const country = [`/countries/${pick(codes)}`, 200];
  const favourites = ['/favourites', isSignedIn ? 200 : 302];
  const [path, status] = pick([
    ...Array(5).fill(country),
    ...Array(3).fill(favourites),
    ['/countries/busy', 429],
    ['/countries/moved', 301],
    ['/', 200],
    ['/languages', 200],
    [`/regions/${pick(REGIONS)}`, 200],
    [`/search?q=${isSignedIn ? user.name : 'land'}`, 200],
    [`/countries/${pick(codes).toLowerCase()}`, 301],
    [`${pick(['/countries', '/nowhere'])}/${Math.random()}`, 404],
  ]);
  return {
    path,
    status,
    isSignedIn,
    apiMode: chance(0.04) ? 'failing' : chance(0.01) ? 'slow' : 'normal',
    userAgent: chance(0.05) ? 'Googlebot/2.1' : BROWSER_AGENT,
    hangsUp: chance(0.05) && pick(['waiting', 'reading']),
  };
}

/** Resolves to as much of the response as came, and to how it ended. */
export function visit(origin, user, { path, isSignedIn, apiMode, userAgent, hangsUp }) {
  return new Promise((resolve) => {
    const headers = {
      'User-Agent': userAgent,
      Cookie: `atlas-api=${apiMode}${isSignedIn ? `; ${user.cookie}` : ''}`,
    };
    const seen = { head: '', body: '' };
    const end = (ending) => {
      clearTimeout(timer);
      resolve({ ...seen, ending, isNewConnection: !request.reusedSocket });
      if (ending !== 'complete') request.destroy();
    };
    const timer =
      hangsUp === 'waiting'
        ? setTimeout(end, Math.random() * 300, 'hung up')
        : setTimeout(end, PATIENCE, 'no answer');
    const request = get(origin + path, { agent: user.agent, headers }, (response) => {
      Object.assign(seen, { status: response.statusCode, head: response.rawHeaders.join('\n') });
      response.setEncoding('utf8').on('data', (chunk) => {
        seen.body += chunk;
        if (hangsUp === 'reading') end('hung up');
      });
      response.on('end', () => end('complete')).on('error', ({ code }) => end(code));
    });
    request.on('error', ({ code }) => end(code));
  });
}

function loadedIn(body) {
  const [, state = '{}'] = STATE.exec(body) ?? [];
  return JSON.parse(state).reduxAsyncConnect;
}

/** What a response holds of another user, in its headers, its HTML or its state. */
export function findLeak(user, { isSignedIn }, { head, body }) {
  const own = isSignedIn ? user : { favourites: [] };
  const { session, favourites = [] } = loadedIn(body) ?? {};
  const codes = [...(session?.favourites ?? []), ...favourites].map(({ code }) => code);
  return (
    (head + body).match(NAMES)?.find((name) => name !== own.name) ??
    codes.find((code) => !own.favourites.includes(code))
  );
}

/** Why a response is neither the page that was asked for nor an error page. */
export function findFlaw(user, plan, { ending, status, head, body, isNewConnection }) {
  if (ending === 'hung up') return undefined;
  if (ending !== 'complete')
    return `${ending}, ${status ? 'after' : 'before'} the headers, on ${isNewConnection ? 'a new' : 'a reused'} connection`;
  if (![plan.status, 500, 503, 504].includes(status)) return `status ${status}`;
  const name = plan.isSignedIn ? user.name : 'stranger';
  if (status === 429 && !body.includes(`Slow down, ${name}`)) return "not the visitor's own refusal";
  if (status === 301 && plan.path.endsWith('moved') && !head.includes(`?for=${name}`))
    return "not the visitor's own redirect";
  if (status >= 300 && status < 400) return undefined;
  if (!body.trimEnd().endsWith('</html>')) return 'not a whole page';
  // The session is optional, so a page stands when an injected fault has hit it.
  const { session, loadState } = loadedIn(body) ?? {};
  if (status === 200 && plan.isSignedIn && session?.name !== user.name && !loadState?.session?.error)
    return 'the session is missing';
  return undefined;
}
