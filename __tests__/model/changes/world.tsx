// Builds a scenario's app: a page for a note, a feed of all rows, a page whose loader seeds a note, and a total.
import React from 'react';
import { optionsOf } from '../writes/scenario';
import { createServer } from '../writes/server';
import { createData, editNote, editPages, hasNote } from './data';

export function createWorld({ library, Outlet, useUrl }, scenario) {
  const { defineInfiniteLoader, defineLoader, defineMutation, setData, useInfiniteLoader, useLoader } =
    library;
  const server = createServer();
  const world = {
    server,
    /** The present visitor's. */
    data: createData('visitor 0'),
    breaches: [],
    /** The writes and the pushes, by mark. */
    deeds: new Map(),
    /** By view, the marks or the new rows that it has shown to this visitor. */
    seen: new Map(),
    /** What each mounted component last committed. */
    screen: new Map(),
    isRevealed: !scenario.isLate,
  };
  const breach = (text) => world.breaches.push(text);
  function load(read, signal) {
    const { data } = world;
    return world.isOnServer ? Promise.resolve(read(data)) : server.ask({}, () => read(data), signal);
  }

  const note = defineLoader({
    ...optionsOf(scenario, 'note'),
    args: ({ params }) => Number(params.id),
    promise: ({ args, signal }) => load((data) => data.readNote(args), signal),
  });
  const feed = defineInfiniteLoader({
    ...optionsOf(scenario, 'feed'),
    first: null,
    promise: ({ cursor, signal }) => load((data) => data.readPage(cursor), signal),
    next: (page) => page.next,
  });
  const total = defineLoader({
    key: 'total',
    promise: ({ signal }) => load((data) => data.readTotal(), signal),
  });
  const summary = defineLoader({
    key: 'summary',
    needs: { total },
    promise: ({ needs, signal }) => load(() => needs.total, signal),
  });
  // Its client ignores the signal.
  const seeder = defineLoader({
    key: 'seeder',
    async promise({ dispatch }) {
      dispatch(setData(note, 1, await load((data) => data.readNote(1))));
      return true;
    },
  });

  function edit(deed, { update, updateAll }) {
    if (hasNote(deed)) update(note, deed.row, (draft) => editNote(draft, deed));
    updateAll(feed, ({ pages }) => editPages(pages, deed));
  }

  const mutation = defineMutation({
    key: 'write',
    async promise(mark, { dispatch }) {
      const write = world.deeds.get(mark);
      const work = () => (write.data.apply(write), hasNote(write) && write.data.readNote(write.row));
      const answer = await server.ask({ write, onFail: () => (write.hasFailed = true) }, work);
      if (answer && write.setsData) dispatch(setData(note, write.row, answer));
      write.isAccepted = true;
      return mark;
    },
    optimistic(mark, editors) {
      if (world.deeds.get(mark).isOptimistic) edit(world.deeds.get(mark), editors);
    },
    invalidates(mark) {
      const write = world.deeds.get(mark);
      if (write.invalidates === 'all') return [note, feed, total];
      const isNoteOwed = hasNote(write) && !write.isOptimistic && !write.setsData;
      return [
        ...(isNoteOwed ? [{ loader: note, args: write.row }] : []),
        ...(write.isOptimistic ? [] : [feed]),
        ...(write.invalidates === 'total' ? [total] : []),
      ];
    },
    queue: (mark) => (world.deeds.get(mark).isQueued ? 'one' : undefined),
  });

  /** A socket tells of a deed as soon as the server has done it. */
  function tell(dispatch, deed) {
    if (deed.by === 'invalidate') return dispatch(library.invalidate());
    const update = (...args) =>
      dispatch(
        deed.by === 'setData'
          ? setData(note, deed.row, world.data.readNote(deed.row))
          : library.updateData(...args),
      );
    // The feed has one entry, so a release that has no `updateAll` can be played too.
    const updateAll =
      library['updateAll'] ?? ((loader, recipe) => library.updateData(loader, undefined, recipe));
    return edit(deed, { update, updateAll: (...args) => dispatch(updateAll(...args)) });
  }

  /** Whether the library can be sure of an accepted deed in any value, however old. */
  const isSure = (deed) =>
    deed.data === world.data &&
    deed.isAccepted &&
    deed.isRepeatable &&
    (deed.isOptimistic || deed.by === 'edit');

  function checkKept(view, names, deedOf) {
    if (new Set(names).size < names.length) breach(`${view} shows something twice: ${names}`);
    for (const name of world.seen.get(view) ?? []) {
      if (!names.includes(name) && !deedOf(name).hasFailed) breach(`${view} has lost ${name}`);
    }
    world.seen.set(view, names);
  }

  function checkRow(view, row) {
    checkKept(view, row.marks, (mark) => world.deeds.get(mark));
    for (const deed of [...world.deeds.values()].filter((each) => each.row === row.id && isSure(each))) {
      if (deed.what === 'remove') breach(`${view} shows, though ${deed.mark} has removed it`);
      if (deed.what === 'mark' && !row.marks.includes(deed.mark))
        breach(`${view} lacks the accepted ${deed.mark}`);
    }
  }

  function useShown(reading, check = () => {}) {
    const self = React.useRef(null);
    React.useLayoutEffect(() => {
      const rows = reading.rows ?? [reading.data].filter(Boolean);
      // In the tick of a sign-out, the last visitor's page is on its way out.
      if (rows.every(({ owner }) => owner === world.data.owner)) check();
      else if (!world.hasJustSignedOut) breach(`${reading.view} shows another visitor's value`);
      world.screen.set(self, reading);
      return () => void world.screen.delete(self);
    });
  }

  function Note({ id }) {
    const reading = { view: `note ${id}`, ...useLoader(note) };
    useShown(reading, () => reading.data && checkRow(reading.view, reading.data));
    return null;
  }

  function LateNote(props) {
    const { id } = useUrl(props);
    const [, render] = React.useState({});
    React.useLayoutEffect(() => void (world.renderNote = () => render({})));
    return world.isRevealed ? <Note id={id} /> : null;
  }

  function Feed() {
    const list = useInfiniteLoader(feed);
    // `loadMore` takes a reload's failure off the list, whose first pages are then as old as they were.
    const error = useLoader(feed).error ?? list.error;
    const rows = list.pages.flatMap((page) => page.rows);
    useShown({ view: 'feed', ...list, error, loading: list.loading || list.loadingMore, rows }, () => {
      const ids = rows.map(({ id }) => id);
      if (new Set(ids).size < ids.length) breach(`the feed shows a row twice: ${ids}`);
      for (const row of rows) checkRow(`row ${row.id}`, row);
      // A reload may end on an earlier row than before, since new rows push the others down.
      const reach = list.hasMore ? Math.max(...ids) : Infinity;
      const mustStay = (world.seen.get('feed') ?? []).filter((id) => id <= reach);
      world.seen.set('feed', mustStay);
      const addedBy = (id) =>
        [...world.deeds.values()].find((deed) => deed.what === 'add' && deed.row === id);
      if (ids.length)
        checkKept(
          'feed',
          ids.filter((id) => id < 0),
          addedBy,
        );
    });
    React.useLayoutEffect(() => {
      world.loadMore = list.loadMore;
      return () => void (world.loadMore = undefined);
    });
    return null;
  }

  function Root(props) {
    const { text } = useUrl(props);
    const { mutate, pending } = library.useMutation(mutation);
    library.useRefresh();
    useShown({ view: 'summary', ...useLoader(summary) });
    const prefetch = library.usePrefetch();
    React.useLayoutEffect(() => {
      world.root = { url: text, mutate, pending, prefetch };
      return () => void (world.root = undefined);
    });
    return <Outlet {...props} />;
  }

  const declared = (...loaders) => [summary, ...loaders.filter(({ key }) => scenario[key]?.how !== 'owned')];
  const Both = (props) => (
    <>
      <LateNote {...props} />
      <Feed />
    </>
  );
  const nodes = [
    ['note/:id', LateNote, declared(note)],
    ['feed', Feed, declared(feed)],
    ['both/:id', Both, declared(note, feed)],
    ['seeds', () => null, declared(seeder)],
  ].map(([segment, Component, promises]) => ({ segment, promises, brought: { Component } }));
  return Object.assign(world, { nodes, Root, tell });
}
