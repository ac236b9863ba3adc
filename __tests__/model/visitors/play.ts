// Plays one scenario of visitors on one host, and throws at the first breach of a rule.
import React from 'react';
import { createStore, playSteps, settleDown, timers } from '../harness';
import { createAccount, createWorld } from './world';

const channels = new Set<{ onmessage }>();

/** The other tab is the scenario, which sends its messages at once. */
globalThis.BroadcastChannel = class {
  onmessage;
  constructor() {
    channels.add(this);
  }
  postMessage() {}
  close = () => channels.delete(this);
};

const viewsOnScreen = () =>
  Array.from(document.querySelectorAll('output'), ({ textContent }) => JSON.parse(textContent));

export async function playVisitors(host, scenario) {
  const { library } = host;
  const world = createWorld(host, scenario);
  const { server, deeds } = world;
  console.error = console.warn = (...parts) => world.breaches.push(`logged: ${parts.join(' ')}`);
  const { store, facts } = createStore(library, world);
  const check = (holds, rule) => void (holds || world.breaches.push(rule));

  let app;
  /** How many calls of `mutate` have yet to resolve. */
  let unended = 0;
  function mutate(hook, args) {
    unended++;
    void hook.mutate(args).then(() => unended--);
  }
  const callAt = (index) => server.open[index % server.open.length];
  const answerEach = (isChosen) => server.open.filter(isChosen).forEach((call) => call.answer());

  function addDeed(spec) {
    const isRemoval = spec.what === 'remove' && spec.row !== 3 && spec.row !== 4;
    const deed = {
      ...spec,
      what: isRemoval ? 'remove' : 'mark',
      isRepeatable: spec.isRepeatable || isRemoval,
      mark: `m${deeds.size}`,
      /** Who the app takes the visitor for. */
      meantFor: world.ownerIn(store.getState()),
      resets: world.resets,
    };
    deeds.set(deed.mark, deed);
    return deed;
  }

  /** Whether the library can put a deed in every copy, however old. */
  const reachesAll = (deed) =>
    deed.isRepeatable && deed.by !== 'invalidate' && deed.meantFor === (deed.account?.owner ?? deed.meantFor);

  function checkCopies(rows) {
    for (const { id, owner, marks } of rows) {
      check(new Set(marks).size === marks.length, `row ${id} shows a mark twice: ${marks}`);
      for (const deed of marks.map((mark) => deeds.get(mark))) {
        const isOwn = [deed.meantFor ?? owner, deed.account?.owner].includes(owner);
        check(isOwn, `${deed.mark} has crossed to ${owner}`);
        const isInAll = rows.every((other) => other.id !== id || other.marks.includes(deed.mark));
        check(
          isInAll || !reachesAll(deed) || deed.resets !== world.resets,
          `the copies of row ${id} disagree on ${deed.mark}`,
        );
      }
    }
  }

  function checkList(pages) {
    const numbers = pages.map(({ number }) => number);
    check(
      numbers.every((number, at) => number === numbers[0] + at),
      `the list has pages ${numbers}`,
    );
    check(numbers.length <= (scenario.maxPages ?? Infinity), `the list is over maxPages: ${numbers}`);
  }

  let lastList;
  /** While the list stays on screen for one person, it moves only by growing at an end. */
  function checkPlace(pages, owner) {
    const list = pages?.length && {
      owner,
      url: world.root?.url,
      start: pages[0].number,
      length: pages.length,
    };
    const isSameList = list && lastList && lastList.owner === owner && lastList.url === list.url;
    if (isSameList) {
      const hasMovedDown = list.start > lastList.start;
      check(
        !hasMovedDown || (world.hasGrown && list.length === scenario.maxPages),
        `the list has lost its top, to page ${list.start}`,
      );
      check(list.start >= lastList.start || world.hasGrown, `the list has jumped to page ${list.start}`);
    }
    lastList = list;
  }

  world.onCommit = () => {
    const views = viewsOnScreen();
    const values = views.flatMap((view) => view.values);
    const rows = values.flatMap((value) => value.rows);
    const owners = new Set([...values, ...rows].map(({ owner }) => owner));
    check(owners.size <= 1, `one render has ${[...owners].join(' and ')}`);
    checkCopies(rows);
    const pages = views.find(({ name }) => name === 'feed')?.values;
    checkList(pages ?? []);
    checkPlace(pages, [...owners][0]);
  };

  const commands = {
    write(spec) {
      if (world.root) mutate(world.root.write, addDeed(spec).mark);
    },
    /** A socket belongs to the person whom the app has signed in. */
    socket(spec) {
      if (world.ownerIn(store.getState()) !== world.cookie.owner) return;
      const push = Object.assign(addDeed(spec), { account: world.cookie });
      world.cookie.apply(push);
      world.tell(store.dispatch, push);
    },
    signIn(spec) {
      if (world.root && !world.root.signIn.pending) mutate(world.root.signIn, spec);
    },
    otherTab() {
      world.cookie = createAccount(`visitor ${world.accounts++}`);
      for (const channel of channels) channel.onmessage({ data: 'session' });
    },
    reset() {
      // A write from before a reset invalidates nothing, so the app would not hear of such a sign-in.
      if (unended) return;
      world.cookie = createAccount(`visitor ${world.accounts++}`);
      world.resets++;
      store.dispatch(library.resetLoaders());
    },
    serve: ({ call }) => callAt(call)?.serve(),
    answer: ({ call }) => callAt(call)?.answer(),
    answerLoads: () => answerEach((call) => !call.write),
    answerAllButSession: () => answerEach((call) => !call.isSession),
    answerWrites: () => answerEach((call) => call.write),
    answerAll: () => answerEach(() => true),
    /** If the session cannot be asked, nothing can tell whose the other answers are. */
    fail({ call }) {
      const chosen = callAt(call);
      if (!chosen?.isSession && !chosen?.isGuard) chosen?.fail();
    },
    push: ({ url }) => app.push(url),
    back: () => app.back(),
    prefetch: ({ url }) => world.root?.prefetch(url),
    grow({ end }) {
      world.hasGrown = true;
      void world.list?.[end]();
    },
    scroll(spec) {
      commands.grow(spec);
      commands.answerLoads();
    },
    growBoth: () => ['loadMore', 'loadPrevious'].forEach((end) => commands.grow({ end })),
    refresh: () => window.dispatchEvent(new window.Event('focus')),
  };

  async function run(work) {
    await work();
    await settleDown();
    const owners = new Set(JSON.stringify(store.getState()).match(/visitor \d+/g));
    check(owners.size <= 1, `the store has ${[...owners].join(' and ')}`);
    if (world.breaches.length) throw new Error(world.breaches[0]);
  }

  async function drain() {
    for (let round = 0; round < 2 || server.open.length; round++) {
      check(round < 100, 'the requests never end');
      await run(commands.answerAll);
    }
  }

  function checkEnd() {
    const { root, cookie } = world;
    check(root?.url === app.location().pathname, `${root?.url} is shown at ${app.location().pathname}`);
    check(!root?.write.pending && !root?.signIn.pending && !root?.pending.length, 'a write is left pending');
    check(!unended, 'a call of mutate never ends');
    const print = (rows) => rows.map(({ id, marks }) => `${id}[${[...marks].sort()}]`).join();
    for (const { name, values, loading, hasFailed } of viewsOnScreen()) {
      check(!loading, `${name} is left loading`);
      check(values.length || hasFailed, `${name} has neither a value nor an error`);
      for (const { owner, rows, number } of values) {
        check(owner === cookie.owner, `${name} ends with ${owner}, not ${cookie.owner}`);
        const ids =
          { feed: [2 * number - 1, 2 * number], pinned: [2, 3, 5] }[name] ?? rows.map(({ id }) => id);
        const truth = print(cookie.read(...ids).rows);
        check(hasFailed || print(rows) === truth, `${name} ends as ${print(rows)}, not ${truth}`);
      }
    }
  }

  try {
    const Mode = scenario.isStrict ? React.StrictMode : React.Fragment;
    const { nodes, Root } = world;
    const options = { fallback: 'wait' };
    await run(() => (app = host.mount({ nodes, Root, store, Mode, start: scenario.start, options })));
    if (!scenario.startsEarly) await drain();

    await playSteps(scenario, commands, run);
    await drain();
    await run(checkEnd);
  } finally {
    app?.unmount();
    await settleDown();
    for (let round = 0; round < 30 && server.open.length; round++) {
      commands.answerAll();
      await settleDown();
    }
  }
  try {
    check(!timers.size, 'a timer is left');
    check(!channels.size, 'the line to other tabs is left open');
    await run(() => check(!facts.subscribers, 'a listener is left on the store'));
  } finally {
    timers.forEach(clearTimeout);
  }
}
