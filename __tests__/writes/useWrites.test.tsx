import React from 'react';
import { Outlet, redirect } from 'react-router';
import {
  defineLoader,
  defineMutation,
  LoaderProvider,
  resetLoaders,
  useMutation,
  useWrites,
} from 'redux-ahead';
import { answer, HOSTS, mount, onServer, refuse, source, step } from '../support/app';
import { httpError } from '../support/loaders';

function createApp() {
  const [write, read] = [source(), source()];
  const save = defineMutation({ key: 'save', promise: (args, { helpers }) => write({ args, helpers }) });
  const hooks = {};
  function Layout() {
    const { pending, failed } = (hooks.writes = useWrites());
    const failures = failed.map(({ key, args, error }) => `${key}(${args})!${error.status}`);
    return (
      <>
        {[...pending.map(({ key, args }) => `${key}(${args})…`), ...failures].join()}|<Outlet />
      </>
    );
  }
  const Editor = () => `editor${(hooks.editor = useMutation(save)).error ? '!' : ''}`;
  const children = [
    { path: '/', Component: Editor },
    { path: '/other', element: 'other' },
    { path: '/slow', promises: [defineLoader({ key: 'slow', promise: read })], element: 'slow' },
  ];
  return { routes: [{ Component: Layout, children }], write, read, save, hooks };
}

describe.each(HOSTS)('useWrites with %s', (host) => {
  async function saving() {
    const kit = createApp();
    const app = await mount(host, kit.routes, { strict: true, helpers: { api: 1 }, onError() {} });
    await step(() => kit.hooks.editor.mutate('a'));
    return { ...kit, app };
  }

  test('lists writes until they are answered, however they were sent', async () => {
    const { app, write, save } = await saving();
    await app.dispatch(save('b'));
    expect(app.text()).toBe('save(a)…,save(b)…|editor');
    await step(() => write.calls[0].resolve());
    expect(app.text()).toBe('save(b)…|editor');
    await refuse(write, httpError(500));
    expect(app.text()).toBe('save(b)!500|editor');
  });

  test('does not list a failure that its component has shown, even after that has gone', async () => {
    const { app, write } = await saving();
    await refuse(write, httpError(500));
    expect(app.text()).toBe('|editor!');
    await app.go('/other');
    expect(app.text()).toBe('|other');
  });

  test('lists one that comes after the visitor has left, and sends it once more on retry', async () => {
    const { app, write, hooks } = await saving();
    await app.go('/other');
    await refuse(write, httpError(500));
    const [{ retry, id }] = hooks.writes.failed;
    await step(() => [retry(), retry()]);
    expect([app.text(), write.calls.length, write.last.context.helpers]).toEqual([
      'save(a)…|other',
      2,
      { api: 1 },
    ]);
    await refuse(write, httpError(503));
    expect([app.text(), hooks.writes.failed[0].id === id]).toEqual(['save(a)!503|other', false]);
    await step(hooks.writes.failed[0].dismiss);
    expect(app.text()).toBe('|other');
  });

  test('lists one that comes while the visitor is leaving', async () => {
    const { app, write, read } = await saving();
    await app.go('/slow');
    await refuse(write, httpError(500));
    await answer(read);
    expect(app.text()).toBe('save(a)!500|slow');
  });

  test.each([
    ['succeeds', (write) => answer(write), 'save(a)!500|editor'],
    ['fails too', (write) => refuse(write, httpError(500)), '|editor!'],
  ])(
    'lists one that a later call of the same hook has covered, unless that shows a failure: it %s',
    async (_, end, text) => {
      const { app, write, hooks } = await saving();
      await step(() => hooks.editor.mutate('b'));
      await step(() => write.calls[0].reject(httpError(500)));
      await end(write);
      expect(app.text()).toBe(text);
    },
  );

  test('lists neither a thrown redirect nor a write that the app has aborted', async () => {
    const { app, write, save } = await saving();
    await refuse(write, redirect('/other'));
    let call;
    await step(() => (call = app.store.dispatch(save('b'))));
    await step(() => call.abort());
    await refuse(write, httpError(500));
    expect(app.text()).toBe('|other');
  });

  test('shows the next visitor nothing, and lets them retry nothing', async () => {
    const { app, write, save, hooks } = await saving();
    await app.dispatch(save('b'));
    await refuse(write, httpError(500));
    const [{ retry }] = hooks.writes.failed;
    await app.dispatch(resetLoaders());
    await step(() => [write.calls[0].reject(httpError(500)), retry()]);
    expect([app.text(), write.calls.length]).toEqual(['|editor', 2]);
  });

  test('is empty on a server', async () => {
    expect((await onServer(host, createApp().routes, '/')).text).toBe('|editor');
  });
});

test('a retry has the helpers of the first try', async () => {
  const { routes, write, hooks } = createApp();
  const [editor] = routes[0].children;
  const element = (
    <LoaderProvider helpers={{ api: 'widget' }} onError={() => {}}>
      <editor.Component />
    </LoaderProvider>
  );
  routes[0].children[0] = { path: '/', element };
  const app = await mount(HOSTS[0], routes, { helpers: { api: 'app' } });
  await step(() => hooks.editor.mutate('a'));
  await app.go('/other');
  await refuse(write, httpError(500));
  await step(hooks.writes.failed[0].retry);
  expect(write.calls.map(({ context }) => context.helpers.api)).toEqual(['widget', 'widget']);
});
