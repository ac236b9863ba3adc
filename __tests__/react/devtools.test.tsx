// What the panel says of the cache and of writes, and what its buttons do. browser/devtools.test.ts has how it looks.
import { fireEvent, screen, within } from '@testing-library/react';
import React from 'react';
import {
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  resetLoaders,
  setData,
  useInfiniteLoader,
} from 'redux-ahead';
import { Devtools } from 'redux-ahead/devtools';
import {
  answer,
  HOSTS,
  makeStore,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
  step,
  Value,
} from '../support/app';
import { home } from '../support/loaders';

const pass = (milliseconds = 100) => step(() => jest.advanceTimersByTime(milliseconds));
const press = (name, role = 'button') => step(() => screen.getByRole(role, { name }).click());
const type = (role, name, value) =>
  step(() => fireEvent.change(screen.getByRole(role, { name }), { target: { value } }));
const options = () => screen.queryAllByRole('option').filter(({ localName }) => localName === 'div');

/** Each row as its state and its name. */
async function rows() {
  await pass();
  return options().map(({ children }) => `${children[0].textContent} ${children[1].textContent}`);
}

async function select(name) {
  await pass();
  await step(() =>
    options()
      .find(({ children }) => children[1].textContent === name)
      .click(),
  );
}

async function details(name = 'Entry') {
  await pass();
  return screen.getByRole('region', { name }).textContent;
}

beforeEach(() => {
  sessionStorage.clear();
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
});

describe.each(HOSTS)('on %s', (host) => {
  async function open(routes, url, more = {}) {
    const app = await mount(host, [home, ...routes], { url, beside: <Devtools open />, ...more });
    return { ...app, shown: app.text };
  }

  async function openCountry(definition = {}, more = {}) {
    const promise = source();
    const country = defineLoader({
      key: 'country',
      args: ({ params }) => params.code,
      promise,
      ...definition,
    });
    const route = {
      path: '/:code',
      promises: [country],
      element: page('', country),
      errorElement: <Problem />,
    };
    const app = await open([route], '/fr', more);
    await answer(promise, 'France');
    return { app, promise, country };
  }

  test('it lists each entry with its state, age and readers, and filters and orders them', async () => {
    const { app, promise } = await openCountry({ staleTime: 60_000, tags: ['places'] }, { strict: true });
    await pass(5000);
    await app.go('/pe');
    expect(await rows()).toEqual(['in use country("fr")', 'loading country("pe")']);
    await answer(promise, 'Peru');
    expect(await rows()).toEqual(['unused country("fr")', 'in use country("pe")']);
    await select('country("fr")');
    expect(await details()).toMatch(/Age5 sReadersnoneTagsplacesargs "fr"value "France"$/);
    await select('country("pe")');
    expect(await details()).toContain('Age0 s, fresh for 59 s moreReadersthe route /:code, 1 hook on screen');

    await type('combobox', 'Order', 'age');
    expect(await rows()).toEqual(['in use country("pe")', 'unused country("fr")']);
    await type('searchbox', 'Filter the cache', 'PLACES fr');
    expect(await rows()).toEqual(['unused country("fr")']);
    await press('in use 0');
    expect(await rows()).toEqual([]);
  });

  test('Reload loads one entry, and Slow holds each of its loads until it is turned off', async () => {
    const { app, promise } = await openCountry();
    await select('country("fr")');
    await press('Reload');
    await answer(promise, 'Gaul');
    await press('Slow');
    await pass(2999);
    expect([app.shown(), promise.calls.length]).toEqual(['(Gaul…)', 2]);
    await pass(1);
    await answer(promise, 'France');
    await press('Slow');
    expect([app.shown(), promise.calls.length]).toEqual(['(France)', 3]);
    await press('Reload');
    expect(promise.calls).toHaveLength(4);
    await answer(promise, 'France');
  });

  test('turning Slow off lets a held load go at once', async () => {
    const { promise } = await openCountry();
    await select('country("fr")');
    await press('Slow');
    await press('Slow');
    expect(promise.calls).toHaveLength(2);
    await answer(promise, 'France');
  });

  test('Revisit shows the boundary of a failing entry, and Restore brings the page back', async () => {
    const { app, promise } = await openCountry({}, { onError() {} });
    await select('country("fr")');
    await press('Fail');
    expect(app.shown()).toContain('France');
    await press('Revisit');
    expect(app.shown()).toBe('problem:500:The devtools made this fail.');
    await press('Restore 1');
    await answer(promise, 'Gaul');
    expect([app.shown(), screen.queryByRole('button', { name: /Restore/ })]).toEqual(['(Gaul)', null]);
  });

  describe('in a layout', () => {
    async function openInLayout() {
      const promise = source();
      const user = defineLoader({ key: 'user', promise });
      const layout = {
        promises: [user],
        element: <Devtools open />,
        errorElement: <Problem />,
        children: [{ path: '/a' }],
      };
      const app = await open([layout], '/a', { beside: null, onError() {} });
      await answer(promise, 'me');
      await select('user()');
      return { app, promise };
    }
    const isThere = () => !!screen.queryByRole('complementary');

    test('it goes with that layout', async () => {
      const { app } = await openInLayout();
      expect(await details()).toContain('Readersa layout at /');
      await app.go('/');
      expect(isThere()).toBe(false);
    });

    test('it outlasts what its own buttons do to that layout, with its settings, until it is closed', async () => {
      const { app, promise } = await openInLayout();
      await type('searchbox', 'Filter the cache', 'user');
      await press('Fail');
      await press('Reset all');
      expect([app.shown(), await rows()]).toEqual([
        expect.stringContaining('problem:500'),
        ['failed user()'],
      ]);
      await press('Restore 1');
      await answer(promise, 'me');
      expect([app.shown(), await rows()]).toEqual(['', ['in use user()']]);
      expect(screen.getByRole('searchbox')).toHaveProperty('value', 'user');
      await app.go('/');
      await press('Close the devtools');
      expect(isThere()).toBe(false);
    });
  });

  test('an open editor says when the value changes, and undoes nothing if its text is untouched', async () => {
    const { app, country } = await openCountry();
    await select('country("fr")');
    await press('Edit');
    await app.dispatch(setData(country, 'fr', 'Gaul'));
    expect(await details()).toContain('The value has changed meanwhile');
    await press('Save');
    expect(app.shown()).toBe('(Gaul)');
  });

  test('a slow load that is left is never made', async () => {
    const { app, promise } = await openCountry();
    await select('country("fr")');
    await press('Slow');
    await app.go('/');
    await pass(3000);
    expect([app.shown(), promise.calls.length]).toEqual(['home', 1]);
  });

  test('Fail brings the boundary on the next visit, and turning it off brings the page back', async () => {
    const { app, promise } = await openCountry({}, { onError() {} });
    await app.go('/');
    await select('country("fr")');
    await press('Fail');
    await app.go('/fr');
    expect([app.shown(), await rows()]).toEqual([
      'problem:500:The devtools made this fail.',
      ['failed country("fr")'],
    ]);
    await press('Fail');
    await answer(promise, 'France');
    expect([app.shown(), promise.calls.length]).toEqual(['(France)', 2]);
  });

  test('only an unused entry can be removed, and the cache can be invalidated or reset as a whole', async () => {
    const { app, promise } = await openCountry();
    await app.go('/pe');
    await answer(promise, 'Peru');
    await select('country("pe")');
    expect(screen.getByRole('button', { name: 'Remove' })).toHaveProperty('disabled', true);
    await press('Invalidate all');
    expect(await rows()).toEqual(['stale country("fr")', 'loading country("pe")']);
    await answer(promise, 'Peru');
    await select('country("fr")');
    await press('Remove');
    // The store tells of an eviction a frame later.
    await pass();
    expect(await rows()).toEqual(['in use country("pe")']);
    await app.go('/');
    await select('country("pe")');
    await press('Remove');
    await pass();
    expect(await rows()).toEqual([]);
    await app.go('/pe');
    await answer(promise, 'Peru');
    await press('Reset all');
    expect(app.shown()).toBe('');
    await answer(promise, 'Perú');
    expect(app.shown()).toBe('(Perú)');
  });

  test('an edit that is no JSON changes nothing, and keeps its text', async () => {
    const { app } = await openCountry();
    await select('country("fr")');
    await press('Edit');
    await type('textbox', 'Value as JSON', 'Gaul');
    await press('Save');
    expect([app.shown(), screen.getByRole('alert').textContent]).toEqual([
      '(France)',
      expect.stringContaining('JSON'),
    ]);
    expect(screen.getByRole('textbox')).toHaveProperty('value', 'Gaul');
    await type('textbox', 'Value as JSON', '"Gaul"');
    await press('Save');
    expect(app.shown()).toBe('(Gaul)');
  });

  test('a value that is no JSON is shown, and is not offered for editing', async () => {
    const value = {
      at: new Date(0),
      big: 5n,
      names: new Map([['a', 1]]),
      rows: Array(250).fill(0),
      self: {},
    };
    value.self = value;
    const app = await open(
      [{ path: '/odd', promises: [defineLoader({ key: 'odd', promise: () => value })], element: '' }],
      '/odd',
      { store: makeStore(undefined, { checks: false }) },
    );
    await select('odd()');
    expect(await details()).toContain(
      'at Date 1970-01-01T00:00:00.000Zbig 5nnames Map { a: 1 }rows [250 items]self {',
    );
    await press('Edit');
    expect([screen.queryByRole('textbox'), screen.getByRole('status').textContent]).toEqual([
      null,
      expect.stringContaining('Change it with updateData'),
    ]);
    await app.unmount();
    await app.dispatch(resetLoaders());
  });

  test("a plain item and a component's own load are listed, and reload too", async () => {
    const [item, own] = [source(), source()];
    const element = <Value of={defineLoader({ key: 'own', promise: own })} args={7} />;
    await open([{ path: '/a', promises: [{ key: 'item', promise: item }], element }], '/a');
    await answer(item, 1);
    await answer(own, 2);
    expect(await rows()).toEqual(['in use item', 'in use own(7)']);
    for (const [name, promise] of [
      ['item', item],
      ['own(7)', own],
    ] as const) {
      await select(name);
      await press('Reload');
      await answer(promise, 'new');
      expect([promise.calls.length, await details()]).toEqual([2, expect.stringContaining('value "new"')]);
    }
  });

  test("a list's next page fails with its entry", async () => {
    const promise = source();
    const feed = defineInfiniteLoader({ key: 'feed', first: 0, promise, next: (_, cursor) => cursor + 1 });
    let list;
    const Feed = () => (list = useInfiniteLoader(feed)).pages.join();
    await open([{ path: '/feed', promises: [feed], Component: Feed }], '/feed', { onError() {} });
    await answer(promise, ['a']);
    await type('combobox', 'All loads and writes', 'fail');
    await step(list.loadMore);
    expect([promise.calls.length, list.error?.status]).toEqual([1, 500]);
  });

  describe('a write', () => {
    async function openWrites(more = {}) {
      const { app, promise, country } = await openCountry({}, { onError() {} });
      const send = source();
      const rename = defineMutation({
        key: 'rename',
        promise: (_name, context) => send(context),
        optimistic: (name, { update }) => update(country, 'pe', () => name),
        invalidates: [country],
        ...more,
      });
      await app.go('/pe');
      await answer(promise, 'Peru');
      await press('Writes', 'tab');
      return { app, promise, country, send, rename };
    }
    const listed = (name) =>
      within(screen.getByRole('list', { name }))
        .getAllByRole('listitem')
        .map(({ textContent }) => textContent);

    test('shows with its edits, what it dispatched, and what it reloaded', async () => {
      const { app, promise, country, send, rename } = await openWrites();
      await app.dispatch(rename('Perú'));
      expect(await rows()).toEqual(['sending rename("Perú")']);
      await step(() => send.last.context.dispatch(setData(country, 'cl', 'Chile')));
      await answer(send, 'saved');
      await answer(promise, 'Perú');
      await select('rename("Perú")');
      expect(await details('Write')).toMatch(/^rename accepted \d+ msargs "Perú"data "saved"/);
      expect(['Edits', 'Reloaded', 'To reload when next used'].map(listed)).toEqual([
        [
          'country("pe") optimisticvalue: "Peru" → "Perú"',
          'country("cl") dispatchedvalue: undefined → "Chile"',
        ],
        ['country("pe")'],
        ['country("fr")', 'country("cl")'],
      ]);
    });

    test('that fails, or is made to, shows its error and what was taken back', async () => {
      const { app, send, rename } = await openWrites();
      await app.dispatch(rename('One'));
      await refuse(send, new Error('No'));
      await type('combobox', 'All loads and writes', 'fail');
      await app.dispatch(rename('Two'));
      expect([await rows(), send.calls.length, app.shown()]).toEqual([
        ['failed rename("Two")', 'failed rename("One")'],
        1,
        '(Peru)',
      ]);
      await select('rename("One")');
      expect(await details('Write')).toContain('message "No"');
      expect(listed('Edits')[1]).toBe('country("pe") taken backvalue: "One" → "Peru"');
    });

    test('that waits in a queue, or is aborted there, says so', async () => {
      const { app, send, rename } = await openWrites({ queue: 'names', invalidates: [] });
      await app.dispatch(rename('One'));
      let second;
      await step(() => (second = app.store.dispatch(rename('Two'))));
      expect(await rows()).toEqual(['waiting rename("Two")', 'sending rename("One")']);
      await step(() => second.abort());
      await answer(send);
      expect(await rows()).toEqual(['aborted rename("Two")', 'accepted rename("One")']);
    });

    test('is forgotten at a sign-out', async () => {
      const { app, promise, send, rename } = await openWrites({ invalidates: [] });
      await app.dispatch(rename('Secret'));
      await answer(send);
      await app.dispatch(resetLoaders());
      await answer(promise, 'Peru');
      expect([await rows(), document.body.textContent.includes('Secret')]).toEqual([[], false]);
    });
  });

  test('it is in no HTML, and comes once the page has hydrated', async () => {
    const from = await onServer(host, [home], '/', { beside: <Devtools open /> });
    expect(from.text).toBe('home');
    await open([], '/', { from });
    expect(screen.getAllByRole('tab').map(({ textContent }) => textContent)).toEqual([
      'Waterfall',
      'Cache',
      'Writes',
    ]);
  });
});
