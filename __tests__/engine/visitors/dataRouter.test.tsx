// A change of visitor beside what only a data router has.
import React from 'react';
import { Outlet, redirect, useBlocker, useFetcher, useLoaderData } from 'react-router';
import { defineLoader, invalidate, resetLoaders, setData } from 'redux-ahead';
import { answer, source, step, Value } from '../../support/app';
import { signedIn } from './kit';

/** At `/own`, below a layout that has a loader of the router's and shows a fetcher's data. */
async function withOwnLoader(layout = {}) {
  const [own, fetched] = [source(), source()];
  const hooks = {};
  function Layout() {
    hooks.fetcher = useFetcher();
    return (
      <>
        {useLoaderData()}
        {hooks.fetcher.data}+<Outlet />
      </>
    );
  }
  const kit = await signedIn('connectRoutes', {
    routes({ notes }) {
      const children = ['/own', '/sibling'].map((path) => ({
        path,
        promises: [notes],
        element: <Value of={notes} />,
        action: () => null,
      }));
      return [
        { path: '/', loader: own, Component: Layout, children, ...layout },
        { path: '/fetched', loader: fetched },
      ];
    },
  });
  await kit.app.go('/own');
  if (!('loader' in layout)) await answer(own, 'A');
  return { ...kit, own, fetched, hooks };
}

const CHANGES = {
  setData: ({ app, session }) => app.dispatch(setData(session, undefined, 'bob')),
  'setData and a navigation': ({ app, session }) =>
    step(() => [app.store.dispatch(setData(session, undefined, 'bob')), app.navigate('/sibling')]),
  'a reload': ({ app, session, who }) => app.dispatch(invalidate(session)).then(() => answer(who, 'bob')),
  async 'an action'({ app, own, who }) {
    await app.go('/own', { formMethod: 'post', formData: new FormData() });
    await answer(own, 'B');
    await answer(who, 'bob');
  },
  async "a fetcher's action"({ hooks, own, who }) {
    await step(() => hooks.fetcher.submit({}, { method: 'post', action: '/own' }));
    await answer(own, 'B');
    await answer(who, 'bob');
  },
};

describe.each(Object.entries(CHANGES))('after %s', (_, change) => {
  test.each(['first', 'last'])("the router's own data changes with ours, if it comes %s", async (order) => {
    const kit = await withOwnLoader();
    await change(kit);
    const answers = [() => answer(kit.own, 'B'), () => answer(kit.read, "bob's")];
    for (const give of order === 'first' ? answers : answers.reverse()) await give();
    const { navigation, revalidation } = kit.app.router.state;
    expect(kit.seen().slice(1)).toEqual(["ann|A+ann's", "bob|B+bob's"]);
    expect([navigation.state, revalidation, kit.hooks.fetcher.state]).toEqual(['idle', 'idle', 'idle']);
  });
});

test("a route's shouldRevalidate cannot keep the last visitor's data", async () => {
  const kit = await withOwnLoader({ shouldRevalidate: () => false });
  await CHANGES.setData(kit);
  await answer(kit.own, 'B');
  await answer(kit.read, "bob's");
  expect(kit.app.text()).toBe("bob|B+bob's");
});

test('what a fetcher has loaded is loaded again, although no route of the page has a loader', async () => {
  const kit = await withOwnLoader({ loader: undefined });
  await step(() => kit.hooks.fetcher.load('/fetched'));
  await answer(kit.fetched, 'a');
  await CHANGES.setData(kit);
  await answer(kit.read, "bob's");
  await answer(kit.fetched, 'b');
  expect(kit.seen().slice(-2)).toEqual(["ann|a+ann's", "bob|b+bob's"]);
});

test("a blocker does not keep the last visitor's page, whose entry in the history is replaced", async () => {
  const Editor = () => (useBlocker(true), 'secret');
  const { app, session, read } = await signedIn('connectRoutes', {
    routes(loaders) {
      const promise = ({ needs }) => needs.session ?? redirect('/');
      const guard = defineLoader({ key: 'guard', guard: true, needs: { session: loaders.session }, promise });
      return [{ path: '/editor', promises: [guard], Component: Editor }];
    },
  });
  await app.go('/editor');
  await app.dispatch(setData(session, undefined, null));
  expect([app.text(), app.store.slice().loaded]).toEqual(['|home', true]);
  await app.back();
  await answer(read, 'public');
  expect(app.url()).toBe('/notes');
});

test("resetLoaders() drops the router's own data too", async () => {
  const kit = await withOwnLoader();
  await kit.app.dispatch(resetLoaders());
  await answer(kit.who, 'bob');
  await answer(kit.read, "bob's");
  await answer(kit.own, 'B');
  expect(kit.seen().filter((text) => text.includes('bob'))).toEqual(["bob|B+bob's"]);
});
