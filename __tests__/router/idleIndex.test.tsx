import { HOSTS, mount, step } from '../support/app';

const waiting = new Set();
beforeEach(() =>
  Object.assign(globalThis, {
    requestIdleCallback: (work) => (waiting.add(work), work),
    cancelIdleCallback: (work) => waiting.delete(work),
  }),
);

test.each(HOSTS)(
  'once the browser has been idle, a click on %s reads no other route’s path',
  async (host) => {
    const reads = new Set();
    const other = new Proxy({ path: '/b/:id' }, { get: (route, name) => (reads.add(name), route[name]) });
    const app = await mount(host, [
      { path: '/', element: 'home' },
      { path: '/a/b/:id', element: 'page' },
      other,
    ]);
    // The other route's words are all in this URL, so without an index it is a candidate.
    const readsOfClick = async (url) => (reads.clear(), await app.go(url), [app.text(), reads.has('path')]);
    expect(await readsOfClick('/a/b/1')).toEqual(['page', true]);
    await step(() => waiting.forEach((work) => work()));
    expect(await readsOfClick('/a/b/2')).toEqual(['page', false]);
  },
);

test('a route that the app adds to its table in place is found, though the table has been indexed', async () => {
  const children = [{ index: true, element: 'home' }];
  const routes = [
    { path: '/', children },
    { path: '*', element: 'missing' },
  ];
  const app = await mount('ReduxAsyncConnect', routes);
  await step(() => waiting.forEach((work) => work()));
  children.push({ path: 'plugin', element: 'plugin' });
  await app.go('/plugin');
  expect(app.text()).toBe('plugin');
});

test.each(HOSTS)('%s leaves no idle work behind when it unmounts', async (host) => {
  const app = await mount(host, [{ path: '/', element: 'home' }]);
  expect(waiting.size).toBe(1);
  await app.unmount();
  expect(waiting.size).toBe(0);
});
