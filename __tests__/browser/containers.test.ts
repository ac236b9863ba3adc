import { files, routes } from './fixtures/containers';
import { withScrolling } from './fixtures/scrollingTab';
import { eventually, setUpFixture } from './fixtures/site';

const visit = setUpFixture('containers', routes, files);

describe.each(['createHandler', 'connectRoutes'])('<PageScroll container> with %s', (host) => {
  async function open(url) {
    const tab = withScrolling(await visit(url, { host }));
    const { page } = tab;
    const shows = async (name) => {
      await tab.shows(name);
      await page.waitForSelector('html[data-started]:not(:active-view-transition)');
    };
    const positions = () =>
      page.evaluate(() => {
        const panes = [...document.querySelectorAll('.pane')];
        return {
          window: scrollY,
          ...Object.fromEntries(panes.map((pane) => [pane.dataset.pane, pane.scrollTop])),
        };
      });
    await shows(url.split('/').pop());
    return {
      ...tab,
      shows,
      positions,
      areAt: (wanted) => eventually(async () => expect(await positions()).toMatchObject(wanted)),
      async scroll(tops) {
        for (const [name, top] of Object.entries(tops)) {
          if (name === 'window') await tab.scrollTo(top);
          else
            await page.$eval(
              `[data-pane=${name}]`,
              (pane, top) => pane.scrollTo({ top, behavior: 'instant' }),
              top,
            );
        }
      },
      async go(to, name) {
        await tab.follow(to);
        await shows(name);
      },
      isAtInside: () =>
        eventually(async () => {
          const [target, pane] = [page.locator('#inside'), page.locator('[data-pane=text]')];
          expect(Math.abs((await target.boundingBox()).y - (await pane.boundingBox()).y)).toBeLessThan(5);
        }),
    };
  }

  test.each(['inside', 'before', 'after', 'keyed', 'remounted', 'animated'])(
    'each container starts at its top, and is restored on Back, into its layout too: %s',
    async (shape) => {
      const tab = await open(`/${shape}/mail/a`);
      await tab.scroll({ list: 200, text: 900 });
      await tab.go('mail/b', 'b');
      // At once, though their CSS asks for smooth scrolling.
      expect(await tab.positions()).toMatchObject({ list: 0, text: 0 });
      await tab.scroll({ list: 300, text: 500 });
      await tab.go('away', 'away');
      await tab.page.goBack();
      await tab.shows('b');
      expect(await tab.positions()).toMatchObject({ list: 300, text: 500 });
      await tab.scroll({ text: 600 });
      await tab.page.goBack();
      await tab.shows('a');
      expect(await tab.positions()).toMatchObject({ list: 200, text: 900 });
      await tab.page.goForward();
      await tab.shows('b');
      expect(await tab.positions()).toMatchObject({ list: 300, text: 600 });
      expect(tab.logs).toEqual([]);
    },
  );

  test('the window and every container keep their own positions, through a reload', async () => {
    const tab = await open('/inside/away');
    await tab.go('mail/a', 'a');
    const tops = { window: 50, menu: 100, list: 200, text: 900 };
    await tab.scroll(tops);
    await tab.page.reload();
    await tab.shows('a');
    await tab.areAt(tops);
    await tab.go('away', 'away');
    expect(await tab.positions()).toEqual({ window: 0, menu: 0 });
    await tab.page.goBack();
    await tab.areAt(tops);
    const stored = await tab.page.evaluate(() => JSON.parse(sessionStorage['redux-ahead:scroll']));
    expect(Object.values(stored)).toContainEqual([0, 50]);
  });

  test('a container that mounts later than its page is restored on Back', async () => {
    const tab = await open('/inside/delayed');
    await tab.areAt({ list: 0 });
    await tab.scroll({ list: 200 });
    await tab.go('away', 'away');
    await tab.page.goBack();
    await tab.areAt({ list: 200 });
  });

  test('a container opened afresh starts at its top', async () => {
    const tab = await open('/inside/mail/a');
    const url = tab.page.url();
    await tab.scroll({ text: 900 });
    await tab.page.goto(url.replace('mail/a', 'away'));
    await tab.page.goto(url);
    await tab.shows('a');
    expect(await tab.positions()).toMatchObject({ text: 0 });
  });

  test('a hash target inside is found, and one outside means the top', async () => {
    const tab = await open('/inside/mail/a');
    await tab.scroll({ list: 200 });
    await tab.go('mail/b#inside', 'b');
    await tab.isAtInside();
    await tab.areAt({ list: 0 });
    expect(await tab.focused()).toBe('H2');
    await tab.follow('mail/b#outside');
    await tab.isAtTarget('#outside');
    await tab.areAt({ text: 0 });
  });

  test.each(['inside', 'keyed', 'remounted'])('preventScrollReset keeps the position: %s', async (shape) => {
    const tab = await open(`/${shape}/mail/a`);
    await tab.scroll({ list: 200, text: 900 });
    await tab.go('stay', 'b');
    expect(await tab.positions()).toMatchObject({ list: 200, text: 900 });
  });

  test('a container waits for a target and for a position in content that comes late', async () => {
    const tab = await open('/inside/away');
    await tab.go('mail/late#inside', 'late');
    await tab.api.answer('rows');
    await tab.isAtInside();
    await tab.scroll({ text: 900 });
    await tab.go('away', 'away');
    await tab.page.goBack();
    await tab.shows('late');
    await tab.api.answer('rows');
    await tab.areAt({ text: 900 });
  });

  test.each([
    ['reset', 0],
    ['manual', 900],
  ])('%s leaves a container at %i, on a link and on Back', async (mode, text) => {
    const tab = await open(`/${mode}/mail/a`);
    await tab.scroll({ text: 900 });
    await tab.go('mail/b', 'b');
    expect(await tab.positions()).toMatchObject({ text });
    await tab.page.goBack();
    await tab.shows('a');
    expect(await tab.positions()).toMatchObject({ text });
  });

  test.each([
    ['inside', 'manual'],
    ['remounted', 'auto'],
  ])('the focus moves once, and containers leave scrollRestoration alone: %s', async (shape, restoration) => {
    const tab = await open(`/${shape}/mail/a`);
    await tab.page.evaluate(() => {
      window.focuses = [];
      addEventListener('focusin', ({ target }) => window.focuses.push(target.textContent));
    });
    await tab.go('mail/b', 'b');
    expect(await tab.page.evaluate(() => window.focuses)).toEqual(['b']);
    await tab.go('away', 'away');
    expect(await tab.page.evaluate(() => history.scrollRestoration)).toBe(restoration);
  });
});
