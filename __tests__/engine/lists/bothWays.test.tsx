import { defineInfiniteLoader, defineMutation, invalidate, useInfiniteLoader } from 'redux-ahead';
import { HOSTS, mount, onServer, print, refuse, source, step } from '../../support/app';
import { home, httpError } from '../../support/loaders';

/** Pages 1 to 9, each a list of texts. The URL says where it opens. */
function createList(options?) {
  const read = source();
  const feed = defineInfiniteLoader({
    key: 'feed',
    args: ({ params }) => Number(params.at),
    first: (at) => at,
    promise: read,
    next: (_, cursor) => (cursor < 9 ? cursor + 1 : null),
    previous: (_, cursor) => (cursor > 1 ? cursor - 1 : null),
    ...options,
  });
  const hook = {};
  function List() {
    Object.assign(hook, useInfiniteLoader(feed));
    const text = print({ ...hook, data: hook.pages.flat().join('') });
    return `${hook.loadingPrevious ? '+' : ''}${text}${hook.loadingMore ? '+' : ''}`;
  }
  const routes = [home, { path: '/:at', promises: [feed], Component: List }];
  const callFor = (cursor) => read.calls.findLast(({ context }) => context.cursor === cursor);
  const give = (cursor, text = String(cursor)) => step(() => callFor(cursor).resolve([text]));
  return { read, feed, hook, routes, give };
}

describe.each(HOSTS)('a list that grows both ways with %s', (host) => {
  async function openAt(at, options?) {
    const list = createList(options);
    const app = await mount(host, list.routes, { url: `/${at}`, onError() {} });
    await list.give(at);
    async function grow(...cursors) {
      for (const cursor of cursors) {
        await step(cursor > Number(list.hook.pages.flat()[0]) ? list.hook.loadMore : list.hook.loadPrevious);
        await list.give(cursor);
      }
    }
    return { ...list, app, grow };
  }

  test('opens where its args say, and loads both ends at once, each by one call', async () => {
    const { app, read, hook, give } = await openAt(2);
    await step(() => [hook.loadPrevious(), hook.loadPrevious(), hook.loadMore()]);
    expect([app.text(), read.calls.length, hook.hasPrevious]).toEqual(['+2+', 3, true]);
    await give(3);
    await give(1);
    await step(hook.loadPrevious);
    expect([app.text(), read.calls.length, hook.hasPrevious]).toEqual(['123', 3, false]);
  });

  test('drops the far end past maxPages, and can fetch it again', async () => {
    const { app, hook, grow } = await openAt(8, { maxPages: 2 });
    await grow(9, 7);
    expect([app.text(), hook.hasMore]).toEqual(['78', true]);
    await grow(9);
    expect(app.text()).toBe('89');
  });

  test('leaves no gap when the page at an end is dropped while its neighbour loads', async () => {
    const { app, hook, give, grow } = await openAt(4, { maxPages: 2 });
    await grow(5);
    await step(() => [hook.loadPrevious(), hook.loadMore()]);
    await give(6);
    await give(3);
    expect(app.text()).toBe('56');
  });

  test('reloads from the first page that it has kept, and no more than maxPages', async () => {
    const { app, read, give, grow } = await openAt(7, { maxPages: 2 });
    await grow(8, 9);
    await app.dispatch(invalidate());
    await give(8, 'h');
    await give(9, 'i');
    expect([app.text(), read.calls.length]).toEqual(['hi', 5]);
  });

  test('keeps a page that is added on top during a reload', async () => {
    const { app, hook, give } = await openAt(9);
    await step(hook.loadPrevious);
    await app.dispatch(invalidate());
    await give(9, 'i');
    await give(8);
    expect(app.text()).toBe('89…');
    await give(8, 'h');
    await give(9, 'i');
    expect(app.text()).toBe('hi');
  });

  test('comes back where it was on Back, and opens afresh by a link', async () => {
    const { app, give, grow } = await openAt(5, { maxPages: 2 });
    await grow(4, 3);
    await app.go('/');
    await app.dispatch(invalidate());
    await app.back();
    await give(3, 'c');
    await give(4, 'd');
    expect(app.text()).toBe('cd');
    await app.go('/');
    await app.go('/5');
    await give(5, 'e');
    expect(app.text()).toBe('e');
  });

  test('keeps its pages when the one before fails, and tries again', async () => {
    const { app, read, hook, grow } = await openAt(5);
    await step(hook.loadPrevious);
    await refuse(read, httpError(500));
    expect(app.text()).toBe('5!no');
    await grow(4);
    expect(app.text()).toBe('45');
  });

  test("puts a write's edit in a page that comes on top, and keeps that page when the write fails", async () => {
    const { app, feed, hook, give } = await openAt(5, { maxPages: 2 });
    const write = source();
    const shout = ({ pages }) => pages.forEach((page) => (page[0] = page[0].toUpperCase()));
    const mutation = defineMutation({
      key: 'm',
      promise: () => write(undefined),
      optimistic: (_, { updateAll }) => updateAll(feed, shout),
    });
    await app.dispatch(mutation());
    for (const [cursor, text] of [
      [4, 'd'],
      [3, 'c'],
    ]) {
      await step(hook.loadPrevious);
      await give(cursor, text);
    }
    expect(app.text()).toBe('CD');
    await refuse(write, httpError(500));
    expect(app.text()).toBe('cd');
  });

  test("grows upwards from a server's page whose first cursor is undefined", async () => {
    const { routes, hook } = createList({
      first: () => undefined,
      promise: async ({ cursor }) => [String(cursor)],
      previous: (_, cursor) => (cursor === undefined ? 'older' : undefined),
    });
    const app = await mount(host, routes, { url: '/1', from: await onServer(host, routes, '/1') });
    await step(hook.loadPrevious);
    expect(app.text()).toBe('olderundefined');
  });

  test('whose previous repeats a cursor fails with the cure', async () => {
    const { app, read, hook } = await openAt(5, { previous: (_, cursor) => cursor });
    await step(hook.loadPrevious);
    expect(app.text()).toMatch(
      /^5!.*the previous of "feed" repeats the cursor 5\. Return the cursor of the page before/,
    );
    expect(read.calls).toHaveLength(1);
  });
});

test.each([
  [{ previous: 1 }, /has a previous that is not a function/],
  [{ maxPages: 0 }, /has a maxPages that is not a count/],
  [{ maxPages: '3' }, /has a maxPages that is not a count/],
])('a wrong definition is refused: %j', (options, message) =>
  expect(() => createList(options)).toThrow(message),
);
