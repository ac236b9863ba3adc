// A page with many loaders, each read by a hook.
import React from 'react';
import { useSelector } from 'react-redux';
import { defineLoader, invalidate, selectLoader, useLoader } from 'redux-ahead';
import { HOSTS, makeStore, mount, print, source, step } from '../../support/app';

async function openPage(host, count) {
  const promise = source();
  const promises = Array.from({ length: count }, (_, at) =>
    defineLoader({ key: `k${at}`, args: ({ params }) => params.id, promise }),
  );
  const torn = [];
  const Hooked = ({ of }) => <i>{print(useLoader(of))}</i>;
  function Selected() {
    const data = useSelector((state) => selectLoader(state, promises.at(-1)).data);
    React.useLayoutEffect(() => {
      const hooked = document.querySelector('i:last-of-type').textContent;
      if (!hooked.startsWith(data)) torn.push([data, hooked]);
    });
    return null;
  }
  const element = [...promises.map((of) => <Hooked key={of.key} of={of} />), <Selected key="selected" />];
  const store = makeStore(undefined, { checks: false });
  const { getState } = store;
  let reads = 0;
  store.getState = () => (reads++, getState());
  const app = await mount(host, [{ path: '/:id', promises, element }], { url: '/1', store });
  const latest = () => promise.calls.slice(-count);
  const answerAll = (value) => step(() => latest().forEach(({ resolve }) => resolve(value)));
  await answerAll('a');
  return { app, latest, answerAll, torn, reads: () => reads };
}

describe.each(HOSTS)('with %s', (host) => {
  test('each of 60 hooks follows its own reload, and none is behind a selector', async () => {
    const { app, latest, answerAll, torn } = await openPage(host, 60);
    await app.dispatch(invalidate());
    expect(app.text()).toBe('a…'.repeat(60));
    await step(() => latest()[1].resolve('b'));
    await step(() => latest()[2].reject(new Error('no')));
    expect(app.text()).toBe(`a…ba!no${'a…'.repeat(57)}`);
    await answerAll('c');
    expect([app.text(), torn]).toEqual([`cba!no${'c'.repeat(57)}`, []]);
  });

  test('the old page keeps its values until all of the next one has loaded', async () => {
    const { app, latest, answerAll } = await openPage(host, 60);
    await app.go('/2');
    await step(() => latest()[0].resolve('b'));
    expect(app.text().replaceAll('…', '')).toBe('a'.repeat(60));
    await answerAll('b');
    expect(app.text()).toBe('b'.repeat(60));
  });

  test('a reload of three times the loaders reads the state about three times as often', async () => {
    async function countReads(count) {
      const { app, answerAll, reads } = await openPage(host, count);
      const before = reads();
      await app.dispatch(invalidate());
      await answerAll('b');
      const made = reads() - before;
      await app.unmount();
      return made;
    }
    expect((await countReads(180)) / (await countReads(60))).toBeLessThan(3.5);
  });
});
