// Plays overlapping visitors, then each of them alone with their own loads ending in the same order.
import assert from 'node:assert/strict';
import { createSite } from './site';

const NAMES = /visitor-\d/g;

/** Lets the engine, React and the readers of bodies do all that they can. */
async function rest() {
  for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
}

function settle({ open }, index) {
  if (index >= 0) open.splice(index, 1)[0].answer();
  return rest();
}

async function playTogether({ loaders, visitors, steps }) {
  const site = createSite(loaders, { overlaps: true });
  const coming = visitors.map((visitor, index) => ({ ...visitor, name: `visitor-${index}` }));
  const here = [];
  const arrive = () => (here.push(site.arrive(coming.shift())), rest());
  await arrive();
  for (const { kind, pick } of steps) {
    if (kind === 'arrive' && coming.length) await arrive();
    else if (kind === 'hangUp') await rest(here[pick % here.length].hangUp());
    else if (site.open.length) await settle(site, pick % site.open.length);
  }
  while (coming.length) await arrive();
  while (site.open.length) await settle(site, 0);
  return { here, cached: [...site.records].join() };
}

async function playAlone(loaders, { arrivals, ...visitor }) {
  const site = createSite(loaders, { overlaps: false });
  const alone = site.arrive(visitor);
  await rest();
  const indexOf = (wanted) => site.open.findIndex(({ key }) => key === wanted);
  for (const key of arrivals) await settle(site, indexOf(key));
  while (site.open.length) await settle(site, 0);
  return alone.response;
}

/** What would be wrong for a visitor alone too. */
function checkOwnResponse({ name, cookies, response, signal }) {
  assert.ok(response, `${name} is never answered`);
  const strangers = JSON.stringify(response)
    .match(NAMES)
    ?.filter((each) => each !== name);
  assert.deepEqual(strangers ?? [], [], `${name} sees another visitor`);
  assert.doesNotMatch(response.body, /secret-of/, `${name}'s cookie or password is in the page`);
  if (signal.aborted) return;
  const valuesOf = (wanted) =>
    response.headers.filter(([header]) => header === wanted).map(([, value]) => value);
  for (const cookie of cookies) {
    assert.ok(valuesOf('set-cookie').includes(cookie), `${name} lacks the cookie ${cookie}`);
    if (cookie.includes('-header')) assert.notDeepEqual(valuesOf('cache-control'), ['public']);
  }
}

export async function play(scenario) {
  // No time passes: a read of the cache would be given up after 100 ms.
  const { setTimeout } = globalThis;
  globalThis.setTimeout = () => 0;
  try {
    const { here, cached } = await playTogether(scenario);
    assert.doesNotMatch(cached, NAMES, 'the cache names a visitor');
    for (const visitor of here) {
      checkOwnResponse(visitor);
      if (!visitor.signal.aborted)
        assert.deepEqual(visitor.response, await playAlone(scenario.loaders, visitor));
    }
  } finally {
    globalThis.setTimeout = setTimeout;
  }
}
