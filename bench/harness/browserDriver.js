// Runs inside a contender's tab, and does what the parent asks through `window.bench`.
import { committed } from '../app/View.jsx';
import { createWorkload, labelOf } from '../app/workload.js';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A message posted from an animation frame arrives once that frame has been painted. */
const nextPaint = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    requestAnimationFrame(() => port2.postMessage(null));
  });

/** Resolves once `container` shows exactly `labels`. */
const whenShown = (container, labels) =>
  new Promise((resolve, reject) => {
    const wanted = labels.join('');
    const paragraphs = container.getElementsByTagName('p');
    const observer = new MutationObserver(() => {
      // The last label comes last, so that a page which fills in bit by bit is read in full only once.
      if (paragraphs.length !== labels.length || paragraphs[labels.length - 1].textContent !== labels.at(-1))
        return;
      if ([...paragraphs].map(({ textContent }) => textContent).join('') !== wanted) return;
      observer.disconnect();
      clearTimeout(timer);
      resolve();
    });
    observer.observe(container, { childList: true, characterData: true, subtree: true });
    const timer = setTimeout(
      () =>
        reject(new Error(`It shows "${container.textContent.slice(0, 300)}", not "${wanted.slice(0, 300)}"`)),
      120_000,
    );
  });

export function drive(contender) {
  const container = document.getElementById('app');
  let workload;
  let unmount;
  let visit = 0;
  let quietMs = 20;
  let prepared;

  const labelsOf = (at) => workload.valuesOf(at).map(labelOf);

  /** Waits until the API has been left alone for a while. */
  async function settle() {
    const { api } = workload;
    for (let calls; calls !== api.calls || api.inFlight;) {
      calls = api.calls;
      await sleep(quietMs);
    }
  }

  /** Times `act` until the page of visit `to` is painted, and counts the commits that render its new values. */
  async function go(to, act) {
    const labels = labelsOf(to);
    const old = new Set(labelsOf(visit));
    const fresh = labels.filter((label) => !old.has(label));
    let commits = 0;
    window.onCommit = () => {
      if (fresh.some((label) => committed.has(label))) commits++;
      committed.clear();
    };
    const { calls } = workload.api;
    const shown = whenShown(container, labels);
    const start = performance.now();
    act();
    await shown;
    const { inFlight } = workload.api;
    await nextPaint();
    const ms = performance.now() - start;
    await settle();
    if (location.pathname !== workload.urlOf(to)) throw new Error(`It is at ${location.pathname}`);
    const cards = container.getElementsByTagName('article').length;
    if (cards !== workload.cards) throw new Error(`It shows ${cards} cards`);
    visit = to;
    return { ms, commits, inFlight, calls: workload.api.calls - calls };
  }

  const link = () => container.querySelector('a');

  async function hover() {
    const { calls } = workload.api;
    link().dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
    // A link may wait a little before it takes a hover for intent.
    for (let waited = 0; workload.api.calls === calls; waited += 10) {
      if (waited > 5000) throw new Error('A hover prefetched nothing');
      await sleep(10);
    }
    await settle();
  }

  window.bench = {
    setUp(changes) {
      workload = createWorkload(changes);
    },

    /** Starts the app on a new store. */
    mount() {
      history.replaceState(null, '', workload.urlOf(visit));
      return go(visit, () => (unmount = contender.mount(workload, container)));
    },

    async unmount() {
      await unmount();
      unmount = undefined;
    },

    /** Repeats a command with hardly a pause. It ends on a new store, so that no cache is left full. */
    async warmUp({ command, input, times }) {
      const usual = quietMs;
      quietMs = 1;
      await window.bench.mount();
      for (let turn = 0; turn < times; turn++) await window.bench[command](input);
      quietMs = usual;
      await window.bench.unmount();
      await window.bench.mount();
    },

    async tour({ prefetches, latency }) {
      workload.api.latency = latency;
      const cold = await go(visit + 1, () => link().click());
      if (prefetches) await hover();
      const prefetched = await go(visit + 1, () => link().click());
      const back = await go(visit - 1, () => history.back());
      await go(visit + 1, () => history.forward());
      return { cold, prefetched, back };
    },

    /** Leaves a page and returns to it by a link. It ends one page further on. */
    async returnByLink({ latency }) {
      await go(visit + 1, () => link().click());
      workload.api.latency = latency;
      const move = await go(visit - 1, () => container.querySelectorAll('a')[1].click());
      workload.api.latency = 0;
      await go(visit + 1, () => link().click());
      return move;
    },

    /** Readies a `click` or an `invalidate`, so that `act` does nothing else. Hidden, the page needs no layout or paint. */
    prepare(move) {
      container.hidden = true;
      if (move === 'click') visit++;
      // A reloaded value has another length, and so another label.
      else workload.options.records ^= 1;
      const shown = whenShown(container, labelsOf(visit));
      prepared = { shown, start: move === 'click' ? () => link().click() : contender.reloadAll };
    },

    /** Gives the number of calls to the API, once the page shows every value and its effects have run. */
    async act() {
      const { calls } = workload.api;
      setTimeout(prepared.start);
      await prepared.shown;
      await settle();
      return workload.api.calls - calls;
    },
  };
}
