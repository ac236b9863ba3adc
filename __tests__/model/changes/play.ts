// Plays one scenario of changes on one host, and throws at the first breach of a rule.
import React from 'react';
import { createStore, playSteps, settleDown, timers } from '../harness';
import { createData, deedOf } from './data';
import { receivePage } from './stream';
import { createWorld } from './world';

/** How many requests in a row may pass, each crossed by a push, before a write has ended and every view has it. */
const PATIENCE = 40;

export async function playChanges(host, scenario) {
  const { library } = host;
  const world = createWorld(host, scenario);
  const { server, deeds } = world;
  console.error = console.warn = (...parts) => world.breaches.push(`logged: ${parts.join(' ')}`);
  const state = scenario.isStreamed ? await receivePage(host, world, scenario) : undefined;
  const { store, facts } = createStore(library, world, state);
  const check = (holds, rule) => void (holds || world.breaches.push(rule));

  let app;
  let visitors = 0;
  const callAt = (index) => server.open[index % server.open.length];
  const answerEach = (isChosen) => server.open.filter(isChosen).forEach((call) => call.answer());

  function addDeed(spec) {
    const deed = { ...spec, ...deedOf(spec, deeds.size, world.data.owner), data: world.data };
    deeds.set(deed.mark, deed);
    return deed;
  }

  const commands = {
    write(spec) {
      if (!world.root || world.hasJustSignedOut) return undefined;
      const write = Object.assign(addDeed(spec), { isWrite: true });
      void world.root.mutate(write.mark).then((ending) => (write.ending = ending));
      return write;
    },
    socket(spec) {
      const push = addDeed(spec);
      world.data.apply(push);
      world.tell(store.dispatch, push);
      push.isAccepted = true;
    },
    /** A write that the server makes at once, and whose answer is slow. */
    linger(spec) {
      const write = commands.write({ ...spec, what: 'mark', row: 1, setsData: true });
      server.open.find((call) => write && call.write === write)?.serve();
    },
    serve: ({ call }) => callAt(call)?.serve(),
    serveAll: () => server.open.forEach((call) => call.serve()),
    answer: ({ call }) => callAt(call)?.answer(),
    answerLoads: () => answerEach((call) => !call.write),
    answerWrites: () => answerEach((call) => call.write),
    answerAll: () => answerEach(() => true),
    fail: ({ call }) => callAt(call)?.fail(),
    push: ({ url }) => app.push(url),
    back: () => app.back(),
    prefetch: ({ url }) => world.root?.prefetch(url),
    loadMore: () => void world.loadMore?.(),
    refresh: () => window.dispatchEvent(new window.Event('focus')),
    reveal() {
      world.isRevealed = true;
      world.renderNote?.();
    },
    signOut() {
      world.data = createData(`visitor ${++visitors}`);
      world.hasJustSignedOut = true;
      store.dispatch(library.resetLoaders());
      world.seen.clear();
    },
  };

  async function run(work) {
    await work();
    await settleDown();
    world.hasJustSignedOut = false;
    const owners = JSON.stringify(store.getState()).match(/visitor \d+/g) ?? [];
    check(
      owners.every((owner) => owner === world.data.owner),
      'a value has crossed a sign-out',
    );
    if (world.breaches.length) throw new Error(world.breaches[0]);
  }

  async function drain() {
    for (let round = 0; round < 2 || server.open.length; round++) {
      check(round < 100, 'the requests never end');
      await run(commands.answerAll);
    }
  }

  const isSame = (a, b) => String([...a].sort()) === String([...b].sort());

  function checkScreen() {
    check(
      world.root?.url === app.location().pathname,
      `${world.root?.url} is shown at ${app.location().pathname}`,
    );
    check(!world.root?.pending, 'a write is left pending');
    for (const { view, data, rows, hasMore, error, loading, loaded } of world.screen.values()) {
      check(!loading, `${view} is left loading`);
      check(error || loaded, `${view} has neither a value nor an error`);
      if (error || !loaded || view === 'summary') continue;
      for (const { id, marks } of rows ?? [data]) {
        const truth = world.data.readNote(id);
        check(
          truth && isSame(marks, truth.marks),
          `${view} ends with ${id} as [${marks}], not [${truth?.marks}]`,
        );
      }
      if (!rows) continue;
      const ids = rows.map(({ id }) => id);
      const truth = world.data.rows.map(({ id }) => id).slice(0, hasMore ? ids.length : undefined);
      check(isSame(ids, truth), `the feed ends as [${ids}], not [${truth}]`);
    }
  }

  /** A write that edits nothing must end, and reach every view, although a push crosses each request. */
  async function weather(storm) {
    const row = Number(world.root.url.split('/')[2] ?? 1);
    const push = () => commands.socket({ what: 'mark', row, ...storm });
    let write;
    await run(() => (write = commands.write({ what: 'mark', row, invalidates: 'all' })));
    const hasIt = ({ data, rows }) =>
      (rows?.filter(({ id }) => id === row) ?? [data]).every((each) => each?.marks.includes(write.mark));
    for (let round = 0; !write.ending || ![...world.screen.values()].every(hasIt); round++) {
      check(round < PATIENCE, write.ending ? 'a view is starved by pushes' : 'a write is starved by pushes');
      await run(() => (round % 3 ? (commands.serveAll(), push()) : push()));
      await run(commands.answerAll);
    }
  }

  try {
    const Mode = scenario.isStrict ? React.StrictMode : React.Fragment;
    const { nodes, Root } = world;
    const options = { fallback: 'wait' };
    await run(() => (app = host.mount({ nodes, Root, store, Mode, start: scenario.start, options })));
    for (let round = 0; scenario.startsEarly && !world.root && round < 5; round++)
      await run(commands.answerAll);
    if (!scenario.startsEarly) await drain();

    await playSteps(scenario, commands, run);
    await run(commands.reveal);
    await drain();
    await run(checkScreen);
    if (scenario.storm) {
      await weather(scenario.storm);
      await drain();
      await run(checkScreen);
    }
  } finally {
    app?.unmount();
    await settleDown();
    commands.answerAll();
    await settleDown();
  }
  try {
    for (const { mark, isWrite, ending, hasFailed } of deeds.values()) {
      check(
        !isWrite || (hasFailed ? ending?.error : ending?.data === mark),
        `${mark} has not ended as it should`,
      );
    }
    check(!timers.size, 'a timer is left');
    await run(() => check(!facts.subscribers, 'a listener is left on the store'));
  } finally {
    timers.forEach(clearTimeout);
  }
}
