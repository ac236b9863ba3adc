import { once } from 'node:events';
import { createServer, get } from 'node:http';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setUpAtlas } from './atlasKit';

const atlas = setUpAtlas();

async function ask(path: string, headers: OutgoingHttpHeaders = {}) {
  const [response] = (await once(get(atlas.origin(), { path, headers }), 'response')) as [IncomingMessage];
  return { status: response.statusCode, body: await text(response) };
}

test('loaders call the atlas itself, whatever the Host header says', async () => {
  const onRequest = jest.fn((_, response) => response.end());
  const other = createServer(onRequest).listen(0, '127.0.0.1');
  await once(other, 'listening');
  const page = await ask('/countries/ITA', { Host: `127.0.0.1:${(other.address() as AddressInfo).port}` });
  other.close();
  expect(page.body).toContain('Rome');
  expect(onRequest).not.toHaveBeenCalled();
});

test.each([
  '/countries/%',
  '/countries/a%2Fb',
  '/countries/__proto__',
  '/regions/atlantis',
  '/flags/none.svg',
])('%s gets the 404 page', async (path) => {
  expect(await ask(path)).toEqual({ status: 404, body: expect.stringContaining('Not on the map') });
});

test('markup in a search or a name stays text, and a garbled setting is ignored', async () => {
  const markup = '</script><b>$&';
  const encoded = encodeURIComponent(markup);
  const { status, body } = await ask(`/search?q=${encoded}`, {
    Cookie: `atlas-api=%; atlas-session=name=${encoded}`,
  });
  expect(status).toBe(200);
  expect(body).toContain('<strong>&lt;/script&gt;&lt;b&gt;$&amp;</strong>');
  expect(body).not.toContain(markup);
});

test.each(['{', '{}', '{"name":" "}', '{"name":7}', `{"name":"${'x'.repeat(41)}"}`])(
  'sign-in refuses %s',
  async (body) => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${atlas.origin()}/api/session`, { method: 'PUT', headers, body });
    expect(response.status).toBe(400);
    expect(response.headers.has('Set-Cookie')).toBe(false);
  },
);
