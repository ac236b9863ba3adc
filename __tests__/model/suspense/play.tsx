// Plays one scenario of widgets. The model is simple: on one page, a loader is called once, and once more for each
// click on the boundary that shows its failure.
import React from 'react';
import { Catch } from '../../support/Catch';
import { createStore, isRealScheduler, settleDown, timers } from '../harness';

export async function playSuspense(host, scenario) {
  const { library, useUrl, Outlet } = host;
  const world = { breaches: [] };
  const { store, facts } = createStore(library, world);
  const check = (holds, rule) => void (holds || world.breaches.push(rule));
  console.error = console.warn = (...parts) => {
    // React logs what a boundary has caught, and what was thrown behind a sibling that suspends.
    check(
      parts.some((part) => (part?.cause ?? part)?.message === 'failed'),
      `logged: ${parts.join(' ')}`,
    );
  };

  let open = [];
  /** By entry: the calls that were made, those that were asked for again, and how the last one ended. */
  const entries = new Map();
  const entryOf = (name) => entries.get(name) ?? entries.set(name, { calls: 0, retries: 0 }).get(name);

  function ask(name, signal) {
    const entry = entryOf(name);
    entry.text = undefined;
    check(
      ++entry.calls <= entry.retries + 1,
      `${name} is called ${entry.calls} times for ${entry.retries} resets`,
    );
    return new Promise((resolve, reject) => {
      const close = (text) => ((entry.text = text), (open = open.filter((other) => other !== call)));
      const call = {
        settle: () => (close(name), resolve(name)),
        fail: () => (close('!failed'), reject(new Error('failed'))),
      };
      open.push(call);
      signal.addEventListener('abort', () => (close(), entry.calls--));
    });
  }

  const groups = scenario.groups.map((group, at) => ({
    ...group,
    widgets: group.widgets.map((widget, index) => {
      const key = `w${at}${index}`;
      const promise = ({ args, signal }) => ask(`${key}@${args}`, signal);
      const loader = library.defineLoader({ key, wait: 'never', args: ({ params }) => params.id, promise });
      return { ...widget, key, loader };
    }),
  }));
  const widgets = groups.flatMap((group) => group.widgets);

  function Reader({ widget }) {
    const [value, { id }] = [library.useLoaderValue(widget.loader), useUrl()];
    check(value === `${widget.key}@${id}`, `page ${id} shows ${value}`);
    return <b id={widget.key}>{value}</b>;
  }

  function Heavy() {
    if (scenario.isHeavy && isRealScheduler) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 6);
    return null;
  }

  function widgetOf(widget) {
    const Own = widget.hasOwnSuspense ? React.Suspense : React.Fragment;
    return (
      <Catch key={widget.key} id={widget.key}>
        <Heavy />
        <Own>
          <Reader widget={widget} />
        </Own>
      </Catch>
    );
  }

  let controls;
  function Panels() {
    const [isOpen, setOpen] = React.useState(false);
    const [, render] = React.useState({});
    const [, startTransition] = React.useTransition();
    React.useLayoutEffect(() => void (controls = { setOpen, render, startTransition }), []);
    // A Suspense that is on screen already makes a transition wait. One that comes with the tab shows its fallback.
    return groups.map(({ place, widgets: own }, at) =>
      place === 'tab' && !isOpen ? null : (
        <React.Suspense key={at}>{place === 'page' || isOpen ? own.map(widgetOf) : null}</React.Suspense>
      ),
    );
  }
  const Page = () => <Panels key={useUrl().id} />;
  const promises = widgets.filter(({ isDeclared }) => isDeclared).map(({ loader }) => loader);
  const nodes = [{ segment: ':id', promises, brought: { Component: Page } }];

  let app;
  let id = 1;
  const elementOf = ({ key }) => app.container.querySelector(`#${key}`);
  const isFailureShown = (widget) => elementOf(widget)?.matches('[data-caught]:not([style*=none])');
  const commands = {
    settle: ({ call }) => open[call % open.length]?.settle(),
    fail: ({ call }) => open[call % open.length]?.fail(),
    open: () => controls.startTransition(() => controls.setOpen(true)),
    push: () => app.push(`/${++id}`),
    render({ isTransition, isClick }) {
      if (isClick) app.container.click();
      if (isTransition) controls.startTransition(() => controls.render({}));
      else controls.render({});
    },
    async retry({ widget: index }) {
      const failed = widgets.filter(isFailureShown);
      const widget = failed[index % failed.length];
      if (!widget) return;
      const entry = entryOf(`${widget.key}@${id}`);
      const { calls } = entry;
      entry.retries++;
      elementOf(widget).click();
      await settleDown();
      // Behind a sibling that is loading, React may leave it for later.
      check(
        entry.calls === calls + 1 || !isFailureShown(widget),
        `a reset of ${widget.key} does not try again`,
      );
    },
  };

  async function run(work) {
    await work();
    await settleDown();
    if (world.breaches.length) throw new Error(world.breaches[0]);
  }

  try {
    const Mode = scenario.isStrict ? React.StrictMode : React.Fragment;
    await run(() => (app = host.mount({ nodes, Root: Outlet, store, Mode, start: '/1', options: {} })));
    for (const command of [...scenario.steps, { type: 'open' }])
      await run(() => commands[command.type](command));
    for (let round = 0; open.length; round++) await run(() => open[0][round % 2 ? 'settle' : 'fail']());
    await settleDown(() =>
      widgets.every((each) => elementOf(each)?.textContent === entryOf(`${each.key}@${id}`).text),
    );
    await run(() => {
      for (const widget of widgets) {
        const [shown, { text }] = [elementOf(widget)?.textContent, entryOf(`${widget.key}@${id}`)];
        check(text && shown === text, `${widget.key} ends on ${shown}, not ${text}`);
      }
    });
  } finally {
    app?.unmount();
    await settleDown();
  }
  await run(() =>
    check(!facts.subscribers && !timers.size && !open.length, 'a listener, a timer or a load is left'),
  );
}
