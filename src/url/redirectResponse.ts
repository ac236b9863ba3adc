/**
 * What a loader throws or returns to redirect, like React Router 7's `redirect`. It has the shape of a `Response`
 * but is none, so it works where that global is missing, and takes any text as its target.
 *
 * @example
 * promise: async ({ helpers }) => (await helpers.api.session()) ?? redirect('/sign-in')
 */
export function redirect(
  to: string,
  init: number | { status?: number; headers?: Record<string, string> } = {},
): Response {
  const { status = 302, headers = {} } = typeof init === 'number' ? { status: init } : init;
  if (typeof to !== 'string' || !(status >= 300 && status < 400)) {
    throw new TypeError(
      `redux-ahead: cannot redirect to ${String(to)} with status ${status}. Pass a URL and a 3xx status.`,
    );
  }
  const byName = new Map(
    Object.entries({ ...headers, location: to }).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const get = (name: string): string | null => byName.get(name.toLowerCase()) ?? null;
  return {
    status,
    statusText: '',
    bodyUsed: false,
    headers: { get, forEach: byName.forEach.bind(byName) },
  } as unknown as Response;
}
