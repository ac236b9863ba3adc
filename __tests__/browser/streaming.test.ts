import { redirect } from 'react-router';
import { eventually, setUpFixture } from './fixtures/site';
import { routes } from './fixtures/streaming';

const visit = setUpFixture('streaming', routes);

const READERS = ['declared-useLoader', 'declared-useLoaderValue', 'owned-useLoader', 'owned-useLoaderValue'];

const streamEnded = ({ page }) =>
  eventually(async () => expect(await page.evaluate(() => document.readyState)).not.toBe('loading'));

/** The page shows `text` and answers clicks, the browser has asked for just `calls`, and nothing is logged. */
async function expectLive(tab, text, calls = []) {
  await tab.shows(text);
  await eventually(async () => {
    const last = tab.page.locator('main .live').last();
    await last.click();
    expect(await last.getAttribute('data-clicks')).not.toBe('0');
  });
  await streamEnded(tab);
  await tab.shows(text);
  expect({ calls: tab.api.asked, logs: tab.logs }).toEqual({ calls, logs: [] });
}

describe.each(READERS)('a streamed value, %s', (reader) => {
  test('follows the shell after hydration, with no call from the browser', async () => {
    const tab = await visit(`/${reader}`);
    await tab.shows('waiting');
    await tab.started();
    await tab.server.answer('slow', 'value');
    await expectLive(tab, 'value');
    expect(tab.server.asked).toEqual(['slow']);
  });

  test('may arrive before hydration', async () => {
    const tab = await visit(`/${reader}`, { holds: ['/entry.js'] });
    await tab.shows('waiting');
    await tab.server.answer('slow', 'value');
    await streamEnded(tab);
    await tab.api.answer('/entry.js');
    await expectLive(tab, 'value', ['/entry.js']);
  });

  test.each(['lazy-route', 'lazy-part'])('may arrive while hydration waits for a %s', async (kind) => {
    const tab = await visit(`/${reader}/${kind}`);
    await tab.shows('waiting');
    await tab.api.hear('code');
    await tab.server.answer('slow', 'value');
    await streamEnded(tab);
    await tab.api.answer('code');
    await expectLive(tab, 'value', ['code']);
  });

  test('leaves alone the page that the visitor has moved on to', async () => {
    const tab = await visit(`/${reader}`);
    await tab.started();
    await tab.page.click('text=Leave');
    await tab.api.answer('other', 'elsewhere');
    await tab.shows('elsewhere');
    await tab.server.answer('slow', 'value');
    await expectLive(tab, 'elsewhere', ['other']);
  });
});

describe.each(['declared-useLoader', 'owned-useLoaderValue'])('a streamed load, %s', (reader) => {
  test('may arrive while the next page is loading', async () => {
    const tab = await visit(`/${reader}`);
    await tab.started();
    await tab.page.click('text=Leave');
    await tab.api.hear('other');
    await tab.server.answer('slow', 'value');
    await streamEnded(tab);
    await tab.api.answer('other', 'elsewhere');
    await expectLive(tab, 'elsewhere', ['other']);
  });

  test('gives way to a link followed before hydration has finished', async () => {
    const tab = await visit(`/${reader}/lazy-part`);
    await tab.started();
    await tab.api.hear('code');
    await tab.page.click('text=Leave');
    await tab.server.answer('slow', 'value');
    // React holds the router's transition until the part has hydrated.
    await tab.api.answer('code');
    await tab.api.answer('other', 'elsewhere');
    await expectLive(tab, 'elsewhere', ['code', 'other']);
    expect(tab.url()).toBe('/other');
  });

  test('shows its failure, which the browser does not load again', async () => {
    const tab = await visit(`/${reader}`);
    await tab.started();
    await tab.server.refuse('slow', new Error('down'));
    await tab.shows('failed: down');
    await streamEnded(tab);
    expect([tab.api.asked, tab.errors.map(String)]).toEqual([[], ['Error: down']]);
  });

  test('can redirect', async () => {
    const tab = await visit(`/${reader}`);
    await tab.started();
    const entries = await tab.page.evaluate(() => history.length);
    await tab.server.refuse('slow', redirect('/other?é'));
    await tab.api.answer('other', 'elsewhere');
    await expectLive(tab, 'elsewhere', ['other']);
    expect([tab.url(), await tab.page.evaluate(() => history.length)]).toEqual(['/other?%C3%A9', entries]);
  });

  test.each(['end', 'destroy'])(
    'is loaded by the browser if the response is cut short by %s()',
    async (cut) => {
      const tab = await visit(`/${reader}`);
      await tab.started();
      tab.response()[cut]();
      await tab.api.answer('slow', 'from the browser');
      await tab.shows('from the browser');
      expect(tab.api.asked).toEqual(['slow']);
    },
  );

  test('stays text, whatever it holds', async () => {
    const text = '</script><script>alert(1)</script><!-- <b>$& $\' $` \\ "é 日本 🌍"\r\n\u2028\u2029 end';
    const tab = await visit(`/${reader}`);
    await tab.started();
    await tab.server.answer('slow', text);
    await eventually(async () => expect(await tab.page.textContent('main .live')).toContain('end'));
    await streamEnded(tab);
    // An HTML parser turns CRLF into LF.
    expect((await tab.page.textContent('main .live')).replace('\r', '')).toBe(text.replace('\r', ''));
    expect([tab.api.asked, tab.logs]).toEqual([[], []]);
  });
});

test('a reader that starts while its page is being left still gets the streamed value', async () => {
  const tab = await visit('/late');
  await tab.started();
  await tab.page.click('text=Leave');
  await tab.shows('waiting');
  await tab.server.answer('slow', 'value');
  await expectLive(tab, 'value', ['other']);
});

describe('nested loads that components own', () => {
  test.each([
    ['after', []],
    ['before', ['/entry.js']],
  ])('with useLoaderValue arrive one by one %s hydration', async (_when, holds) => {
    const tab = await visit('/nested-useLoaderValue', { holds });
    await tab.shows('waiting');
    if (!holds.length) await tab.started();
    await tab.server.answer('outer', 'a');
    await tab.shows('a > waiting');
    await tab.server.answer('inner', 'b');
    await tab.shows('a > b');
    for (const path of holds) await tab.api.answer(path);
    await expectLive(tab, 'a > b', holds);
  });

  test('with useLoader stream the outer value, and leave to the browser what only that reveals', async () => {
    const tab = await visit('/nested-useLoader');
    await tab.started();
    await tab.server.answer('outer', 'a');
    await tab.shows('a > waiting');
    await tab.api.answer('inner', 'b');
    await expectLive(tab, 'a > b', ['inner']);
    expect(tab.server.asked).toEqual(['outer']);
  });
});

test('a very slow value is not taken for a broken stream', async () => {
  const tab = await visit('/declared-useLoaderValue');
  await tab.started();
  // The browser gives up after 6 s of silence, and the server writes every 2 s.
  const write = jest.spyOn(tab.response(), 'write');
  await eventually(() => expect(write.mock.calls.length).toBeGreaterThanOrEqual(4));
  await tab.server.answer('slow', 'value');
  await expectLive(tab, 'value');
});

test('a render error after the shell is reported, and the browser renders that part', async () => {
  const tab = await visit('/broken');
  await tab.started();
  await tab.server.answer('slow', 'value');
  await tab.shows('value');
  expect([tab.api.asked, tab.errors.map(String)]).toEqual([[], ['Error: Cannot render value']]);
});

describe.each(['declared-useLoaderValue', 'owned-useLoaderValue'])('a suspended reader, %s', (reader) => {
  test.each(['ReduxAsyncConnect', 'connectRoutes'])(
    'fails after one call with %s, and each retry from its boundary makes one more',
    async (host) => {
      const tab = await visit(`/${reader}`, { host });
      for (const [tries, message] of ['down', 'still down'].entries()) {
        await tab.shows('waiting');
        await tab.api.refuse('slow', new Error(message));
        await tab.shows(`failed: ${message}`);
        expect(tab.api.asked).toHaveLength(tries + 1);
        await tab.page.click('button');
      }
      await tab.api.answer('slow', 'value');
      await tab.shows('value');
      expect(tab.api.asked).toHaveLength(3);
    },
  );

  test('retries a streamed failure with one call', async () => {
    const tab = await visit(`/${reader}`);
    await tab.started();
    await tab.server.refuse('slow', new Error('down'));
    await tab.page.click('button');
    await tab.api.answer('slow', 'value');
    await tab.shows('value');
    expect(tab.api.asked).toEqual(['slow']);
  });
});

describe.each(['owned-useLoader', 'owned-useLoaderValue'])(
  'a write while a value is streaming, %s',
  (reader) => {
    test.each(['setData', 'optimistic', 'invalidates'])(
      'with %s outlasts that value, and hydration agrees',
      async (write) => {
        const tab = await visit(`/${reader}/writes`);
        await tab.shows('waiting');
        await tab.started();
        await tab.page.click(`[name=${write}]`);
        await tab.server.answer('slow', 'older');
        await tab.api.hear('slow');
        if (write !== 'invalidates') await tab.shows('written');
        await tab.api.answer('slow', 'reloaded');
        await expectLive(tab, 'reloaded', ['slow']);
      },
    );
  },
);
