import { redirect } from 'react-router';
import { defineLoader, invalidate } from 'redux-ahead';
import { answer, HOSTS, mount, onServer, page, source } from '../../support/app';
import { home } from '../../support/loaders';

describe.each(HOSTS)('guards with %s', (host) => {
  function setUp(refusal, guardOptions?) {
    const gate = { isOpen: true };
    const check = jest.fn(async () => (gate.isOpen ? 'ada' : Promise.reject(refusal)));
    const behind = jest.fn(async () => 'secret');
    const session = defineLoader({ key: 'session', guard: true, promise: check, ...guardOptions });
    const secret = defineLoader({ key: 'secret', promise: behind });
    const routes = [
      {
        element: page('root'),
        children: [
          home,
          { path: '/login', element: 'login' },
          {
            path: '/private',
            promises: [secret, session, { promise: behind }],
            element: page('private', secret),
            children: [
              { index: true, promises: [defineLoader({ key: 'deep', wait: 'never', promise: behind })] },
            ],
          },
        ],
      },
    ];
    return { gate, check, behind, routes };
  }

  test.each([
    ['a redirect', redirect('/login'), 'root()login'],
    ['a failure', new Error('no'), 'root()'],
  ])(
    '%s keeps every loader behind it uncalled: on the server, on click and on Back',
    async (_, refusal, text) => {
      const { gate, behind, routes } = setUp(refusal);
      const app = await mount(host, routes, { url: '/private' });
      expect(app.text()).toBe('root()private(secret)');
      await app.go('/');
      gate.isOpen = false;
      behind.mockClear();
      await app.back();
      expect(app.text()).toBe(text);
      await app.go('/private');
      await app.dispatch(invalidate());
      expect(app.text()).toBe(text);
      await onServer(host, routes, '/private');
      expect(behind).not.toHaveBeenCalled();
    },
  );

  test('hydration starts nothing behind a guard that refused on the server, until it passes', async () => {
    const { gate, behind, routes } = setUp(new Error('no'));
    gate.isOpen = false;
    const app = await mount(host, routes, {
      url: '/private',
      from: await onServer(host, routes, '/private'),
    });
    expect([app.text(), behind.mock.calls.length]).toEqual(['root()', 0]);
    gate.isOpen = true;
    await app.dispatch(invalidate('session'));
    expect(app.text()).toBe('root()private(secret)');
  });

  test.each([
    [0, 3],
    [Infinity, 1],
  ])('with staleTime %d it runs %d times in three navigations', async (staleTime, calls) => {
    const { check, routes } = setUp(undefined, { staleTime });
    const app = await mount(host, routes, { url: '/private' });
    await app.go('/private?x');
    await app.back();
    expect(check).toHaveBeenCalledTimes(calls);
  });

  test('guards run in order, each after its needs, and hold the page whatever their wait', async () => {
    const [user, first, second, open] = [source(), source(), source(), source()];
    const needs = { user: defineLoader({ key: 'user', promise: user }) };
    const guards = [
      defineLoader({ key: 'first', guard: true, needs, promise: first }),
      defineLoader({ key: 'second', guard: true, wait: 'never', promise: second }),
    ];
    const app = await mount(
      host,
      [
        {
          promises: [defineLoader({ key: 'open', wait: 'never', promise: open })],
          children: [{ path: '/', promises: guards, element: 'in' }],
        },
      ],
      { filter: ({ guard }) => !guard },
    );
    const started = () => [open, user, first, second].map(({ calls }) => calls.length).join('');
    expect(started()).toBe('1100');
    await answer(user);
    expect(started()).toBe('1110');
    await answer(first);
    expect([started(), app.text()]).toEqual(['1111', '']);
    await answer(second);
    expect(app.text()).toBe('in');
  });
});
