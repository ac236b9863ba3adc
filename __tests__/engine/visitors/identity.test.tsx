import React from 'react';
import { Outlet, redirect } from 'react-router';
import {
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  resetLoaders,
  selectLoader,
  setData,
  updateData,
  useForm,
  useInfiniteLoader,
  useLoader,
  useLoaderValue,
  useMutation,
} from 'redux-ahead';
import {
  answer,
  HOSTS,
  mount,
  onServer,
  page,
  Problem,
  refuse,
  source,
  step,
  takeLogs,
  Value,
} from '../../support/app';
import { httpError } from '../../support/loaders';
import { signedIn } from './kit';

const stateOf = (app) => JSON.stringify(app.store.getState());

describe.each(HOSTS)('another visitor with %s', (host) => {
  test.each([
    ['a reload', ({ app, session, who }) => app.dispatch(invalidate(session)).then(() => answer(who, 'bob'))],
    ['setData', ({ app, session }) => app.dispatch(setData(session, undefined, 'bob'))],
    ['updateData', ({ app, session }) => app.dispatch(updateData(session, undefined, () => 'bob'))],
  ])(
    'found by %s drops every other value, and the page changes at once when it has loaded',
    async (_, change) => {
      const kit = await signedIn(host, { strict: true });
      const { app, who, read, session, seen, onMount } = kit;
      const mounts = onMount.mock.calls.length;
      await change(kit);
      const asked = who.calls.length;
      expect(stateOf(app)).not.toContain('ann');
      expect([selectLoader(app.store.getState(), session).data, app.store.slice().session]).toEqual([
        'bob',
        'bob',
      ]);
      await answer(read, "bob's");
      expect(seen()).toEqual(["ann|ann's", "bob|bob's"]);
      expect([who.calls.length, onMount.mock.calls.length]).toEqual([asked, mounts]);
    },
  );

  test('is not a new value with the same answer', async () => {
    const { app, read, session } = await signedIn(host);
    await app.dispatch(setData(session, undefined, 'ann:dark theme'));
    expect([app.text(), read.calls.length]).toEqual(["ann:dark theme|ann's", 1]);
  });

  test('whose own values come first does not see them under the old name', async () => {
    const { app, who, read, seen } = await signedIn(host);
    await app.dispatch(invalidate());
    await answer(read, "bob's");
    await answer(who, 'bob');
    await answer(read, "bob's");
    expect(seen()).toEqual(["ann|ann's", "bob|bob's"]);
  });

  test('is asked for before a page shows, if the doubt comes while that is loading', async () => {
    const { app, who, read, session, notes, seen } = await signedIn(host);
    await app.go('/');
    await app.dispatch(invalidate(notes));
    await app.go('/notes');
    await app.dispatch(invalidate(session));
    await answer(read, "bob's");
    await answer(who, 'bob');
    await answer(read, "bob's");
    expect(seen().slice(1)).toEqual(['ann|home', "bob|bob's"]);
  });

  test('that turns out to be the same lets the answers through, although the doubts never end', async () => {
    const { app, who, read, session } = await signedIn(host);
    await app.dispatch(invalidate());
    await answer(read, 'more');
    for (let round = 0; round < 2; round++) {
      await app.dispatch(invalidate(session));
      await answer(who, 'ann');
    }
    expect(app.text()).toBe('ann…|more');
    await answer(who, 'ann');
  });

  test('does not get the old values on Back', async () => {
    const { app, read, session } = await signedIn(host);
    await app.go('/');
    await app.dispatch(setData(session, undefined, 'bob'));
    await app.back();
    expect(app.text()).toBe('bob|home');
    await answer(read, "bob's");
    expect(app.text()).toBe("bob|bob's");
  });

  test('whose page fails sees the boundary', async () => {
    const { app, read, session, seen } = await signedIn(host);
    await app.dispatch(setData(session, undefined, 'bob'));
    await refuse(read, httpError(403));
    expect(seen()).toEqual(["ann|ann's", 'bob|problem:403:no']);
  });

  test('who is replaced in turn before their page has loaded is never shown', async () => {
    const { app, read, session, seen } = await signedIn(host);
    await app.dispatch(setData(session, undefined, 'bob'));
    const forBob = read.last;
    await app.dispatch(setData(session, undefined, 'cat'));
    await step(() => forBob.resolve("bob's"));
    await answer(read, "cat's");
    expect([seen(), forBob.signal.aborted]).toEqual([["ann|ann's", "cat|cat's"], true]);
  });

  test('changes a component above the host with the page', async () => {
    const { app, read, session } = await signedIn(host, {
      beside: (
        <>
          <Value of="session" />/
        </>
      ),
    });
    await app.dispatch(setData(session, undefined, 'bob'));
    expect(app.text()).toBe("ann/ann|ann's");
    await answer(read, "bob's");
    expect(app.text()).toBe("bob/bob|bob's");
  });

  test('waits for what the page did not wait for, and for as many pages of a list, but fails for neither', async () => {
    const [late, pages] = [source(), source()];
    const side = defineLoader({ key: 'side', wait: 'never', promise: late });
    const feed = defineInfiniteLoader({
      key: 'feed',
      first: 0,
      promise: pages,
      next: (_, cursor) => cursor + 1,
    });
    let list;
    const Feed = () => (list = useInfiniteLoader(feed)).pages.join();
    const element = (
      <>
        <Feed />+<Value of={side} />
      </>
    );
    const { app, session, seen } = await signedIn(host, {
      routes: () => [{ path: '/feed', promises: [feed, side], element, ErrorBoundary: Problem }],
    });
    await app.go('/feed');
    await answer(pages, 'a0');
    await answer(late, 'a');
    await step(() => list.loadMore());
    await answer(pages, 'a1');
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(pages, 'b0');
    await answer(pages, 'b1');
    await refuse(late, httpError(500));
    expect(seen().slice(-2)).toEqual(['ann|a0,a1+a', 'bob|b0,b1+!no']);
  });

  test("has components' own values loaded again, and keepPrevious keeps none of the old", async () => {
    const [plain, suspending] = [source(), source()];
    const loaders = [
      defineLoader({ key: 'a', promise: plain }),
      defineLoader({ key: 'b', promise: suspending }),
    ];
    const Plain = () => useLoader(loaders[0], undefined, { keepPrevious: true }).data ?? '-';
    const Suspending = () => useLoaderValue(loaders[1]);
    const element = (
      <>
        <Plain />
        <React.Suspense fallback="?">
          <Suspending />
        </React.Suspense>
      </>
    );
    const { app, session, seen } = await signedIn(host, { routes: () => [{ path: '/own', element }] });
    await app.go('/own');
    await answer(plain, 'a');
    await answer(suspending, 'A');
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(suspending, 'B');
    await answer(plain, 'b');
    expect(seen().slice(-3)).toEqual(['ann|aA', 'bob|-B', 'bob|bB']);
  });

  test('is told from the one that the server rendered', async () => {
    let name = 'ann';
    const session = defineLoader({ key: 'session', promise: async () => name, identity: (own) => own });
    const notes = defineLoader({ key: 'notes', promise: async () => `${name}'s` });
    const item = { key: 'item', promise: async () => name.toUpperCase() };
    const routes = [
      { path: '/', promises: [session, notes, item], element: page('p', session, notes, item) },
    ];
    const app = await mount(host, routes, { from: await onServer(host, routes, '/') });
    name = 'bob';
    await app.dispatch(invalidate(session));
    expect(app.text()).toBe("p(bob,bob's,BOB)");
  });

  test('takes the last result from a useMutation above the host', async () => {
    const buy = defineMutation({ key: 'buy', promise: async () => "ann's receipt" });
    let hook;
    const Bar = () => `${(hook = useMutation(buy)).data ?? ''}/`;
    const { app, read, session } = await signedIn(host, { beside: <Bar /> });
    await step(() => hook.mutate());
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(read, "bob's");
    expect(app.text()).toBe("/bob|bob's");
  });

  test.each(['is under way', 'has failed'])(
    'is assumed of a first answer that is set while its own load %s',
    async (state) => {
      const { app, who, read, session } = await signedIn(host, { session: { optional: true } });
      await app.dispatch(resetLoaders());
      await answer(read, "ann's");
      if (state === 'has failed') await refuse(who, httpError(500));
      await app.dispatch(setData(session, undefined, 'bob'));
      expect(stateOf(app)).not.toContain('ann');
      await answer(read, "bob's");
      await answer(who, 'bob');
      expect(app.text()).toBe("bob|bob's");
    },
  );

  test('is assumed of a first answer that follows a failure', async () => {
    const { app, who, read, session } = await signedIn(host, { session: { optional: true } });
    await app.dispatch(resetLoaders());
    await answer(read, "ann's");
    await refuse(who, httpError(500));
    await app.dispatch(invalidate(session));
    await answer(who, 'bob');
    await answer(read, "bob's");
    expect(app.text()).toBe("bob|bob's");
  });

  test('is not dropped for a second time after resetLoaders()', async () => {
    const { app, who, read } = await signedIn(host);
    await app.dispatch(resetLoaders());
    await answer(read, "bob's");
    await answer(who, 'bob');
    expect([app.text(), read.calls.length]).toEqual(["bob|bob's", 2]);
  });
});

describe.each(HOSTS)('an expired session with %s', (host) => {
  test("is noticed from a load's 401, which is never shown under the old name", async () => {
    const { app, who, read, notes, seen } = await signedIn(host);
    await app.dispatch(invalidate(notes));
    await refuse(read, httpError(401));
    await answer(who, null);
    await refuse(read, httpError(401));
    expect([seen(), who.calls.length]).toEqual([["ann|ann's", '|problem:401:no'], 2]);
  });

  test("is noticed from a write's 401", async () => {
    const { who, read, write, hook, seen } = await signedIn(host);
    await step(() => hook.current.mutate());
    await refuse(write, httpError(401));
    await answer(who, null);
    await answer(read, 'public');
    expect(seen()).toEqual(["ann|ann's", '|public']);
  });

  test("is noticed from a guard's redirect", async () => {
    const guard = defineLoader({ key: 'guard', guard: true, promise: async () => redirect('/') });
    const { app, who, seen } = await signedIn(host, {
      routes: () => [{ path: '/private', promises: [guard], element: 'private' }],
    });
    await app.go('/private');
    await answer(who, null);
    expect([seen(), app.url(), who.calls.length]).toEqual([["ann|ann's", '|home'], '/', 2]);
  });

  test('is what a 401 of that loader itself means, and signing in again is a change too', async () => {
    const { app, who, read, session, seen } = await signedIn(host, { session: { optional: true } });
    await app.dispatch(invalidate(session));
    await refuse(who, httpError(401));
    await refuse(who, httpError(401));
    await answer(read, 'public');
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(read, "bob's");
    expect(seen()).toEqual(["ann|ann's", '!no|public', "bob|bob's"]);
  });

  test.each(['a need', 'a guard'])('is what it means when %s before that loader refuses', async (kind) => {
    let name = 'ann';
    const token = defineLoader({
      key: 'token',
      guard: kind === 'a guard',
      promise: async () => name ?? Promise.reject(httpError(401)),
    });
    const needs = kind === 'a need' ? { token } : {};
    const session = defineLoader({
      key: 'session',
      needs,
      promise: async () => name,
      identity: (own) => own,
    });
    const routes = [
      { path: '/', promises: [token, session], element: page('p', session), ErrorBoundary: Problem },
    ];
    const app = await mount(host, routes, { onError() {} });
    name = null;
    await app.dispatch(invalidate());
    expect([app.text(), stateOf(app).includes('ann')]).toEqual(['problem:401:no', false]);
  });

  test('is asked about once for a 401 of a component that each reload of the session mounts anew', async () => {
    const forbidden = jest.fn(() => Promise.reject(httpError(401)));
    const billing = defineLoader({ key: 'billing', promise: forbidden });
    const Frame = () => (useLoader('session').loading ? 'wait' : <Outlet />);
    const { app, who } = await signedIn(host, {
      routes: () => [{ Component: Frame, children: [{ path: '/billing', element: <Value of={billing} /> }] }],
    });
    await app.go('/billing');
    await answer(who, 'ann');
    expect([app.text(), who.calls.length]).toEqual(['ann|!no', 2]);
  });

  test('is not what another failure of that loader means', async () => {
    const { app, who, session } = await signedIn(host);
    await app.dispatch(invalidate(session));
    await refuse(who, httpError(500));
    expect(app.text()).toBe("ann!no|ann's");
  });

  test('is asked about once for a loader that needs the session and always answers 401', async () => {
    const forbidden = jest.fn(() => Promise.reject(httpError(401)));
    const { app, who } = await signedIn(host, {
      routes({ session }) {
        const admin = defineLoader({ key: 'admin', needs: { session }, promise: forbidden });
        return [{ path: '/admin', promises: [admin], ErrorBoundary: Problem }];
      },
    });
    await app.go('/admin');
    await answer(who, 'ann');
    expect([app.text(), who.calls.length, forbidden.mock.calls.length]).toEqual(['ann|problem:401:no', 2, 2]);
  });
});

describe.each(HOSTS)('a write that finds the session expired with %s', (host) => {
  async function expiring(isInEditor) {
    const shared = {};
    const Editor = () => ((shared.editor = useMutation(shared.save)), 'editor');
    const kit = await signedIn(host, {
      routes({ session }) {
        const promise = ({ needs }) => needs.session ?? redirect('/');
        const guard = defineLoader({ key: 'guard', guard: true, needs: { session }, promise });
        return [{ path: '/editor', promises: [guard], Component: Editor }];
      },
    });
    const { app, who, write, save, session, hook } = kit;
    shared.save = save;
    await app.go('/editor');
    await step(() => (isInEditor ? shared.editor : hook.current).mutate('draft'));
    await refuse(write, httpError(401));
    await answer(who, null);
    await answer(who, null);
    expect(app.text()).toBe('|home');
    const failed = () => hook.writes.failed.map(({ args }) => args);
    return { ...kit, failed, signIn: (name) => app.dispatch(setData(session, undefined, name)) };
  }

  test('is listed once a guard has taken its form away, and can be sent when the same person is back', async () => {
    const { write, hook, failed, signIn } = await expiring(true);
    await step(hook.writes.failed[0].retry);
    await refuse(write, httpError(401));
    await signIn('ann');
    expect(failed()).toEqual(['draft']);
    await step(hook.writes.failed[0].retry);
    await answer(write);
    expect([failed(), write.calls.length]).toEqual([[], 3]);
  });

  test('keeps its error in a component that stays', async () => {
    const { hook, failed } = await expiring(false);
    expect([hook.current.error.status, failed()]).toEqual([401, []]);
  });

  test.each([true, false])('is not shown to another person, nor after a reset: %s', async (isInEditor) => {
    const { hook, failed, signIn } = await expiring(isInEditor);
    await signIn('bob');
    expect([hook.current.error, failed()]).toEqual([null, []]);

    const other = await expiring(isInEditor);
    await other.app.dispatch(resetLoaders());
    await answer(other.who, null);
    expect([other.hook.current.error, other.failed()]).toEqual([null, []]);
  });
});

describe.each(HOSTS)('a write across a change of visitor with %s', (host) => {
  const starring = ({ session }) => ({
    optimistic: (_, { update }) => update(session, undefined, (name) => `${name.split(':')[0]}:star`),
    queue: 'one',
  });

  test('loses its edit, stores nothing, and is not sent if it was still waiting its turn', async () => {
    const { app, who, read, write, session, notes, hook, seen } = await signedIn(host, {
      mutation: starring,
    });
    let second;
    await step(() => [hook.current.mutate(), (second = hook.current.mutate())]);
    await app.dispatch(setData(session, undefined, 'bob'));
    await answer(read, "bob's");
    await step(() => write.last.context.dispatch(setData(notes, undefined, "ann's")));
    await answer(write, "ann's receipt");
    await answer(who, 'bob');
    await answer(read, "bob's");
    expect(seen()).toEqual(["ann|ann's", "ann:star|ann's", "bob|bob's"]);
    expect([write.calls.length, hook.current.data, hook.current.error]).toEqual([1, undefined, null]);
    expect((await second).error.message).toMatch(/"save" was not sent, because the visitor changed/);
  });

  test.each([
    ['another person', 'bob', 0],
    ['nobody', null, 1],
  ])(
    "from the last visitor's page is refused only once another person is there: %s",
    async (_, name, sent) => {
      const { app, read, write, session, hook } = await signedIn(host);
      await app.dispatch(setData(session, undefined, name));
      const onEnd = jest.fn();
      await step(() => hook.current.mutate("ann's draft").then(onEnd));
      await answer(read, 'next');
      expect([write.calls.length, onEnd.mock.calls.length, hook.writes.failed]).toEqual([sent, 1 - sent, []]);
    },
  );

  test('that edits the session holds back no other value', async () => {
    const { app, who, read, write, hook } = await signedIn(host, { mutation: starring });
    await step(() => hook.current.mutate());
    await app.dispatch(invalidate());
    await answer(read, 'newer');
    await answer(who, 'ann');
    expect(app.text()).toBe('ann:star|newer');
    await answer(write);
    await answer(who, 'ann:saved');
    expect(app.text()).toBe('ann:saved|newer');
  });

  test('that signs in is pending until the page has changed', async () => {
    const { who, read, write, hook } = await signedIn(host, {
      mutation: ({ session }) => ({ invalidates: session }),
    });
    const onEnd = jest.fn();
    await step(() => hook.current.mutate().then(onEnd));
    await answer(write, 'welcome');
    await answer(who, 'bob');
    expect([hook.current.pending, onEnd.mock.calls]).toEqual([true, []]);
    await answer(read, "bob's");
    expect([hook.current.pending, onEnd.mock.calls]).toEqual([false, [[{ data: 'welcome' }]]]);
  });

  test('that sets the session may go on to set more, and to redirect', async () => {
    const { app, who, write, hook, seen } = await signedIn(host, {
      mutation: ({ session, notes, write }) => ({
        async promise(_, { dispatch }) {
          dispatch(setData(session, undefined, await write(undefined)));
          dispatch(setData(notes, undefined, "bob's"));
          return redirect('/');
        },
      }),
    });
    await step(() => hook.current.mutate());
    await answer(write, 'bob');
    expect([seen().at(-1), app.url(), who.calls.length, hook.current.pending]).toEqual([
      'bob|home',
      '/',
      1,
      false,
    ]);
    expect(stateOf(app)).toContain("bob's");
  });

  test('that signs in while a sign-out is taking effect still takes effect', async () => {
    const { app, who, read, write, session, hook } = await signedIn(host);
    await step(() => hook.current.mutate());
    await app.dispatch(setData(session, undefined, null));
    await answer(read, 'public');
    await answer(write);
    await answer(who, 'bob');
    await answer(read, "bob's");
    expect(app.text()).toBe("bob|bob's");
  });

  test.each([
    ['accepted', (write) => answer(write), 2],
    ['refused', (write) => refuse(write, httpError(500)), 1],
  ])(
    'that signs out optimistically changes the visitor only by being accepted: %s',
    async (_, end, loads) => {
      const { read, write, hook } = await signedIn(host, {
        mutation: ({ session }) => ({
          optimistic: (_, { update }) => update(session, undefined, () => null),
        }),
      });
      await step(() => hook.current.mutate());
      expect(read.calls).toHaveLength(1);
      await end(write);
      expect(read.calls).toHaveLength(loads);
      await answer(read, 'public');
    },
  );

  test('clears the form that has signed in', async () => {
    const shared = {};
    function Form() {
      const { props } = useForm(shared.save);
      return (
        <form {...props}>
          <input name="password" />
          <button />
        </form>
      );
    }
    const { app, who, write, save } = await signedIn(host, {
      mutation: ({ session }) => ({ invalidates: session }),
      routes: () => [{ path: '/form', Component: Form }],
    });
    shared.save = save;
    await app.go('/form');
    app.container.querySelector('input').value = 'secret';
    await app.click('button');
    await answer(write);
    await answer(who, 'bob');
    expect([app.text(), app.container.querySelector('input').value]).toEqual(['bob|', '']);
  });
});

test('an identity that throws says so, and counts as nobody', async () => {
  const { app, read, session } = await signedIn(HOSTS[0], { session: { identity: (name) => name.length } });
  await app.dispatch(setData(session, undefined, null));
  await answer(read, 'public');
  expect([app.text(), takeLogs()]).toEqual([
    '|public',
    expect.stringMatching(/identity of "session" has thrown/),
  ]);
});

test.each([
  [{ identity: 'id' }, /has an identity that is not a function/],
  [{ identity: (user) => user, shared: { ttl: 1 } }, /says who the visitor is.*Remove shared/],
])('a wrong definition is refused: %#', (more, message) => {
  expect(() => defineLoader({ key: 'session', promise() {}, ...more })).toThrow(message);
});
