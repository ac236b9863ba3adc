import { freeze } from '@reduxjs/toolkit';
import {
  clearKey,
  defineEntity,
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  removeEntity,
  selectLoader,
  updateEntity,
  useInfiniteLoader,
  useLoader,
  useMutation,
} from 'redux-ahead';
import React from 'react';
import { answer, HOSTS, makeStore, mount, refuse, source, step, takeLogs } from '../support/app';
import { httpError } from '../support/loaders';

const post = (slug, more?) => ({ slug, likes: 0, ...more });
const articleOf = (is = (value) => 'slug' in value) =>
  defineEntity({ key: 'article', is, id: ({ slug }) => slug });
const like = (draft) => void (draft.likes = 1);

/** An app whose one page has loaded these values, each under its name. */
async function holding(values) {
  const promises = Object.entries(values).map(([key, value]) => defineLoader({ key, promise: () => value }));
  const store = makeStore(undefined, { checks: false });
  const app = await mount(HOSTS[0], [{ path: '/', promises, element: 'page' }], { store });
  takeLogs();
  return { ...app, read: (key) => selectLoader(store.getState(), key).data };
}

describe('updateEntity', () => {
  test('changes every copy with one action, and whatever lacks the record keeps its identity', async () => {
    const values = freeze(
      {
        one: post('a'),
        feed: { rows: [post('a', { short: true }), post('b')], tags: [] },
        other: [post('b')],
      },
      true,
    );
    const app = await holding(values);
    const count = app.store.actions.length;
    await app.dispatch(updateEntity(articleOf(), 'a', like));
    expect([app.read('one'), app.read('feed').rows[0]]).toEqual([
      post('a', { likes: 1 }),
      post('a', { likes: 1, short: true }),
    ]);
    expect(app.store.actions).toHaveLength(count + 1);
    expect(app.read('other')).toBe(values.other);
    expect(app.read('feed').rows[1]).toBe(values.feed.rows[1]);
    expect(app.read('feed').tags).toBe(values.feed.tags);
  });

  test('reaches into Maps, Sets, instances, other records and the record itself, and keeps odd keys as data', async () => {
    class Box {
      constructor(public content) {}
    }
    const value = {
      map: new Map([['a', post('a')]]),
      set: new Set([post('b', { related: [post('a', { original: post('a') })] })]),
      box: new Box(post('a')),
      byId: JSON.parse('{"__proto__":{"slug":"a","likes":0}}'),
    };
    const app = await holding({ value });
    await app.dispatch(updateEntity(articleOf(), 'a', (draft) => void draft.likes++));
    const { map, set, box, byId } = app.read('value');
    const [related] = [...set][0].related;
    const copies = [map.get('a'), related, related.original, box.content, Object.values(byId)[0]];
    expect([copies.map(({ likes }) => likes), box instanceof Box]).toEqual([[1, 1, 1, 1, 1], true]);
    expect([value.map.get('a').likes, value.box.content.likes, {}['likes']]).toEqual([0, 0, undefined]);
  });

  test('keeps a cycle a cycle, and edits once an object that is in two places', async () => {
    const author = { articles: [] };
    author.articles.push(post('a', { author }), post('b', { author }));
    const app = await holding({ value: { top: author.articles[0], author } });
    await app.dispatch(updateEntity(articleOf(), 'a', (draft) => void draft.likes++));
    const { top, author: edited } = app.read('value');
    expect([top.likes, author.articles[0].likes]).toEqual([1, 0]);
    expect([edited.articles[0] === top, top.author === edited, edited.articles[1].author === edited]).toEqual(
      [true, true, true],
    );
    await app.dispatch(clearKey('value'));
  });

  test('finds a record at the end of a chain that is deeper than the stack', async () => {
    const chain = { next: undefined };
    const app = await holding({ chain });
    // It is lengthened only now, since development walks what a loader gives.
    let end: { next: unknown } = chain;
    for (let link = 0; link < 30_000; link++) end = end.next = { next: undefined };
    end.next = post('a');
    await app.dispatch(updateEntity(articleOf(), 'a', like));
    let found = app.read('chain');
    while (found.next) found = found.next;
    expect(found.likes).toBe(1);
    await app.dispatch(clearKey('chain'));
  });

  test('asks once of each object in a list of 10 MB, and after that only of what it has made', async () => {
    const rows = Array.from({ length: 50_000 }, (_, slug) =>
      post(slug, { body: 'x'.repeat(200), author: {} }),
    );
    const app = await holding({ feed: { rows } });
    let asked = 0;
    const article = articleOf((value) => (asked++, 'slug' in value));
    await app.dispatch(updateEntity(article, 49_999, like));
    await app.dispatch(updateEntity(article, '7', like));
    await app.dispatch(removeEntity(article, 8));
    expect(asked - 100_001).toBeLessThanOrEqual(6);
    const edited = app.read('feed').rows;
    expect([edited.length, edited[7].likes, edited.at(-1).likes]).toEqual([49_999, 1, 1]);
  });
});

test('removeEntity takes a record out of arrays, Sets and Maps, and leaves one that is a field', async () => {
  const app = await holding({
    one: post('a'),
    value: {
      rows: [post('a'), post('b'), post('a')],
      top: post('a'),
      set: new Set([post('a')]),
      map: new Map([[1, post('a')]]),
    },
  });
  await app.dispatch(removeEntity(articleOf(), 'a'));
  expect([app.read('one'), app.read('value')]).toEqual([
    post('a'),
    { rows: [post('b')], top: post('a'), set: new Set(), map: new Map() },
  ]);
});

describe('a mistake', () => {
  test.each([
    [() => defineEntity({ key: 'a', is: () => true }), /an entity needs a key and two functions/],
    [
      () => updateEntity(defineLoader({ key: 'a', promise() {} }), 'a', like),
      /Pass the result of defineEntity/,
    ],
    [() => updateEntity(articleOf(), 'a'), /updateEntity of "article" has no recipe/],
    [() => removeEntity(articleOf(), undefined), /an id of the entity "article" is undefined/],
    [() => invalidate({ entity: articleOf(), id: post('a') }), /"article" is of type object/],
  ])('is named with its cure: %#', (call, message) => expect(call).toThrow(message));

  test('in `is` is logged once, and the other objects are still found', async () => {
    const app = await holding({ feed: [{}, {}, post('a', { author: { name: 'Ann' } })] });
    await app.dispatch(
      updateEntity(
        articleOf((value) => !!value.author.name),
        'a',
        like,
      ),
    );
    expect(takeLogs().match(/the entity "article" has thrown/g)).toHaveLength(1);
    expect(app.read('feed')[2].likes).toBe(1);
  });

  test('of a record inside private state changes no copy', async () => {
    class Page {
      #cursor = 1;
      rows = [post('a')];
      get cursor() {
        return this.#cursor;
      }
    }
    const app = await holding({ one: post('a'), page: new Page() });
    expect(() => app.store.dispatch(updateEntity(articleOf(), 'a', like))).toThrow(
      /is inside a Page, which has private state/,
    );
    expect(app.read('one').likes).toBe(0);
  });
});

describe.each(HOSTS)('with %s', (host) => {
  /** At the feed, which has `a` and `b`. The layout shows `badge`, which holds no record. */
  async function atFeed(mutationOf = (_) => ({})) {
    const [pages, one, badge, write] = [source(), source(), source(), source()];
    const article = articleOf();
    const feed = defineInfiniteLoader({
      key: 'feed',
      first: 0,
      promise: pages,
      next: (_, cursor) => cursor + 1,
    });
    const detail = defineLoader({ key: 'detail', args: ({ params }) => params.slug, promise: one });
    const count = defineLoader({ key: 'badge', promise: badge });
    const mutation = defineMutation({ key: 'save', promise: () => write(undefined), ...mutationOf(article) });
    const print = (rows) => rows.flatMap((row) => (row ? row.slug + row.likes : [])).join();
    const hooks = {};
    function Page() {
      Object.assign(hooks, { list: useInfiniteLoader(feed), write: useMutation(mutation) });
      return print(hooks.list.pages.flat());
    }
    const Detail = () => `|${print([useLoader(detail).data])}`;
    const routes = [
      { path: '/', promises: [feed, count], element: <Page /> },
      {
        path: '/:slug',
        promises: [feed, count, detail],
        element: (
          <>
            <Page />
            <Detail />
          </>
        ),
      },
    ];
    const app = await mount(host, routes, { onError() {} });
    await answer(badge, 1);
    await answer(pages, [post('a'), post('b')]);
    const calls = () => [pages, one, badge].map((each) => each.calls.length);
    return { app, article, count, pages, one, badge, write, hooks, calls };
  }

  const liking = (article) => ({ optimistic: (slug, editors) => editors.updateEntity(article, slug, like) });

  test('an optimistic edit shows in a copy that loads later, and a failure takes it out of all', async () => {
    const { app, one, write, hooks } = await atFeed(liking);
    await step(() => hooks.write.mutate('a'));
    await app.go('/a');
    await answer(one, post('a'));
    expect(app.text()).toBe('a1,b0|a1');
    await refuse(write, httpError(500));
    expect(app.text()).toBe('a0,b0|a0');
  });

  test('a write neither holds back nor reloads a value that lacks the record', async () => {
    const { app, count, one, badge, write, hooks, calls } = await atFeed(liking);
    await step(() => hooks.write.mutate('a'));
    await app.go('/b');
    await answer(one, post('b'));
    await app.dispatch(invalidate(count));
    await answer(badge, 2);
    await answer(write);
    expect([app.text(), calls()]).toEqual(['a1,b0|b0', [1, 1, 2]]);
  });

  test('a load and a next page that were asked for before a push do not undo it', async () => {
    const { app, article, pages, one, hooks } = await atFeed();
    await step(() => hooks.list.loadMore());
    await app.go('/a');
    await app.dispatch(updateEntity(article, 'a', like));
    await app.dispatch(removeEntity(article, 'c'));
    await answer(pages, [post('c'), post('d')]);
    await answer(one, post('a'));
    expect(app.text()).toBe('a1,b0,d0|a1');
    await app.unmount();
  });

  test('invalidating a record reloads what holds it, and what turns out to hold it', async () => {
    const { app, article, pages, one, calls } = await atFeed();
    await app.go('/a');
    await app.dispatch(invalidate({ entity: article, id: 'nowhere' }));
    expect(calls()).toEqual([1, 1, 1]);
    await app.dispatch(invalidate({ entity: article, id: 'a' }));
    await answer(one, post('a'));
    await answer(pages, [post('a', { likes: 5 })]);
    await answer(one, post('a', { likes: 5 }));
    expect([app.text(), calls()]).toEqual(['a5|a5', [2, 2, 1]]);
  });

  test.each([(entity) => ({ entity }), (entity) => entity])(
    'with no id, it reloads what holds any record: %#',
    async (targetOf) => {
      const { app, article, pages, calls } = await atFeed();
      await app.dispatch(invalidate(targetOf(article)));
      await answer(pages, []);
      expect(calls()).toEqual([2, 0, 1]);
    },
  );

  test('a write that removes a record and invalidates it reloads the list that held it', async () => {
    const { app, pages, write, hooks, calls } = await atFeed((entity) => ({
      optimistic: (slug, editors) => editors.removeEntity(entity, slug),
      invalidates: (id) => ({ entity, id }),
    }));
    await step(() => hooks.write.mutate('a'));
    await answer(write);
    expect([app.text(), hooks.write.pending]).toEqual(['b0', true]);
    await answer(pages, [post('b'), post('c')]);
    expect([app.text(), hooks.write.pending, calls()]).toEqual(['b0,c0', false, [2, 0, 1]]);
  });
});
