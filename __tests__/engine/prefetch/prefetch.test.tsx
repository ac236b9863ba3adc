import { fireEvent, screen } from '@testing-library/react';
import React from 'react';
import { Outlet, redirect } from 'react-router';
import { defineLoader, invalidate, Link, NavLink, usePrefetch } from 'redux-ahead';
import { answer, HOSTS, mount, page, refuse, source, step, Value } from '../../support/app';

describe.each(HOSTS)('prefetch with %s', (host) => {
  async function setUp({
    link = (
      <Link to="/c/2" prefetch="intent">
        go
      </Link>
    ),
    url = '/c/1',
    promises = [],
    more = [],
  } = {}) {
    const item = source();
    const plain = jest.fn();
    const loader = defineLoader({
      key: 'item',
      args: ({ params }) => params.id,
      promise: (context) => (context.args === '1' ? 'one' : item(context)),
    });
    const app = await mount(
      host,
      [
        {
          element: (
            <>
              {link}
              <Outlet />
            </>
          ),
          children: [
            {
              path: '/c/:id',
              promises: [...promises, loader, { promise: plain }],
              element: page('c', loader, 'item'),
            },
            ...more,
          ],
        },
      ],
      { url },
    );
    const fire = (event) => step(() => fireEvent[event](screen.getByText('go')));
    return { app, item, plain, fire };
  }

  test.each(['mouseEnter', 'focus', 'touchStart'])(
    '%s fetches defined loaders only, changes nothing on screen, and saves the click its request',
    async (event) => {
      const { app, item, plain, fire } = await setUp();
      const { '@ahead': _, ...before } = app.store.slice();
      await fire(event);
      await fire(event);
      await answer(item, 'two');
      await fire(event);
      expect(app.store.slice()).toEqual({ ...before, '@ahead': expect.anything() });
      expect([app.text(), plain.mock.calls.length]).toEqual(['goc(one,one)', 1]);
      await fire('click');
      expect([app.text(), item.calls.length]).toEqual(['goc(two,two)', 1]);
    },
  );

  test('a click during a prefetch joins it, and another navigation spares it', async () => {
    const { app, item, fire } = await setUp();
    await fire('mouseEnter');
    await fire('click');
    await app.go('/c/1');
    expect([
      item.last.signal.aborted,
      JSON.stringify(app.store.getState()).includes('"loading":true'),
    ]).toEqual([false, false]);
    await fire('click');
    await answer(item, 'two');
    expect([app.text(), item.calls.length]).toEqual(['goc(two,two)', 1]);
  });

  test.each([
    ['is 30 s old', () => jest.advanceTimersByTime(30_000)],
    ['was invalidated', (app) => app.dispatch(invalidate('item'))],
    ['has been used', async (app) => (await app.go('/c/2'), app.go('/c/1'))],
  ])('a prefetched value that %s is loaded again', async (_, spoil) => {
    jest.useFakeTimers();
    const { app, item, fire } = await setUp();
    await fire('mouseEnter');
    await answer(item, 'old');
    await spoil(app);
    await fire('click');
    await answer(item, 'new');
    expect(app.text()).toBe('goc(new,new)');
  });

  test.each([
    ['failure', new Error('no')],
    ['redirect', redirect('/c/1?moved')],
  ])('a %s in a prefetch is not shown or kept', async (_, thrown) => {
    const { app, item, fire } = await setUp();
    await fire('mouseEnter');
    await refuse(item, thrown);
    expect([app.text(), app.url()]).toEqual(['goc(one,one)', '/c/1']);
    await fire('click');
    expect(item.calls).toHaveLength(2);
  });

  test('a guard runs for the prefetch and again for the click, unseen, and its refusal keeps the rest uncalled', async () => {
    const check = source();
    const session = defineLoader({ key: 'session', guard: true, promise: check });
    const { app, item, fire } = await setUp({
      promises: [session],
      link: (
        <>
          <Value of={session} />
          <Link to="/c/2" prefetch="intent">
            go
          </Link>
        </>
      ),
    });
    await answer(check, 'ada');
    await fire('mouseEnter');
    expect(app.text()).toBe('adagoc(one,one)');
    await refuse(check, new Error('no'));
    expect([app.text(), item.calls.length]).toEqual(['adagoc(one,one)', 0]);
    await fire('mouseEnter');
    await answer(check, 'unseen');
    await answer(item, 'two');
    expect(app.text()).toBe('adagoc(one,one)');
    await fire('click');
    await answer(check, 'bob');
    expect([app.text(), check.calls.length, item.calls.length]).toEqual(['bobgoc(two,two)', 4, 1]);
  });

  test('lazy code is fetched, and then the loaders that it brings', async () => {
    const promise = jest.fn();
    await setUp({
      link: (
        <NavLink to="/lazy" prefetch="render">
          go
        </NavLink>
      ),
      more: [
        { path: '/lazy', lazy: async () => ({ promises: [defineLoader({ key: 'brought', promise })] }) },
      ],
    });
    expect(promise).toHaveBeenCalledTimes(1);
  });

  test("'viewport' waits until the link is in view, and the default is none", async () => {
    const observers = [];
    globalThis.IntersectionObserver = class {
      constructor(report) {
        observers.push(report);
      }
      observe() {}
      disconnect() {}
    };
    const ref = React.createRef();
    const { item, fire } = await setUp({
      link: (
        <>
          <Link to="/c/3">go</Link>
          <Link ref={ref} to="/c/2" prefetch="viewport" />
        </>
      ),
    });
    await fire('mouseEnter');
    await step(() => observers[0]([{ isIntersecting: false }]));
    expect([item.calls.length, ref.current.pathname]).toEqual([0, '/c/2']);
    await step(() => observers[0]([{ isIntersecting: true }]));
    expect(item.calls.map(({ args }) => args)).toEqual(['2']);
    delete globalThis.IntersectionObserver;
  });

  test('usePrefetch fetches a URL, but nothing under Save-Data', async () => {
    const Button = () => {
      const prefetch = usePrefetch();
      return <button onClick={() => prefetch('c/2')}>go</button>;
    };
    const { item, fire } = await setUp({ link: <Button /> });
    navigator.connection = { saveData: true };
    await fire('click');
    delete navigator.connection;
    expect(item.calls).toHaveLength(0);
    await fire('click');
    expect(item.calls.map(({ args }) => args)).toEqual(['2']);
  });
});
