// Flow pages that change the URL as they mount, on both entries. Each entry's test brings its own React and router.

/** After a failure a replace asks again, since that is what a link to try again does. */
const AFTER_FAILURES = 3;

/**
 * `open(onMount, options)` shows a page at /list, whose text is `list` and its query. It calls `onMount({ push, replace })`,
 * and with `forEachAnswer` again for each answer. With `isKeyed`, the HOC itself mounts anew for each location.
 */
export function flowLoopCases({ open, answer, refuse, step, takeLogs }) {
  /** Answers each request that comes, and gives how many did. */
  async function answerAll(request, settle = answer) {
    for (let count = 0; count < 200; count++) {
      if (request.calls.length === count) return count;
      await settle(request, 'x');
    }
    throw new Error('It asks for ever.');
  }

  let serial = 0;
  beforeEach(() => void (serial = 0));
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ['replaces with the URL shown', ({ replace }) => replace('/list'), 1, 'list'],
    ['replaces with a fixed query', ({ replace }) => replace('/list?page=1'), 2, 'list?page=1'],
    ['replaces with a new query each time', ({ replace }) => replace(`/list?n=${++serial}`), 3, 'list?n=2'],
    ['pushes the URL shown', ({ push }) => push('/list'), 3, 'list'],
    ['pushes a new query each time', ({ push }) => push(`/list?n=${++serial}`), 3, 'list?n=2'],
  ])('a page that %s as it mounts comes to rest', async (_, onMount, requests, text) => {
    for (const settle of [answer, refuse]) {
      serial = 0;
      const { app, request } = await open(onMount);
      expect([await answerAll(request, settle), app.text()]).toEqual([
        settle === refuse ? AFTER_FAILURES : requests,
        text,
      ]);
    }
  });

  test.each([
    ['replaces with the URL shown', ({ replace }, search) => replace(`/list${search}`)],
    ['pushes it', ({ push }, search) => push(`/list${search}`)],
  ])("a page that %s as it mounts still gives way for each of the visitor's clicks", async (_, onMount) => {
    let [answered, search, visitor] = [0, '', undefined];
    const { app, request } = await open((history) => ((visitor = history.push), onMount(history, search)));
    for (const id of [1, 2, 3]) {
      for (; answered < request.calls.length; answered++) await answer(request, 'x');
      expect(app.text()).toBe(`list${search}`);
      search = `?id=${id}`;
      await step(() => visitor(`/list${search}`));
      expect(app.text()).toMatch(/^(wait|spinner)$/);
    }
  });

  /** A page that navigates from a timer. `between` runs after each answer, before that timer. */
  async function openTimed(urlOf, between = () => {}) {
    // A slow machine must not make a pause.
    const clock = jest.spyOn(Date, 'now').mockReturnValue(0);
    const timers = [];
    const { app, request } = await open(({ push }) => timers.push(() => push(urlOf(++serial))));
    const answerThenNavigate = async () => {
      await answer(request, 'x');
      between(clock);
      await step(() => timers.splice(0).forEach((navigate) => navigate()));
    };
    return { app, request, answerThenNavigate };
  }

  test.each([
    ['query', (n) => `/list?n=${n}`],
    ['path', (n) => `/list/${n}?n=${n}`],
  ])('a page that goes to a new %s a little after it mounts comes to rest', async (_, urlOf) => {
    const { app, request, answerThenNavigate } = await openTimed(urlOf);
    expect([await answerAll(request, answerThenNavigate), app.text()]).toEqual([22, 'list?n=21']);
  });

  test.each([
    ["a visitor's quick clicks are", () => document.body.click()],
    ['a slide show is', (clock) => clock.mockReturnValue(Date.now() + 1000)],
  ])('%s no loop', async (_, between) => {
    const { app, answerThenNavigate } = await openTimed((n) => `/list/${n}`, between);
    for (let count = 0; count < 110; count++) {
      await answerThenNavigate();
      expect(app.text()).toMatch(/^(wait|spinner)$/);
    }
  });

  test.each([
    ['navigates again for each answer', { forEachAnswer: true }],
    ['navigates as it mounts, under a key that changes with the location', { isKeyed: true }],
  ])('a page that %s is stopped, and the next visit works', async (_, options) => {
    // Slow answers make no pause.
    const clock = jest.spyOn(Date, 'now').mockReturnValue(0);
    const answerSlowly = (request) => (clock.mockReturnValue(Date.now() + 5000), answer(request, 'x'));
    let [loops, visitor] = [true, undefined];
    const { app, request } = await open(({ push }) => {
      visitor = push;
      if (loops) push(`/list?n=${++serial}`);
    }, options);
    expect(await answerAll(request, answerSlowly)).toBeLessThanOrEqual(101);
    expect(app.text()).toMatch(/^(wait|spinner)$/);
    expect(takeLogs()).toContain('the flow page at /list navigates without end');

    loops = false;
    document.body.click();
    await step(() => visitor('/list?again'));
    await answer(request, 'x');
    expect(app.text()).toBe('list?again');
  });
}
