import React from 'react';
import { Outlet } from 'react-router';
import { defineLoader, defineUrl, Link, useUrl } from 'redux-ahead';
import * as z from 'zod';
import { answer, HOSTS, mount, onServer, Problem, source, step, takeLogs } from '../support/app';

const shopUrl = defineUrl('/shops/:name', {
  params: z.object({ name: z.string().max(8) }),
  search: z.object({ page: z.number().default(1), tag: z.array(z.string()).default([]) }),
});

describe.each(HOSTS)('on %s, under a basename', (host) => {
  /** With `args`, the page has a loader that the test answers. */
  async function open(url, args?) {
    const promise = source();
    const hook = { values: undefined, setSearch: undefined };
    const record = ([values, setSearch]) => Object.assign(hook, { values, setSearch }).values;
    function Shop() {
      const { name, page, tag } = record(useUrl(shopUrl));
      return <Link to={shopUrl.href({ name: '..' }, { tag: ['x'] })}>{`${name} ${page} [${tag}]`}</Link>;
    }
    const promises = args ? [defineLoader({ key: 'shop', args, promise })] : [];
    const routes = [{ path: shopUrl.path, Component: Shop, promises, ErrorBoundary: Problem }];
    const app = await mount(host, routes, { url: `/app${url}`, basename: '/app' });
    if (promise.last) await answer(promise, 'first');
    return { app, hook, promise };
  }

  test('the hook and a loader read what a link wrote', async () => {
    const { app, promise } = await open('/shops/a%2Fb?page=2', shopUrl.read);
    expect(app.text()).toBe('a/b 2 []');
    expect(app.container.querySelector('a').getAttribute('href')).toBe('/app/shops/~..?tag=x');
    await app.click('a');
    expect([app.text(), promise.last.args]).toEqual(['a/b 2 []', { name: '..', page: 1, tag: ['x'] }]);
    await answer(promise, 'second');
    expect(app.text()).toBe('.. 1 [x]');
  });

  test('updates show at once, build on each other, and keep the fields that they do not name', async () => {
    const { app, hook, promise } = await open('/shops/a%2Fb?page=2&utm=x&utm=y', shopUrl.read);
    const { setSearch } = hook;
    await step(() => {
      setSearch({ tag: ['new'] });
      setSearch(({ page }) => ({ page: page + 1 }));
      setSearch(({ page }) => ({ page: page + 1 }));
    });
    expect(app.text()).toBe('a/b 4 [new]');
    await answer(promise, 'second');
    expect(app.url()).toBe('/shops/a%2Fb?page=4&utm=x&utm=y&tag=new');
  });

  test('undefined and an empty list remove a field, and options reach the router', async () => {
    const { app, hook } = await open('/shops/a');
    await step(() => hook.setSearch({ page: 2, tag: ['x'] }));
    await step(() => hook.setSearch({ page: 3 }, { replace: true }));
    await step(() => hook.setSearch({ page: undefined, tag: [] }));
    expect([app.url(), app.text()]).toEqual(['/shops/a', 'a 1 []']);
    await app.back();
    await app.back();
    expect(app.url()).toBe('/shops/a');
  });

  test('the values keep their identity while the URL is the same', async () => {
    const { app, hook, promise } = await open('/shops/a', shopUrl.read);
    await app.go('/shops/a?tag=x%20y');
    const { values } = hook;
    await answer(promise, 'second');
    await app.go('/shops/a?tag=x%20y#end');
    await app.rerender();
    expect(values.tag).toEqual(['x y']);
    expect(hook.values).toBe(values);
  });

  test('while a refused query loads, the old page keeps its own values', async () => {
    const { app, hook, promise } = await open('/shops/a?page=2', ({ location }) => location.search);
    const { values } = hook;
    await app.go('/shops/a?page=x');
    expect(hook.values).toBe(values);
    await step(() => hook.setSearch(({ page }) => ({ page: page + 1 })));
    await answer(promise, 'second');
    expect(app.text()).toBe('a 3 []');
  });

  describe.each([
    ['/shops/far-too-long', 404],
    ['/shops/a?page=x', 400],
  ])('%s reaches the boundary as a %i', (url, status) => {
    test('from args', async () => {
      const { app, promise } = await open(url, shopUrl.read);
      expect(app.text()).toContain(`problem:${status}:This address does not fit`);
      expect(promise.calls).toEqual([]);
    });

    test('from the hook, until the next page', async () => {
      const { app } = await open(url);
      expect(app.text()).toContain(`problem:${status}:This address does not fit`);
      // React logs what a boundary has caught.
      expect(takeLogs()).toContain('does not fit');
      await app.go('/shops/a');
      expect(app.text()).toBe('a 1 []');
    });
  });

  test('a refusal opens no development overlay', async () => {
    const [key, showError] = [Symbol.for('redux-ahead.hot'), jest.fn()];
    globalThis[key] = { showError, routeListeners: new Map() };
    try {
      await open('/shops/a?page=x');
    } finally {
      delete globalThis[key];
    }
    expect(takeLogs()).toContain('does not fit');
    expect(showError).not.toHaveBeenCalled();
  });

  test("a layout reads its page's params, on the server and while it hydrates", async () => {
    const Layout = () => (
      <>
        {JSON.stringify(useUrl(shopUrl)[0])}
        <Outlet />
      </>
    );
    const routes = [{ Component: Layout, children: [{ path: shopUrl.path, element: null }] }];
    const [url, basename] = ['/app/shops/a?page=2', '/app'];
    const from = await onServer(host, routes, url, { basename });
    const app = await mount(host, routes, { url, basename, from });
    expect(JSON.parse(app.text())).toEqual({ name: 'a', page: 2, tag: [] });
  });
});
