// Two processes of the built atlas and a real Redis, all on loopback. Run it with `npm run test:redis`.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { test } from 'node:test';
import KeyvRedis from '@keyv/redis';
import { configureStore } from '@reduxjs/toolkit';
import Keyv from 'keyv';
import { defineLoader, reducer } from 'redux-ahead';
import { evictShared, loadOnServer } from 'redux-ahead/server';
import { BROWSER_AGENT, startAtlas, startProcess, until } from './atlas/processes.mjs';

if (spawnSync('redis-server', ['--version']).error) {
  console.error(
    'redis-server is not on the PATH. Install it, with `apt-get install redis-server` or `brew install redis`.',
  );
  process.exit(1);
}

async function findPort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');
  return String(port);
}

const startRedisAt = (port) =>
  startProcess('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], /Ready to accept/);

/** Redis, and two servers that are connected to it. All of them stop when the test ends. */
async function startCluster(context) {
  const port = await findPort();
  const owned = (running) => (context.after(running.stop), running);
  const startRedis = () => startRedisAt(port).then(owned);
  const redis = await startRedis();
  const servers = await Promise.all(
    [1, 2].map(() => startAtlas({ REDIS_URL: `redis://127.0.0.1:${port}` }).then(owned)),
  );
  const connected = (times) =>
    until('the servers to connect', () =>
      servers.every(({ output }) => output().split('Redis is connected').length > times),
    );
  const stored = (key) =>
    until(`${key} to be in Redis`, () => execFileSync('redis-cli', ['-p', port, 'keys', '*']).includes(key));
  await connected(1);
  return { redis, servers, startRedis, connected, stored };
}

async function pageOf({ origin }, path, cookie = '') {
  const response = await fetch(origin + path, { headers: { 'User-Agent': BROWSER_AGENT, Cookie: cookie } });
  assert.equal(response.status, 200, path);
  return response.text();
}

async function assertSharesFrance({ servers: [first, second], stored }) {
  const callsFor = async (server, load) => {
    const before = (await server.probe('calls')).length;
    assert.match(await load(server), /Paris[^]*Belgium/);
    return (await server.probe('calls'))
      .slice(before)
      .map((url) => url.split('?')[0])
      .sort();
  };
  const france = (server) => pageOf(server, '/countries/FRA');
  assert.deepEqual(await callsFor(first, france), [
    '/api/countries',
    '/api/countries/FRA',
    '/api/regions',
    '/api/session',
  ]);
  await stored('neighbours');
  assert.deepEqual(await callsFor(second, france), ['/api/session']);
}

test("the second server is served from the first's load, and asks only for the visitor's own data", async (context) => {
  await assertSharesFrance(await startCluster(context));
});

test('a visitor who signed in on one server is known to the other, and to nobody else', async (context) => {
  const [first, second] = (await startCluster(context)).servers;
  const { headers } = await fetch(`${first.origin}/api/session`, {
    method: 'PUT',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ name: 'Zephyrine' }),
  });
  assert.match(await pageOf(second, '/', headers.get('Set-Cookie').split(';')[0]), /Zephyrine/);
  assert.doesNotMatch(await pageOf(first, '/'), /Zephyrine/);
});

test('killing Redis midway fails no request, and sharing resumes when it is back', async (context) => {
  const cluster = await startCluster(context);
  const { redis, servers } = cluster;
  const countries = await (await fetch(`${servers[0].origin}/api/countries?region=africa`)).json();
  const visits = [1, 2, 3].flatMap(() =>
    countries.flatMap((country) => servers.map((server) => ({ server, ...country }))),
  );
  const midway = Math.floor(visits.length / 2);
  let killed;
  async function browse() {
    while (visits.length) {
      if (visits.length === midway) killed = redis.stop();
      const { server, code } = visits.pop();
      const html = await pageOf(server, `/countries/${code}`);
      assert.ok(html.includes(`/flags/${code.toLowerCase()}.svg`) && html.includes('</html>'), code);
    }
  }
  await Promise.all(Array.from({ length: 10 }, browse));
  await killed;
  for (const server of servers) {
    assert.match(server.output(), /Redis: /);
    assert.doesNotMatch(server.output(), / failed: /);
    assert.deepEqual((await server.probe('report')).unhandled, []);
  }

  await cluster.startRedis();
  await cluster.connected(2);
  await assertSharesFrance(cluster);
});

/** A Keyv store on a Redis of its own, which has the value of `loader`. */
async function startCache(context, ttl, clientOptions) {
  const port = await findPort();
  const redis = await startRedisAt(port);
  const store = new KeyvRedis({ url: `redis://127.0.0.1:${port}`, ...clientOptions });
  const cache = new Keyv(store);
  cache.on('error', () => {});
  context.after(() => (store.client.destroy(), redis.stop()));
  await store.getClient();

  const command = (...words) =>
    execFileSync('redis-cli', ['-p', port, ...words], { encoding: 'utf8' }).trim();
  const loader = defineLoader({ key: 'value', shared: { ttl }, promise: () => 'value' });
  await loadOnServer({
    store: configureStore({ reducer: { reduxAsyncConnect: reducer } }),
    routes: [{ path: '/', promises: [loader] }],
    location: '/',
    cache,
  });
  await until('the value to be in Redis', () => command('dbsize') === '1');
  return { redis, cache, loader, command };
}

for (const ttl of [100_000 / 3, Number.MAX_VALUE, Infinity]) {
  test(`a value with a ttl of ${ttl} is cached, and can be evicted twice`, async (context) => {
    const { cache, loader, command } = await startCache(context, ttl);
    await evictShared(cache, loader);
    assert.equal(command('dbsize'), '0');
    await evictShared(cache, loader);
  });
}

const OUTAGES = {
  refuses: ({ command }) => command('acl', 'setuser', 'default', '-del', '-unlink'),
  hangs: ({ command }) => command('client', 'pause', '60000'),
  'is down': ({ redis }) => redis.stop(),
};

for (const [outage, cause] of Object.entries(OUTAGES)) {
  for (const disableOfflineQueue of [false, true]) {
    const name = `evictShared rejects while Redis ${outage}, ${disableOfflineQueue ? 'without' : 'with'} a queue`;
    test(name, { timeout: 30_000 }, async (context) => {
      const running = await startCache(context, 60_000, { disableOfflineQueue });
      await cause(running);
      await assert.rejects(evictShared(running.cache, running.loader));
    });
  }
}
