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

  describe('with timers', () => {
    // A slow machine must not make a pause. React's own timers stay real.
    beforeEach(() =>
      jest.useFakeTimers({ doNotFake: ['setImmediate', 'queueMicrotask', 'nextTick', 'performance'] }),
    );
    afterEach(() => jest.useRealTimers());
    timedCases({ open, answer, step, takeLogs }, answerAll);
  });
}

/** jsdom marks the `input` event of a checkbox as the visitor's. */
function giveInput() {
  const box = document.body.appendChild(Object.assign(document.createElement('input'), { type: 'checkbox' }));
  box.click();
  box.remove();
}

function timedCases({ open, answer, step, takeLogs }, answerAll) {
  const PLACEHOLDER = /^(wait|spinner)$/;

  /** A page that navigates a little after it mounts. `between` runs after each answer, before that. */
  async function openTimed(urlOf, between = () => {}) {
    let serial = 0;
    const later = [];
    const { app, request } = await open(({ push }) => later.push(() => push(urlOf(++serial))));
    const answerThenNavigate = async () => {
      await answer(request, 'x');
      between();
      await step(() => later.splice(0).forEach((navigate) => navigate()));
    };
    return { app, request, answerThenNavigate };
  }

  test.each([
    ['goes to a new query', (n) => `/list?n=${n}`, undefined],
    ['goes to a new path', (n) => `/list/${n}?n=${n}`, undefined],
    ['clicks a link by script', (n) => `/list?n=${n}`, () => document.body.click()],
  ])('a page that %s a little after it mounts comes to rest', async (_, urlOf, between) => {
    const { app, request, answerThenNavigate } = await openTimed(urlOf, between);
    expect([await answerAll(request, answerThenNavigate), app.text()]).toEqual([22, 'list?n=21']);
  });

  test.each([
    ["a visitor's quick clicks are", giveInput],
    ['a slide show is', () => jest.advanceTimersByTime(1000)],
  ])('%s no loop', async (_, between) => {
    const { app, answerThenNavigate } = await openTimed((n) => `/list/${n}`, between);
    for (let count = 0; count < 110; count++) {
      await answerThenNavigate();
      expect(app.text()).toMatch(PLACEHOLDER);
    }
  });

  test.each([
    ['navigates again for each answer', { forEachAnswer: true }],
    ['navigates as it mounts, under a key that changes with the location', { isKeyed: true }],
  ])('a page that %s is stopped, and the next visit works', async (_, options) => {
    const answerSlowly = (request) => (jest.advanceTimersByTime(5000), answer(request, 'x'));
    let [serial, loops, elsewhere] = [0, true, undefined];
    const { app, request } = await open(({ push }) => {
      elsewhere = push;
      if (loops) push(`/list?n=${++serial}`);
    }, options);
    expect(await answerAll(request, answerSlowly)).toBeLessThanOrEqual(102);
    expect(app.text()).toMatch(PLACEHOLDER);
    expect(takeLogs()).toContain('the flow page at /list navigates without end');

    loops = false;
    jest.advanceTimersByTime(100);
    await step(() => elsewhere('/list?again'));
    await answer(request, 'x');
    expect(app.text()).toBe('list?again');
  });

  test('a page that keeps replacing its own entry asks nothing, and stays', async () => {
    let history;
    const { app, request } = await open((given) => (history = given));
    await answer(request, 'x');
    for (let count = 0; count < 110; count++) await step(() => history.replace('/list'));
    expect([request.calls.length, app.text()]).toEqual([1, 'list']);
  });
}
