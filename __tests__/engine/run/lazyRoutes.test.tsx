import React from 'react';
import { asyncConnect } from 'redux-ahead';
import { answer, HOSTS, mount, onServer, page, Problem, refuse, source } from '../../support/app';
import { home } from '../../support/loaders';

describe.each(HOSTS)('lazy routes with %s', (host) => {
  test("code loads beside the route's promises, and brings loaders and a boundary", async () => {
    const [code, own, brought, child] = [source(), source(), source(), source()];
    const app = await mount(host, [
      home,
      {
        path: '/a',
        lazy: () => code(),
        promises: [{ key: 'own', promise: own }],
        children: [{ index: true, promises: [{ promise: child }] }],
      },
    ]);
    await app.go('/a');
    expect([code.calls.length, own.calls.length]).toEqual([1, 1]);
    await answer(own, 1);
    await answer(code, {
      ErrorBoundary: Problem,
      Component: asyncConnect([{ key: 'brought', promise: brought }])((props) => (
        <>
          {page('a', 'own')}
          {props.brought}
        </>
      )),
    });
    expect([app.text(), child.calls.length]).toEqual(['home', 0]);
    await answer(brought, 2);
    await answer(child);
    expect(app.text()).toBe('a(1)2');
    await app.go('/a');
    await answer(own, 1);
    await refuse(brought, new Error('no'));
    await answer(child);
    expect([app.text(), code.calls.length]).toEqual(['problem::no', 1]);
  });

  test('lazy may be an object of importers', async () => {
    const app = await mount(host, [
      {
        path: '/',
        lazy: { element: async () => page('a', 'a'), promises: async () => [{ key: 'a', promise: () => 1 }] },
      },
    ]);
    expect(app.text()).toBe('a(1)');
  });

  test('a failed import shows the same boundary directly and by link, and is tried again', async () => {
    let isBroken = true;
    const routes = [
      {
        ErrorBoundary: Problem,
        children: [
          home,
          {
            path: '/a',
            lazy: async () => (isBroken ? Promise.reject(new Error('offline')) : { element: 'a' }),
          },
        ],
      },
    ];
    const from = await onServer(host, routes, '/a');
    expect([from.status, from.text]).toEqual([500, 'problem::offline']);
    const app = await mount(host, routes, { url: '/a', from });
    expect(app.text()).toBe('problem::offline');
    await app.go('/');
    await app.go('/a');
    expect(app.text()).toBe('problem::offline');
    isBroken = false;
    await app.go('/a');
    expect(app.text()).toBe('a');
  });
});
