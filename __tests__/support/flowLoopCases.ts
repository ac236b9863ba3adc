// Flow pages that change the URL as they mount, on both entries. Each entry's test brings its own React and router.

/** After a failure a replace asks again, since that is what a link to try again does. */
const AFTER_FAILURES = 3;

/** `open(onMount)` shows a page at /list, whose text is `list` and its query. It calls `onMount({ push, replace })`. */
export function flowLoopCases({ open, answer, refuse, step }) {
  /** Answers each request that comes, and gives how many did. */
  async function answerAll(request, settle = answer) {
    for (let count = 0; count < 100; count++) {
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

  test('a page that navigates a little after it mounts comes to rest', async () => {
    // A slow machine must not make a brief mount a long one.
    jest.spyOn(Date, 'now').mockReturnValue(0);
    const later = [];
    const { app, request } = await open(({ push }) => later.push(() => push(`/list?n=${++serial}`)));
    const answerThenNavigate = async () => {
      await answer(request, 'x');
      await step(() => later.splice(0).forEach((navigate) => navigate()));
    };
    expect([await answerAll(request, answerThenNavigate), app.text()]).toEqual([22, 'list?n=21']);
  });
}
