// Builds a scenario's app. Each view prints what it shows, so that any commit can be checked as a whole.
import React from 'react';
import { editNote } from '../changes/data';
import { optionsOf } from '../writes/scenario';
import { createServer } from '../writes/server';

const LAST_PAGE = 4;

/** One person's rows on the model server. Page n has rows 2n - 1 and 2n, unless those are removed. */
export function createAccount(owner) {
  let rows = Array.from({ length: 2 * LAST_PAGE }, (_, index) => ({ id: index + 1, owner, marks: [] }));
  return {
    owner,
    read: (...ids) => ({ owner, rows: structuredClone(rows.filter(({ id }) => ids.includes(id))) }),
    apply(deed) {
      if (deed.what === 'remove') rows = rows.filter(({ id }) => id !== deed.row);
      for (const row of rows) if (row.id === deed.row) editNote(row, deed);
    },
  };
}

export function createWorld({ library, Outlet, redirect, useUrl }, scenario) {
  const { defineLoader, defineMutation, useLoader } = library;
  const server = createServer();
  const world = {
    server,
    /** Whose cookie the browser has. A request goes out with the one that it has at that time. */
    cookie: createAccount('visitor 0'),
    accounts: 1,
    breaches: [],
    deeds: new Map(),
    onCommit: () => {},
  };
  function load(read, signal, facts = {}) {
    const { cookie } = world;
    return server.ask(facts, () => read(cookie), signal);
  }
  const sessionOf = (account) => (scenario.hasRowInSession ? account.read(3) : account.read());

  const row = library.defineEntity({ key: 'row', is: (value) => 'marks' in value, id: ({ id }) => id });
  const session = defineLoader({
    key: 'session',
    promise: ({ signal }) => load(sessionOf, signal, { isSession: true }),
    identity: ({ owner }) => owner,
  });
  const guard = defineLoader({
    key: 'guard',
    guard: true,
    needs: scenario.guardNeedsSession ? { session } : {},
    promise: ({ signal }) => load(() => true, signal, { isGuard: true }),
  });
  const pinned = defineLoader({
    key: 'pinned',
    promise: ({ signal }) => load(({ read }) => read(2, 3, 5), signal),
  });
  const note = defineLoader({
    ...optionsOf(scenario, 'note'),
    args: ({ params }) => Number(params.id),
    promise: ({ args, signal }) => load(({ read }) => read(args), signal),
  });
  const feed = library.defineInfiniteLoader({
    ...optionsOf(scenario, 'feed'),
    first: 2,
    maxPages: scenario.maxPages,
    promise: ({ cursor, signal }) =>
      load(({ read }) => ({ ...read(2 * cursor - 1, 2 * cursor), number: cursor }), signal),
    next: ({ number }) => (number < LAST_PAGE ? number + 1 : null),
    previous: ({ number }) => (number > 1 ? number - 1 : null),
  });

  function edit(deed, { updateEntity, removeEntity }) {
    if (deed.what === 'remove') removeEntity(row, deed.row);
    else updateEntity(row, deed.row, (draft) => editNote(draft, deed));
  }
  const ownerIn = (state) => library.selectLoader(state, session).data?.owner;

  const write = defineMutation({
    key: 'write',
    async promise(mark, { getState }) {
      const deed = world.deeds.get(mark);
      const account = (deed.account = world.cookie);
      const isMisdirected = deed.meantFor && deed.meantFor !== (ownerIn(getState()) ?? deed.meantFor);
      if (isMisdirected && deed.resets === world.resets)
        world.breaches.push(`${mark} is sent for another visitor`);
      await server.ask({ write: deed }, () => account.apply(deed));
    },
    optimistic: (mark, editors) => edit(world.deeds.get(mark), editors),
    invalidates: (mark) =>
      world.deeds.get(mark).invalidates ? { entity: row, id: world.deeds.get(mark).row } : [],
    queue: (mark) => (world.deeds.get(mark).isQueued ? 'one' : undefined),
  });

  const signIn = defineMutation({
    key: 'signIn',
    async promise({ by, redirects }, { dispatch }) {
      await server.ask({ write: {} }, () => {});
      world.cookie = createAccount(`visitor ${world.accounts++}`);
      if (by === 'setData') dispatch(library.setData(session, undefined, sessionOf(world.cookie)));
      return redirects && redirect('/private/4');
    },
    invalidates: ({ by }) => ({ session, all: true, setData: [] })[by],
  });

  function tell(dispatch, deed) {
    if (deed.by === 'invalidate') return dispatch(library.invalidate({ entity: row, id: deed.row }));
    return edit(deed, {
      updateEntity: (...args) => dispatch(library.updateEntity(...args)),
      removeEntity: (...args) => dispatch(library.removeEntity(...args)),
    });
  }

  /** `values` has a list's pages, or the one value of any other loader. */
  function View({ name, reading: { data, loading, error }, values = data ? [data] : [] }) {
    React.useLayoutEffect(() => world.onCommit());
    return <output>{JSON.stringify({ name, values, loading, hasFailed: !!error })}</output>;
  }

  const Note = () => <View name="note" reading={useLoader(note)} />;

  function Feed() {
    const list = library.useInfiniteLoader(feed);
    // `loadMore` takes a reload's failure off the list, whose pages are then as old as they were.
    const error = useLoader(feed).error ?? list.error;
    React.useLayoutEffect(() => {
      world.list = list;
      return () => void (world.list = undefined);
    });
    const loading = list.loading || list.loadingMore || list.loadingPrevious;
    return <View name="feed" reading={{ data: undefined, loading, error }} values={list.pages} />;
  }

  function Root(props) {
    const { text } = useUrl(props);
    const hooks = { write: library.useMutation(write), signIn: library.useMutation(signIn) };
    const { pending } = library.useWrites();
    const prefetch = library.usePrefetch();
    library.useRefresh();
    React.useLayoutEffect(() => {
      world.root = { url: text, ...hooks, pending, prefetch };
      return () => void (world.root = undefined);
    });
    return (
      <>
        <View name="session" reading={useLoader(session)} />
        <View name="pinned" reading={useLoader(pinned)} />
        <Outlet {...props} />
      </>
    );
  }

  const declared = (...loaders) => [
    session,
    pinned,
    ...loaders.filter(({ key }) => scenario[key]?.how !== 'owned'),
  ];
  const Both = () => (
    <>
      <Note />
      <Feed />
    </>
  );
  const nodes = [
    ['note/:id', Note, declared(note)],
    ['feed', Feed, declared(feed)],
    ['both/:id', Both, declared(note, feed)],
    ['private/:id', Both, declared(guard, note, feed)],
  ].map(([segment, Component, promises]) => ({ segment, promises, brought: { Component } }));
  return Object.assign(world, { nodes, Root, tell, ownerIn, resets: 0 });
}
