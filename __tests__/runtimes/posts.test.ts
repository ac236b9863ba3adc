/** @jest-environment node */
// Posts to each server that the manual sets up, on loopback.
import { once } from 'node:events';
import { connect } from 'node:net';
import { stateIn } from '../support/handler';
import { start } from './start';

const FORM = '/form?@post=echo';

describe.each([
  'Node',
  "Express's parsers",
  "Express's extended parser",
  "Express's text parser",
  'Fastify',
  'Hono',
  'workerd',
])('behind %s', (runtime) => {
  let server;
  beforeAll(async () => void (server = await start(runtime, 19)), 120_000);
  afterAll(() => server?.stop());

  const post = (body, headers?, path = FORM) => server.get(path, { method: 'POST', body, headers });
  async function fieldsOf(...request) {
    const { status, headers } = await post(...request);
    const [fields, second] = headers.getSetCookie();
    expect([status, headers.get('Location'), second]).toEqual([303, '/form', 'second=1']);
    return JSON.parse(decodeURIComponent(fields.slice('fields='.length)));
  }

  test('a URL-encoded post gives its fields', async () => {
    const body = new URLSearchParams('title=a+b%2B%E2%98%83%0D%0Ac&tag=1&tag=2&one[]=1&u[0][n]=p&u[1][n]=q');
    expect(await fieldsOf(body)).toEqual({
      title: 'a b+☃\nc',
      tag: ['1', '2'],
      one: ['1'],
      'u[0][n]': 'p',
      'u[1][n]': 'q',
    });
  });

  test("a browser's multipart post gives its file, and nothing for an empty file input", async () => {
    const part = (disposition, text) =>
      `--edge\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${text}\r\n`;
    const file = (name, filename) =>
      `name="${name}"; filename="${filename}"\r\nContent-Type: application/octet-stream`;
    const parts = [part('name="title"', '☃'), part(file('file', 'é.txt'), 'abc'), part(file('none', ''), '')];
    const headers = { 'Content-Type': 'multipart/form-data; boundary=edge' };
    expect(await fieldsOf(`${parts.join('')}--edge--\r\n`, headers)).toEqual({
      title: '☃',
      file: ['é.txt', 3],
    });
  });

  test('a failure is shown, and a post from another site is refused', async () => {
    const body = new URLSearchParams({ title: '' });
    const failed = await post(body, { Origin: `http://127.0.0.1:${server.port}` });
    expect([failed.status, await failed.text()]).toEqual([422, expect.stringContaining('<p>No title</p>')]);
    expect((await post(body, { Origin: 'https://other.test' })).status).toBe(403);
  });

  test("any other POST is answered, and a loader's request has its body", async () => {
    const response = await post('{"a":[1]}', { 'Content-Type': 'application/json' }, '/plain');
    expect(stateIn(await response.text()).reduxAsyncConnect.body).toBe('{"a":[1]}');
  });

  if (runtime === 'Fastify') {
    test("the app's own routes keep their parsers", async () => {
      expect(await (await post(new URLSearchParams({ a: '1' }), {}, '/api')).json()).toEqual({ a: '1' });
    });
  }

  // The other two own their connections.
  if (runtime !== 'Hono' && runtime !== 'workerd') {
    test('an upload that never ends gets a 413, and its connection is closed', async () => {
      const socket = connect({ port: server.port, host: '127.0.0.1', allowHalfOpen: true });
      socket.write(
        `POST ${FORM} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\nContent-Type: multipart/form-data; boundary=b\r\n\r\n`,
      );
      const chunk = `10000\r\n${'a'.repeat(0x10000)}\r\n`;
      const flood = () => {
        while (socket.write(chunk));
      };
      let answer = '';
      socket.on('data', (text) => (answer += text)).on('drain', flood);
      flood();
      await once(socket, 'error');
      expect(answer).toMatch(/^HTTP\/1.1 413[^]*maxFormSize/);
      expect(socket.bytesWritten).toBeLessThan(50 * 2 ** 20);
    });
  }
});
