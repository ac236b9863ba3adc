// Ages through sleep and through a system clock that is set, and what a refresh makes of values and failures.
import React from 'react';
import { Outlet } from 'react-router';
import { defineLoader, selectLoader, usePendingNavigation, useRefresh } from 'redux-ahead';
import { answer, HOSTS, makeStore, mount, page, refuse, source, step, Value } from '../../support/app';
import { byId, counting, home, itemRoute } from '../../support/loaders';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const pass = (ms) => step(() => jest.advanceTimersByTime(ms));
/** Moves the system's clock alone, as sleep does. */
const shift = (ms) => jest.setSystemTime(Date.now() + ms);
const fire = (type) => step(() => window.dispatchEvent(new Event(type)));

const refreshing = (options, children) => [
  { Component: () => (useRefresh(options), (<Outlet />)), children },
];

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));

describe.each(HOSTS)('with %s', (host) => {
  async function poll() {
    const promise = counting();
    await mount(host, refreshing({ every: 5 * MINUTE }, [itemRoute(byId(promise))]), { url: '/c/1' });
    await pass(5 * MINUTE);
    return () => promise.mock.calls.length;
  }

  test.each([
    ['an event', () => fire('focus').then(() => pass(0))],
    ['no event', () => pass(1000)],
  ])('polling loads once on waking, with %s', async (_, wake) => {
    const calls = await poll();
    shift(HOUR);
    await wake();
    expect(calls()).toBe(3);
    await pass(MINUTE);
    expect(calls()).toBe(3);
  });

  test('polling keeps its pace when the clock is set back', async () => {
    const calls = await poll();
    shift(-HOUR);
    await pass(5 * MINUTE - 1);
    expect(calls()).toBe(2);
    await pass(1);
    expect(calls()).toBe(3);
  });

  test.each([
    ['is set back', () => (shift(-HOUR), pass(MINUTE))],
    ['has slept', () => shift(MINUTE)],
  ])('a value is past its staleTime on time, though the device %s', async (_, wait) => {
    const app = await mount(host, [home, itemRoute(byId(counting(), { staleTime: MINUTE }))], {
      url: '/c/1',
    });
    await app.go('/');
    await wait();
    await app.go('/c/1');
    expect(app.text()).toBe('c(1#2)');
  });

  test('a progress bar keeps its minimum when the clock is set back', async () => {
    const slow = source();
    const Bar = () => (usePendingNavigation({ minimum: 100 }) ? 'bar' : '');
    const app = await mount(host, [home, { path: '/slow', promises: [{ promise: slow }] }], {
      beside: <Bar />,
    });
    await app.go('/slow');
    shift(-HOUR);
    await answer(slow);
    await pass(100);
    expect(app.text()).toBe('');
  });

  describe.each(['declared', 'owned'])('while polling a loader that is %s keeps failing', (kind) => {
    test.each(['with', 'without'])('its error stays until a load succeeds, %s an old value', async (has) => {
      const read = source();
      const item = defineLoader({ key: 'item', promise: read });
      const dependent = defineLoader({
        key: 'dependent',
        needs: { item },
        promise: async ({ needs }) => needs.item,
      });
      const route = {
        path: '/',
        promises: kind === 'declared' ? [dependent, item] : [],
        element: page('p', item, dependent),
      };
      const app = await mount(host, refreshing({ every: 1000 }, [route]));
      const old = has === 'with' ? 'old' : '';
      if (old) {
        await answer(read, old);
        await pass(1000);
      }
      await refuse(read, new Error('no'));
      const errors = new Set();
      const stop = app.store.subscribe(() =>
        errors.add(selectLoader(app.store.getState(), item).error?.message),
      );
      for (const round of [1, 2]) {
        await pass(1000);
        expect([round, app.text().replaceAll('…', '')]).toEqual([round, `p(${old}!no,${old}!no)`]);
        await refuse(read, new Error('no'));
      }
      stop();
      await pass(1000);
      await answer(read, 'new');
      expect([app.text(), [...errors]]).toEqual(['p(new,new)', ['no']]);
    });
  });

  const cycle = () => {
    const node = { name: 'node' };
    return Object.assign(node, { node });
  };

  test.each([
    ['a text becomes a Date', { at: new Date(0).toJSON() }, { at: new Date(0) }, false],
    ['an array becomes a Set', [[1]], [new Set([1])], false],
    ['null becomes NaN', [null], [NaN], false],
    ['a field without a value comes', {}, { name: undefined }, false],
    ['a function is replaced', [() => 1], [() => 2], false],
    ['a Map has the same', new Map([['a', [1]]]), new Map([['a', [1]]]), true],
    ['a cycle has the same', cycle(), cycle(), true],
  ])(
    'a refresh in which %s keeps the old object only if nothing has changed',
    async (_, first, second, isKept) => {
      const read = source();
      const item = defineLoader({ key: 'item', promise: read });
      const routes = [{ path: '/', promises: [item], element: <Value of="other" /> }];
      const app = await mount(host, refreshing({ onFocus: true }, routes), {
        store: makeStore(undefined, { checks: false }),
      });
      await answer(read, first);
      await fire('focus');
      await answer(read, second);
      expect(app.store.slice().item === (isKept ? first : second)).toBe(true);
      await app.dispatch({ type: '@redux-conn/CLEAR', payload: 'item' });
    },
  );
});
