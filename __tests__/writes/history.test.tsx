// What is kept of past edits, and how often the store hears of one.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import React from 'react';
import {
  defineLoader,
  defineMutation,
  invalidate,
  readServerState,
  updateAll,
  updateData,
} from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, onServer, refuse, source, step, Value } from '../support/app';
import { atItem } from './kit';

describe.each(HOSTS)('a failure with %s', (host) => {
  async function counting() {
    const ran = [];
    const setUp = await atItem(host, {
      store: makeStore(undefined, { checks: false }),
      mutation: (item) => ({
        optimistic: (name, { update }) =>
          update(item, '1', (draft) => void (ran.push(name), draft.push(name))),
      }),
    });
    const { app, write, add } = setUp;
    const accept = (count) =>
      React.act(async () => {
        for (let index = 0; index < count; index++) {
          const call = app.store.dispatch(add('ok'));
          write.last.resolve();
          await call;
        }
      });
    const rows = () => app.store.slice().item;
    return { ...setUp, ran, accept, rows };
  }

  test.each([
    ['after them', 0],
    ['before them', 2],
  ])(
    'runs only the recipes of unanswered writes, with 2,000 accepted ones and these sent %s',
    async (_, early) => {
      const { app, write, add, ran, accept, rows } = await counting();
      const send = async () => {
        for (const name of ['fails', 'waits']) await app.dispatch(add(name));
        return write.calls.slice(-2);
      };
      const sentEarly = early ? await send() : undefined;
      await accept(2000);
      const [fails, waits] = sentEarly ?? (await send());
      ran.length = 0;
      await step(() => fails.reject(new Error('no')));
      expect([ran, rows().length, rows().includes('fails')]).toEqual([['waits'], 2002, false]);
      await step(waits.resolve);
    },
  );

  test('of a write that has hung for long reloads nothing, unless it has put other edits out of order', async () => {
    const { app, read, write, add, accept } = await counting();
    await app.dispatch(add('hangs'));
    await accept(50);
    await step(() => write.calls[0].reject(new Error('no')));
    expect(read.calls.length).toBe(1);

    for (const name of 'xy') await app.dispatch(add(name));
    const both = write.calls.slice(-2);
    await accept(50);
    await step(() => (both[0].reject(new Error('no')), both[1].resolve()));
    expect(read.calls.length).toBe(2);
  });

  test('leaves updateData able to undo, however many edits have followed', async () => {
    const { app, read, write, add, item, rows } = await counting();
    const push = (name) => app.store.dispatch(updateData(item, '1', (draft) => void draft.push(name)));
    let first, second;
    await step(() => (first = push('first')));
    await app.dispatch(add('fails'));
    await step(() => (second = push('second')));
    await refuse(write, new Error('no'));
    await step(() => Array.from({ length: 300 }, () => push('later')));
    await step(() => [first, second].forEach(({ undo }) => undo()));
    expect([rows(), read.calls.length]).toEqual([['a', ...Array(300).fill('later')], 1]);
  });
});

describe.each(HOSTS)("the store's subscribers with %s", (host) => {
  async function countsWith(rows) {
    const [read, write] = [source(), source()];
    const row = defineLoader({ key: 'row', promise: read });
    const element = Array.from({ length: rows }, (_, id) => <Value key={id} of={row} args={id} />);
    const app = await mount(host, [{ path: '/', element }]);
    const answerAll = () => step(() => read.calls.splice(0).forEach((call) => call.resolve('a')));
    await answerAll();
    const optimistic = (_, editors) => editors.updateAll(row, () => 'c');
    const change = defineMutation({ key: 'change', promise: () => write({}), optimistic });
    const counts = [];
    for (const [work, text] of [
      [() => app.dispatch(updateAll(row, (_, id) => (id < rows ? 'b' : '?'))), 'b'],
      [() => app.dispatch(change()), 'c'],
      [() => refuse(write, new Error('no')), 'b'],
      [() => app.dispatch(invalidate(row)), 'b…'],
      [() => app.dispatch(change()), 'c…'],
      [answerAll, 'c'],
      [() => answer(write), 'c…'],
      [answerAll, 'a'],
    ]) {
      const before = app.store.actions.length;
      await work();
      expect(app.text()).toBe(text.repeat(rows));
      counts.push(app.store.actions.length - before);
    }
    await app.unmount();
    return counts;
  }

  test('hear of updateAll, a rollback and an invalidation as often for 40 entries as for 2', async () => {
    const few = await countsWith(2);
    expect([few[0], await countsWith(40)]).toEqual([1, few]);
  });
});

test('a page whose stream has ended keeps none of the values that pushes have replaced', async () => {
  const item = defineLoader({ key: 'item', promise: async () => [0] });
  const routes = [{ path: '/', promises: [item], element: 'page' }];
  const from = await onServer('ReduxAsyncConnect', routes, '/');
  const script = {
    id: 'redux-ahead-state',
    type: 'application/json',
    textContent: JSON.stringify(from.state),
  };
  document.body.append(Object.assign(document.createElement('script'), script));
  const store = makeStore(readServerState(), { checks: false });
  await mount('ReduxAsyncConnect', routes, { from, store });
  const values = [];
  await step(() => {
    for (let count = 0; count < 300; count++) {
      store.dispatch(updateData(item, undefined, (draft) => void draft[0]++));
      values.push(new WeakRef(store.slice().item));
    }
  });
  store.actions.length = 0;
  // A WeakRef holds its value until the task has ended.
  await new Promise((resolve) => setTimeout(resolve));
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  expect(store.slice().item).toEqual([300]);
  expect(values.filter((value) => value.deref()).length).toBeLessThan(5);
});

test('updateAll changes nothing if its recipe throws for any entry, and refuses what is no loader', async () => {
  const { app, read, item } = await atItem('ReduxAsyncConnect');
  await app.go('/c/2');
  await answer(read, ['x']);
  const before = app.store.getState();
  const recipe = (draft, id) => void (id === '1' ? draft.missing : draft).push('b');
  expect(() => app.store.dispatch(updateAll(item, recipe))).toThrow(/push/);
  expect(app.store.getState()).toBe(before);
  expect(() => updateAll('item', recipe)).toThrow(/takes a defined loader and a recipe\. Call/);
});
