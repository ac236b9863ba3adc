// Where the answer to a write takes the visitor.
import React from 'react';
import { Outlet, redirect, replace } from 'react-router';
import {
  defineLoader,
  defineMutation,
  invalidate,
  localPath,
  resetLoaders,
  updateData,
  useLoaderValue,
  useMutation,
} from 'redux-ahead';
import { answer, HOSTS, mount, page, refuse, source, step, takeLogs } from '../support/app';
import { atEditor } from './kit';

const unauthorized = Object.assign(new Error('Who?'), { status: 401 });

describe.each(HOSTS)('with %s', (host) => {
  test.each([
    ['returned', answer, 'fulfilled'],
    ['thrown', refuse, 'rejected'],
  ])(
    'a redirect that is %s is followed, and the form is pending until that page shows',
    async (_, end, type) => {
      const onError = jest.fn();
      const { app, write, next, hook, submit } = await atEditor(host, { onError });
      await submit();
      await end(write, redirect('/blog/next'));
      await submit();
      expect([hook.current.pending, write.calls.length]).toEqual([true, 1]);
      await answer(next, 'x');
      expect([app.url(), app.text(), onError.mock.calls]).toEqual(['/blog/next', 'next(x)', []]);
      expect(app.store.actions.map((action) => action.type)).toContain(`publish/${type}`);
      await app.back();
      expect(app.url()).toBe('/blog/editor');
    },
  );

  describe('with a value that both pages show', () => {
    async function afterOrder() {
      const [readCart, readOrder] = [source(), source()];
      const cart = defineLoader({ key: 'cart', promise: readCart });
      const stock = defineLoader({ key: 'stock', promise: async () => 'plenty' });
      const order = defineLoader({ key: 'order', promise: readOrder });
      const buy = defineMutation({ key: 'buy', promise: async () => redirect('/thanks'), invalidates: cart });
      const Layout = () => (
        <>
          {useLoaderValue(cart)}, {useLoaderValue(stock)}: <Outlet />
        </>
      );
      function Checkout() {
        const { mutate } = useMutation(buy);
        return <button onClick={() => mutate()}>buy {useLoaderValue(cart)}</button>;
      }
      const children = [
        { index: true, Component: Checkout },
        { path: 'thanks', promises: [order], element: 'thanks' },
        { path: 'other', element: 'other' },
      ];
      const app = await mount(host, [{ path: '/', promises: [cart, stock], Component: Layout, children }]);
      await answer(readCart, 'tea');
      await app.click('button');
      await answer(readCart, 'nothing');
      return { app, stock, readCart, readOrder };
    }

    test('what the write has invalidated changes with the page, and other values at once', async () => {
      const { app, stock, readCart, readOrder } = await afterOrder();
      expect(app.text()).toBe('tea, plenty: buy tea');
      await app.dispatch(updateData(stock, undefined, () => 'little'));
      expect(app.text()).toBe('tea, little: buy tea');
      await answer(readOrder, 1);
      expect([app.text(), readCart.calls.length]).toEqual(['nothing, little: thanks', 2]);
    });

    test.each([
      ['/other', 'other'],
      ['/', 'buy nothing'],
    ])('a visitor who goes to %s instead has the new value', async (url, text) => {
      const { app, readCart } = await afterOrder();
      await app.go(url);
      await answer(readCart, 'nothing');
      expect(app.text()).toBe(`nothing, plenty: ${text}`);
    });
  });

  test('replace() takes the form out of the history', async () => {
    const { app, write, submit } = await atEditor(host, { url: '/sign-in' });
    await app.go('/blog/editor');
    await submit();
    await answer(write, replace('/blog'));
    await app.back();
    expect(app.url()).toBe('/sign-in');
  });

  test('a relative target is resolved against the route that lists the mutation, under a basename', async () => {
    const { app, write, next, submit } = await atEditor(host, { url: '/app/blog/editor', basename: '/app' });
    await submit();
    await answer(write, redirect('next'));
    await answer(next, 'x');
    expect([app.url(), app.text()]).toEqual(['/blog/next', 'next(x)']);
  });

  test('a redirect to the same page ends pending and resets the form', async () => {
    const { write, hook, field, submit } = await atEditor(host);
    await submit();
    await answer(write, redirect('/blog/editor'));
    expect([hook.current.pending, hook.current.data, field('title').value]).toEqual([false, undefined, '']);
  });

  test.each(['is loading', 'has arrived', 'has come back'])(
    'a visitor who has left for a page that %s is not pulled away',
    async (when) => {
      const { app, write, next, other, submit } = await atEditor(host);
      await submit();
      await app.go('/other');
      if (when !== 'is loading') await answer(other);
      if (when === 'has come back') await app.back();
      await answer(write, redirect('/blog/next'));
      await answer(other);
      expect([app.url(), next.calls]).toEqual([when === 'has come back' ? '/blog/editor' : '/other', []]);
    },
  );

  test('a click in the very tick of the answer wins', async () => {
    const { app, write, next, other, submit } = await atEditor(host);
    await submit();
    await step(() => (write.last.resolve(redirect('/blog/next')), app.navigate('/other')));
    await answer(other);
    expect([app.url(), next.calls]).toEqual(['/other', []]);
  });

  test('a reload during the write is no navigation', async () => {
    const { app, write, next, submit } = await atEditor(host);
    await submit();
    await app.dispatch(invalidate());
    await answer(write, redirect('/blog/next'));
    await answer(next, 'x');
    expect(app.text()).toBe('next(x)');
  });

  test('a write that resets the store can still redirect', async () => {
    const { app, write, submit } = await atEditor(host);
    await submit();
    await step(() => write.last.context.dispatch(resetLoaders()));
    await answer(write, redirect('/sign-in'));
    expect(app.text()).toBe('sign in');
  });

  test("a guard's redirect is not the visitor's navigation, so that of a sign-out still follows", async () => {
    let isOpen = true;
    const guards = [
      defineLoader({ key: 'signedIn', guard: true, promise: () => isOpen || redirect('/sign-in') }),
    ];
    async function promise(_, { dispatch }) {
      isOpen = false;
      dispatch(resetLoaders());
      return redirect('/other');
    }
    const { app, other, submit } = await atEditor(host, { guards, mutation: { promise } });
    await submit();
    await answer(other);
    expect(app.text()).toBe('other');
  });

  test('useMutation follows one too, and what it deletes is not reloaded for the page that is left', async () => {
    const [read, list] = [source(), source()];
    const item = defineLoader({ key: 'item', promise: read });
    const items = defineLoader({ key: 'items', promise: list });
    const remove = defineMutation({
      key: 'remove',
      promise: async () => redirect('/'),
      invalidates: [item, items],
    });
    function Item() {
      const { mutate, pending } = useMutation(remove);
      return <button onClick={() => mutate()}>{String(pending)}</button>;
    }
    const routes = [
      { path: '/', promises: [items], element: page('items', items) },
      { path: '/item', promises: [item], Component: Item },
    ];
    const app = await mount(host, routes, { url: '/item' });
    await answer(read, 'x');
    await app.click('button');
    expect(app.text()).toBe('true');
    await answer(list, 'none');
    expect([app.text(), read.calls.length, list.calls.length]).toEqual(['items(none)', 1, 1]);
  });

  test('a redirect to a script is refused by name, and the write counts', async () => {
    const { app, write, hook, submit } = await atEditor(host);
    await submit();
    await answer(write, redirect('javascript:alert(1)'));
    expect([app.url(), hook.current.pending, hook.current.error]).toEqual(['/blog/editor', false, null]);
    expect(takeLogs()).toContain('refused a redirect to javascript:');
  });

  describe('after a 401', () => {
    async function behindGuard(options?) {
      const session = { isOpen: true, asks: 0 };
      const promise = async () => (session.asks++, session.isOpen || redirect('/sign-in'));
      const guards = [defineLoader({ key: 'signedIn', guard: true, promise })];
      const editor = await atEditor(host, { guards, ...options });
      await editor.submit();
      return { ...editor, session };
    }

    test('the guards above the mutation run again', async () => {
      const { app, write, session } = await behindGuard();
      session.isOpen = false;
      await refuse(write, unauthorized);
      expect([app.text(), session.asks]).toEqual(['sign in', 2]);
    });

    test('a guard that still passes leaves the form with its text and the error', async () => {
      const { write, hook, field } = await behindGuard();
      await refuse(write, unauthorized);
      expect([hook.current.pending, hook.current.error.status, field('title').value]).toEqual([
        false,
        401,
        'Hello',
      ]);
    });

    test('no guard runs for a mutation that no route lists', async () => {
      const { write, session } = await behindGuard({ isListed: false });
      await refuse(write, unauthorized);
      expect(session.asks).toBe(1);
    });
  });
});

test.each([
  ['/a/b?c=%26#d', '/a/b?c=%26#d'],
  ['/é ☃', '/%C3%A9%20%E2%98%83'],
  ['/..//other.test', '/other.test'],
  ['/./\\other.test', '/other.test'],
  ...['https://other.test', '//other.test', '/\\other.test', '/\t/other.test', '/a\r\nb: c'].map((next) => [
    next,
    '/home',
  ]),
  ...['javascript:alert(1)', 'a', '', null, undefined].map((next) => [next, '/home']),
])('localPath(%j) is %s', (next, path) => {
  expect(localPath(next, '/home')).toBe(path);
});
