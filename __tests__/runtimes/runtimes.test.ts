/** @jest-environment node */
// The handler on real runtimes, on loopback. On Node it runs behind Express's compression().
import { start } from './start';
import { messagesIn, readerOf } from '../support/handler';

describe.each([
  ['Node', 19],
  ['Node', 18],
  ['workerd', 19],
  ['workerd', 18],
])('on %s with React %i', (runtime, react) => {
  let server;
  beforeAll(async () => void (server = await start(runtime, react)), 120_000);
  afterEach(() => expect(server.output()).toBe(''));
  afterAll(() => server?.stop());

  const textOf = async (path) => (await server.get(path)).text();

  test('that is the React which renders', async () => {
    expect(await textOf('/')).toContain(`<div id="root">${react}.`);
  });

  test.each(['gzip', 'br'])(
    'the shell arrives before the streamed value is there, asked for as %s',
    async (encoding) => {
      const response = await server.get('/streamed', { headers: { 'Accept-Encoding': encoding } });
      expect(response.headers.get('Content-Encoding')).toBe(runtime === 'Node' ? encoding : null);
      const until = readerOf(response);
      await until('waiting');
      await server.desk.answer('slow', 'the value');
      expect(await until('</html>')).toContain('<p>the value</p>');
    },
  );

  test.each(['gzip', 'br', 'identity'])('a long Japanese page arrives whole as %s', async (encoding) => {
    const html = await (await server.get('/japanese', { headers: { 'Accept-Encoding': encoding } })).text();
    const paragraphs = Array.from({ length: 2000 }, (_, index) => '日本語のテキスト😀é'.repeat(index % 7));
    expect(/<main><p>([^]*)<\/p><\/main>/.exec(html)[1].split('</p><p>')).toEqual(paragraphs);
  });

  test('a shell that suspends for ever is a 504 that names renderTimeout', async () => {
    const response = await server.get('/forever?hasty');
    expect([response.status, await response.text()]).toEqual([
      504,
      expect.stringContaining('renderTimeout, 200 ms'),
    ]);
  });

  test('a boundary that suspends for ever is left to the browser, and the page ends', async () => {
    expect(await textOf('/forever-below?hasty')).toMatch(/waiting.*(\$RX\("B:0").*<\/html>$/s);
  });

  test('for a crawler, which has no browser to take over, that is a 504', async () => {
    const { status } = await server.get('/forever-below?hasty', {
      headers: { 'User-Agent': 'Googlebot/2.1' },
    });
    expect(status).toBe(504);
  });

  test('a value that is still owed at renderTimeout is taken back', async () => {
    expect(messagesIn(await textOf('/owed?hasty'))).toEqual([
      { position: 'owed()' },
      { position: 'owed()', result: null },
    ]);
  });

  // workerd ends such a request itself.
  if (runtime === 'Node') {
    test('the handler settles when the visitor leaves before the shell', async () => {
      const leaving = new AbortController();
      const visiting = server.get('/in-shell?tell', { signal: leaving.signal }).catch(() => 'left');
      await server.desk.hear('slow');
      leaving.abort();
      await server.desk.answer('answered 499');
      await server.desk.answer('slow');
      expect(await visiting).toBe('left');
    });
  }

  test.each([
    ['a shared load', 'shared', 'shared'],
    ['lazy code', 'lazy', 'code'],
  ])('a request gets %s that was begun by one which has been redirected since', async (_, path, question) => {
    const { desk, get } = server;
    const first = get(`/${path}/away`);
    await desk.hear(question);
    const second = textOf(`/${path}/stay`);
    await desk.answer('present');
    await desk.answer('away', '/');
    expect((await first).status).toBe(302);
    // On workerd each request has asked for itself.
    const asks = runtime === 'workerd' ? 2 : 1;
    for (let ask = 0; ask < asks; ask++) await desk.answer(question, 'value');
    expect(await second).toContain('<p>value</p>');

    const third = textOf(`/${path}/stay`);
    await desk.answer('present');
    expect(await third).toContain('<p>value</p>');
  });
});
