// Builds a scenario's app: a page for each note, a feed of all notes, and a total in the layout.
import React from 'react';
import { optionsOf } from './scenario';
import { applyWrite, createServer, NOTES } from './server';

export function createWorld({ library, Outlet, useUrl }, scenario) {
  const { defineInfiniteLoader, defineLoader, defineMutation, useInfiniteLoader, useLoader } = library;
  const server = createServer();
  const world = {
    server,
    breaches: [],
    /** By mark. Each has a `status`, and `isDropped` after a reset. */
    writes: new Map(),
    /** By view, the marks that it has shown since the last reset. */
    seen: new Map(),
    /** What each mounted component last committed: `{ view, note, error, loading }`, by component. */
    screen: new Map(),
    /** How many pages the feed must have when it is next shown. */
    pageCount: 0,
    hasFailedLoad: false,
  };
  const breach = (text) => world.breaches.push(text);
  const onFail = () => (world.hasFailedLoad = true);
  const load = (work, signal) => server.ask({ onFail }, work, signal);

  const note = defineLoader({
    ...optionsOf(scenario, 'note'),
    args: ({ params }) => params.id,
    promise: ({ args, signal }) => load(() => server.readNote(args), signal),
  });
  // It is made from its need as that was shown, edits included.
  const digest = defineLoader({
    ...optionsOf(scenario, 'digest'),
    needs: { note },
    promise: ({ needs, signal }) => load(() => needs.note, signal),
  });
  const total = defineLoader({
    ...optionsOf(scenario, 'total'),
    tags: ['lists'],
    promise: ({ signal }) => load(server.readTotal, signal),
  });
  const feed = defineInfiniteLoader({
    ...optionsOf(scenario, 'feed'),
    tags: ['lists'],
    first: 0,
    promise: ({ cursor, signal }) => load(() => server.readNote(NOTES[cursor]), signal),
    next: (_, cursor) => (cursor + 1 < NOTES.length ? cursor + 1 : undefined),
  });

  const mutation = defineMutation({
    key: 'mark',
    promise({ mark }) {
      const write = world.writes.get(mark);
      const isAhead = (other) => other.isQueued && other.note === write.note && other.order < write.order;
      if (write.isQueued && [...world.writes.values()].some((other) => isAhead(other) && !other.isClosed()))
        breach(`${mark} was sent before its turn`);
      if (write.isSent) breach(`${mark} was sent twice`);
      write.isSent = true;
      const work = () => (applyWrite(server.notes[write.note], write), mark);
      return server.ask({ write, onFail: () => (write.hasFailed = true) }, work);
    },
    optimistic(write, { update, updateAll }) {
      update(note, write.note, (draft) => applyWrite(draft, write));
      updateAll(feed, ({ pages }) =>
        pages.forEach((page) => page.id === write.note && applyWrite(page, write)),
      );
    },
    invalidates: (write) =>
      write.invalidates ? [{ loader: note, args: write.note }, { tags: ['lists'] }] : [],
    queue: (write) => (write.isQueued ? write.note : undefined),
  });

  function useShown(readings) {
    const self = React.useRef(null);
    React.useLayoutEffect(() => {
      for (const { view, note: shown } of readings.filter((each) => each.note)) {
        if (new Set(shown.marks).size < shown.marks.length) breach(`${view} shows a write twice`);
        for (const mark of world.seen.get(view) ?? []) {
          if (!shown.marks.includes(mark) && !world.writes.get(mark)?.hasFailed)
            breach(`${view} has lost ${mark}`);
        }
        world.seen.set(view, shown.marks);
      }
      world.screen.set(self, readings);
      return () => void world.screen.delete(self);
    });
  }
  const readingOf = (view, { data, error, loading }) => ({ view, note: data, error, loading });

  function Note(props) {
    const { id } = useUrl(props);
    useShown([readingOf(`note ${id}`, useLoader(note)), readingOf(`digest ${id}`, useLoader(digest))]);
    return null;
  }

  function Feed() {
    const { pages, error, loading, loadingMore, loadMore } = useInfiniteLoader(feed);
    useShown([
      { view: 'feed', error, loading: loading || loadingMore, isEmpty: !pages.length },
      ...pages.map((page) => ({ view: `feed ${page.id}`, note: page, error })),
    ]);
    React.useLayoutEffect(() => {
      if (pages.some((page, index) => page.id !== NOTES[index]))
        breach(`the feed has ${pages.map(({ id }) => id)}`);
      if (pages.length < world.pageCount)
        breach(`the feed fell from ${world.pageCount} pages to ${pages.length}`);
      // With no cache, the feed that one page owned may be gone before the next page has claimed it.
      world.pageCount = world.mayDropPages && !scenario.cacheSize ? 0 : pages.length;
      world.loadMore = loadMore;
      return () => void (world.loadMore = undefined);
    });
    return null;
  }

  function Root(props) {
    const { text } = useUrl(props);
    const { mutate, pending, data } = library.useMutation(mutation);
    const reading = useLoader(total);
    library.useRefresh({ onFocus: true, onReconnect: true });
    useShown([readingOf('total', reading)]);
    const prefetch = library.usePrefetch();
    React.useLayoutEffect(() => {
      const write = world.writes.get(data);
      // A navigation ends the wait, since the next page loads for itself.
      const mustShow =
        write?.invalidates && !write.isDropped && !write.hasMetNavigation && !world.hasFailedLoad;
      if (!pending && mustShow && !reading.data?.marks.includes(data))
        breach(`${data} stopped pending too early`);
      world.root = { url: text, mutate, pending, prefetch };
      return () => void (world.root = undefined);
    });
    return <Outlet {...props} />;
  }

  const declared = (...loaders) => loaders.filter(({ key }) => scenario[key].how !== 'owned');
  const Both = (props) => (
    <>
      <Note {...props} />
      <Feed />
    </>
  );
  const nodes = [
    ['note/:id', Note, declared(total, note, digest)],
    ['feed', Feed, declared(total, feed)],
    ['both/:id', Both, declared(total, note, digest, feed)],
    ['about', () => null, declared(total)],
  ].map(([segment, Component, promises]) => ({
    segment,
    pattern: `/${segment}`,
    promises,
    brought: { Component },
  }));
  return Object.assign(world, { nodes, Root });
}
