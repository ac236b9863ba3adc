// One failure is one call, however often React renders the component that throws it.
import React from 'react';
import { defineLoader, useLoaderValue } from 'redux-ahead';
import { answer, HOSTS, mount, onServer, refuse, source, step, takeLogs } from '../../support/app';
import { Catch } from '../../support/Catch';

const Reader = ({ of }) => useLoaderValue(of);

function widgetOf(key) {
  const promise = source();
  const loader = defineLoader({ key, wait: 'never', promise });
  const boundary = React.createRef();
  const element = () => (
    <Catch key={key} id={key} ref={boundary}>
      <Reader of={loader} />
    </Catch>
  );
  return { promise, loader, element, reset: () => step(() => boundary.current.reset()) };
}

/** A page that makes its elements anew at each click on `#render`, and opens `tab` in a transition. */
function openPage(host, content, { tab = () => null, ...route } = {}) {
  function Page() {
    const [, render] = React.useState({});
    const [isOpen, setOpen] = React.useState(false);
    const [, startTransition] = React.useTransition();
    return (
      <>
        <button id="render" onClick={() => render({})} />
        <button id="tab" onClick={() => startTransition(() => setOpen(true))} />
        <React.Suspense fallback="wait">{isOpen ? tab() : content()}</React.Suspense>
      </>
    );
  }
  return mount(host, [{ path: '/', Component: Page, ...route }]);
}

describe.each(HOSTS)('with %s', (host) => {
  // React logs what a boundary catches.
  afterEach(() => void takeLogs());

  describe.each(['owned', 'declared'])('for %s loads', (kind) => {
    const promisesOf = (...widgets) => (kind === 'declared' ? widgets.map(({ loader }) => loader) : []);

    test.each(['before', 'after'])(
      'a widget that fails %s a slow one in its Suspense is called once',
      async (place) => {
        const [bad, slow] = [widgetOf('bad'), widgetOf('slow')];
        const order = place === 'before' ? [bad, slow] : [slow, bad];
        const app = await openPage(host, () => order.map((each) => each.element()), {
          promises: promisesOf(bad, slow),
        });
        await refuse(bad.promise, new Error('no'));
        for (let round = 0; round < 5; round++) await app.click('#render');
        await step(() => document.body.click());
        expect([app.text(), bad.promise.calls.length]).toEqual(['wait', 1]);

        await answer(slow.promise, 'value');
        expect([app.text(), bad.promise.calls.length]).toEqual([
          place === 'before' ? '!novalue' : 'value!no',
          1,
        ]);
        await bad.reset();
        await answer(bad.promise, 'value');
        expect([app.text(), bad.promise.calls.length]).toEqual(['valuevalue', 2]);
      },
    );

    test('two that fail in a transition are called once each, and each boundary can try again', async () => {
      const [a, b] = [widgetOf('a'), widgetOf('b')];
      const app = await openPage(host, () => 'home', {
        tab: () => [a.element(), b.element()],
        promises: promisesOf(a, b),
      });
      const counts = () => [a, b].map(({ promise }) => promise.calls.length);
      await app.click('#tab');
      await refuse(a.promise, new Error('A'));
      expect(app.text()).toBe('home');
      await refuse(b.promise, new Error('B'));
      expect([app.text(), counts()]).toEqual(['!A!B', [1, 1]]);

      await app.click('#a');
      await answer(a.promise, 'one');
      await b.reset();
      await answer(b.promise, 'two');
      expect([app.text(), counts()]).toEqual(['onetwo', [2, 2]]);
    });
  });

  test('a widget is called once beside a sibling that waits for something else', async () => {
    const [bad, code] = [widgetOf('bad'), source()];
    const Lazy = React.lazy(() => code());
    const app = await openPage(host, () => [bad.element(), <Lazy key="lazy" />]);
    await refuse(bad.promise, new Error('no'));
    await answer(code, { default: () => 'lazy' });
    expect([app.text(), bad.promise.calls.length]).toEqual(['!nolazy', 1]);
    await app.click('#bad');
    expect(bad.promise.calls.length).toBe(2);
  });

  test.each([
    ['a click', (app) => app.click('#bad')],
    ['the app', (_, bad) => bad.reset()],
  ])('a reset by %s tries again while a widget in another Suspense is loading', async (_, reset) => {
    const [bad, slow] = [widgetOf('bad'), widgetOf('slow')];
    const app = await openPage(host, () =>
      [bad, slow].map((each, index) => (
        <React.Suspense key={index} fallback="…">
          {each.element()}
        </React.Suspense>
      )),
    );
    await refuse(bad.promise, new Error('no'));
    expect(app.text()).toBe('!no…');
    await reset(app, bad);
    await answer(bad.promise, 'value');
    expect([app.text(), bad.promise.calls.length]).toEqual(['value…', 2]);
  });

  test("on the server's page, a failure that no reader waited for is called again by a click, or after a pause", async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
    const [a, b] = [widgetOf('a'), widgetOf('b')];
    let show;
    function Page() {
      const [isShown, setShown] = React.useState(false);
      show = () => setShown(true);
      return isShown
        ? [a, b].map((each, index) => <React.Suspense key={index}>{each.element()}</React.Suspense>)
        : null;
    }
    const routes = [{ path: '/', promises: [a.loader, b.loader], Component: Page }];
    const app = await mount(host, routes, { from: await onServer(host, routes, '/') });
    await step(() => [a, b].forEach(({ promise }) => promise.last.reject(new Error('no'))));
    await step(show);
    const counts = () => [a, b].map(({ promise }) => promise.calls.length);
    // So soon, this may be React doing again what it had held back.
    await a.reset();
    expect([app.text(), counts()]).toEqual(['!no!no', [1, 1]]);
    await app.click('#b');
    await step(() => jest.advanceTimersByTime(1000));
    await a.reset();
    expect(counts()).toEqual([2, 2]);
  });

  test('resets that the visitor did not ask for need a pause after the third', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
    const bad = widgetOf('bad');
    const app = await openPage(host, bad.element);
    for (let round = 0; round < 6; round++) {
      await refuse(bad.promise, new Error('no'));
      await bad.reset();
    }
    expect([app.text(), bad.promise.calls.length]).toEqual(['!no', 4]);
    await step(() => jest.advanceTimersByTime(1000));
    await bad.reset();
    await refuse(bad.promise, new Error('no'));
    await app.click('#bad');
    expect(bad.promise.calls.length).toBe(6);
  });
});
