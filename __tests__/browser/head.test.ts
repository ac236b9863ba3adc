import { routes, TEMPLATE_TAGS } from './fixtures/head';
import { eventually, setUpFixture } from './fixtures/site';

const visit = setUpFixture('head', routes);

const PAGES = {
  '/bare': { text: 'bare', owner: undefined },
  '/alone': { text: 'alone', owner: 'alone' },
  '/section': { text: 'index', owner: 'section' },
  '/section/page': { text: 'page', owner: 'page' },
  '/section/same': { text: 'template', owner: 'template' },
};

const tagsFor = (owner) =>
  [
    'author: template',
    `description: ${owner ?? 'template'}`,
    ...(owner ? [`og:image: ${owner} 1`, `og:image: ${owner} 2`] : []),
    `title: ${owner ?? 'template'}`,
  ].sort();

const tagsIn = ({ page }, within = 'html') =>
  page.$$eval(`${within} :is(title, meta[content])`, (tags) =>
    tags
      .map(
        (tag) =>
          `${tag.getAttribute('name') ?? tag.getAttribute('property') ?? 'title'}: ${tag.content ?? tag.text}`,
      )
      .sort(),
  );

const expectTags = (tab, owner, within?) =>
  eventually(async () => expect(await tagsIn(tab, within)).toEqual(tagsFor(owner)));

test.each(Object.keys(PAGES))(
  '%s has the same head from the server, once hydrated, and by a link from any page',
  async (first) => {
    const tab = await visit(first, { holds: ['/entry.js'], head: TEMPLATE_TAGS });
    await tab.shows(PAGES[first].text);
    await expectTags(tab, PAGES[first].owner);
    await tab.api.answer('/entry.js');
    await tab.started();
    await expectTags(tab, PAGES[first].owner);
    for (const path of Object.keys(PAGES).flatMap((other) => [other, first])) {
      await tab.page.click(`text="to ${path}."`);
      await tab.shows(PAGES[path].text);
      await expectTags(tab, PAGES[path].owner);
    }
    expect(tab.logs).toEqual([]);
  },
);

test("a layout's tags that mount later do not replace its page's", async () => {
  const tab = await visit('/section/page', { head: TEMPLATE_TAGS });
  await tab.started();
  await tab.page.click('[name=again]');
  expect([await tagsIn(tab), await tab.page.title(), tab.logs]).toEqual([tagsFor('page'), 'page', []]);
});

test('the title of a part that is streamed wins once it has come, and goes with its page', async () => {
  const tab = await visit('/section/streamed', { head: TEMPLATE_TAGS });
  await tab.started();
  await expectTags(tab, 'section');
  await tab.server.answer('slow', 'late');
  await eventually(async () => expect(await tab.page.title()).toBe('late'));
  await expectTags(tab, 'late', 'head');
  await tab.page.click('text="to /bare."');
  await expectTags(tab, undefined);
  expect(tab.logs).toEqual([]);
});

test('a title that the app sets by hand is left alone', async () => {
  const tab = await visit('/bare', { head: TEMPLATE_TAGS });
  await tab.started();
  await tab.page.evaluate(() => void (document.title = 'by hand'));
  await tab.page.click('text="to /bare."');
  expect(await tab.page.title()).toBe('by hand');
});
