// Plays a script on one of our hosts, then plays the same acts on React Router alone, and compares the two.
// Each `Intended` comment is a line of "Differences from React Router" in docs/contributing/corner-cases.md.
import { deepStrictEqual } from 'node:assert';
import { matchRoutes, parsePath } from 'react-router';
import { flush, mountApp, nodesOf } from './app';

const isSame = (part, a, b) => (parsePath(a)[part] ?? '') === (parsePath(b)[part] ?? '');

async function perform(app, act) {
  if (act.does === 'answer') await flush(() => app.gates.answer(act.name));
  else if (act.does === 'go') await flush(() => app.tab.history.go(act.delta));
  else if (act.does === 'render') await app.show();
  else if (act.does === 'rest') {
    window.scrollTo(0, act.scrollTo);
    // Plain items are slow again, but for those of this page, which a change of hash may or may not ask for.
    app.gates.close((name) => name.startsWith('plain') && !name.endsWith(` ${app.shownUrl().split('#')[0]}`));
  } else {
    await app.show(act);
    await flush(() => app.control().click());
  }
}

/** Knows when the scroll position can be compared. */
function createScrollNotes(tab) {
  /** The keys of the entries that the visitor has rested on, and so has a position for. */
  const rested = new Set();
  let isComparable = true;
  return {
    excuse: () => (isComparable = false),
    // Intended: a page that was never shown has no position to return to.
    afterGo: () => (isComparable &&= rested.has(tab.history.state.key)),
    atRest() {
      const was = isComparable;
      isComparable = true;
      return was;
    },
    noteRest: () => rested.add(tab.history.state.key),
  };
}

/** Plays the script on our host. It gives the acts for the oracle, among which each `look` has what ours showed. */
async function lead(host, scenario) {
  const app = await mountApp(host, scenario);
  const { tab, gates, seen } = app;
  const nodes = nodesOf(scenario);
  const scroll = createScrollNotes(tab);
  const acts = [];
  /** A data router moves the history with the page, and the other host moves it first. */
  const movesFirst = host === 'ReduxAsyncConnect';
  const path = () => tab.path().slice(scenario.basename?.length).replace(/^\/?/, '/');
  const sendsAt = (url) => matchRoutes(nodes, url).at(-1).route.sends;
  const isHeld = () => seen.key !== tab.history.state.key;
  /** What has happened since the page shown arrived. */
  let since = { key: undefined, moves: 0, request: undefined, hasGone: false };

  const run = (act) => (acts.push(act), perform(app, act));
  const answer = (which) => run({ does: 'answer', name: gates.pending()[which % gates.pending().length] });
  async function settle() {
    while (gates.pending().length) await answer(acts.length);
  }

  async function catchUp() {
    // Intended: a page redirects only once it has loaded.
    while (movesFirst && sendsAt(path()) && gates.pending().length) await answer(acts.length);
    if (since.key !== seen.key || !isHeld())
      since = { key: seen.key, moves: isHeld() ? seen.moves : tab.moves.length };
  }

  /** The act that does on React Router alone what a click on `step`'s control is about to do here, if any. */
  function counterpartOf(step) {
    const target = encodeURI(decodeURI(app.control().dataset.control));
    const request =
      step.does === 'query' ? {} : JSON.stringify([target, step.state, step.preventScrollReset]);
    const isRepeat = isHeld() && request === since.request;
    const isPageLink = step.does.endsWith('link') && step.place !== 'above';
    let { replace } = step;
    since.request = request;
    // Intended: going to the URL being loaded adds no entry.
    if (isRepeat) return undefined;
    if (isHeld() && target === path()) replace = true;
    // Intended: a link to the page that is held replaces only if that page's entry has been replaced.
    else if (isHeld() && isPageLink && target === app.shownUrl()) {
      replace = tab.moves.slice(since.moves).every((move) => move === 'replace');
    }
    return { ...step, replace };
  }

  /** Adds to `act` what makes React Router's <ScrollRestoration> follow our rules. */
  function withScrollRules(act) {
    const target = encodeURI(decodeURI(app.control().dataset.control));
    const from = movesFirst ? path() : app.shownUrl();
    const replaces = act.replace ?? (act.does.endsWith('link') && target === from);
    // Intended: replacing an entry with one of the same path keeps the position.
    const isTweak = replaces && isSame('pathname', target, from);
    if (replaces && sendsAt(target)) scroll.excuse();
    // Intended: so does a new query under the same hash. And a page that is never shown moves nothing.
    if (since.hasGone || (parsePath(from).hash && (isHeld() || isSame('hash', target, from))))
      scroll.excuse();
    // Intended: nor does one that is overtaken by a wish to stay put on the page shown.
    const staysHere = act.preventScrollReset && isSame('pathname', target, app.shownUrl());
    if (movesFirst && staysHere && since.hasReset) scroll.excuse();
    since.hasReset ||= !act.preventScrollReset && !isTweak;
    return { ...act, isTweak, wish: act.preventScrollReset };
  }

  async function navigate(step) {
    // Intended: the links of a held page are relative to that page.
    const isElsewhere = !step.to?.startsWith('/') && !isSame('pathname', app.shownUrl(), path());
    if (movesFirst && isHeld() && (step.place === 'page' || isElsewhere)) await settle();
    await catchUp();
    await app.show(step);
    if (!app.control()) return;
    await flush(() => {
      for (const isSecond of step.again === 'at once' ? [false, true] : [false]) {
        const isDoubleClick = isSecond && step.does !== 'query';
        const act = movesFirst ? counterpartOf(step) : !isDoubleClick && step;
        if (act) acts.push({ ...withScrollRules(act), isAtOnce: isSecond });
        app.control().click();
      }
    });
  }

  await settle();
  const steps = scenario.steps.flatMap((step) => (step.again === 'later' ? [step, step] : step));
  for (const step of [...steps, { does: 'rest', scrollTo: 0 }]) {
    await catchUp();
    const { loads } = seen;
    if (step.does === 'answer') {
      if (gates.pending().length) await answer(step.which);
    } else if (step.does === 'rest') {
      await settle();
      acts.push({ does: 'look', ours: app.look(), hasScroll: scroll.atRest() });
      await run(step);
      scroll.noteRest();
    } else if (step.does === 'go') {
      await run(step);
      scroll.afterGo();
      since = { ...since, request: undefined, hasGone: true };
    } else if (step.does === 'render') {
      await run(step);
      deepStrictEqual({ loadsAfterRender: seen.loads }, { loadsAfterRender: loads });
    } else await navigate(step);
    // A data router with the same loaders is in step with ours even while it waits, pending links included.
    if (!movesFirst) acts.push({ does: 'look', ours: app.look() });
  }
  await app.unmount();
  return acts;
}

async function follow(kind, scenario, acts) {
  const app = await mountApp(kind, scenario);
  try {
    for (const [at, act] of acts.entries()) {
      if (act.does === 'look') {
        const { scroll: ourScroll, ...ours } = act.ours;
        const { scroll, ...theirs } = app.look();
        if (kind !== 'instant') deepStrictEqual({ at, ...ours }, { at, ...theirs });
        if (kind !== 'declarative' && act.hasScroll)
          deepStrictEqual({ at, scroll: ourScroll }, { at, scroll });
      } else if (kind === 'data' && acts[at + 1]?.isAtOnce) {
        await app.show({ ...act, preventScrollReset: act.preventScrollReset || act.isTweak });
        await flush(() => [0, 1].forEach(() => app.control().click()));
      } else if (kind !== 'data' || !act.isAtOnce) {
        await perform(app, { ...act, preventScrollReset: act.preventScrollReset || act.isTweak });
      }
    }
  } finally {
    await app.unmount();
  }
}

/** React Router has scroll restoration only on a data router, so the first host needs two oracles. */
const ORACLES = { ReduxAsyncConnect: ['declarative', 'instant'], connectRoutes: ['data'] };

export async function play(host, scenario) {
  const acts = await lead(host, scenario);
  for (const kind of ORACLES[host]) await follow(kind, scenario, acts);
}
