// connectRoutes is not told the router's basename. React Router alone says what each URL must match.
import fc from 'fast-check';
import { createStaticHandler, matchRoutes } from 'react-router';
import { connectRoutes } from 'redux-ahead';
import { makeStore, mount, Problem } from '../support/app';

async function served(paths, url, basename) {
  const calls = [];
  const routes = paths.map((path) => ({
    path,
    promises: [{ promise: ({ params }) => void calls.push([path, params]) }],
  }));
  const { query } = createStaticHandler(connectRoutes(routes, { store: makeStore() }), { basename });
  const { statusCode } = await query(
    new Request(`http://localhost${url}`, { headers: { Host: 'localhost' } }),
  );
  return [statusCode, calls];
}

test('a URL that nothing matches under the basename is a 404, though it would match with it', async () => {
  expect(await served(['/:user/:repo'], '/app/nope', '/app')).toEqual([404, []]);
});

test('so it is on the first page in the browser', async () => {
  const promise = jest.fn();
  const routes = [
    { path: '/', ErrorBoundary: Problem, children: [{ path: ':user/:repo', promises: [{ promise }] }] },
  ];
  const app = await mount('connectRoutes', routes, { url: '/app/nope', basename: '/app' });
  expect([app.text(), promise.mock.calls]).toEqual(['problem:404:Not Found', []]);
});

test('generated URLs load the route that React Router matches, with its params', async () => {
  const paths = fc.subarray([
    '/',
    '/a',
    '/a/b',
    '/:x',
    '/:x/:y',
    '/a/:y',
    '/:x/b/:z?',
    '/a/*',
    '/:x/c/*',
    '*',
  ]);
  const rest = fc.array(fc.constantFrom('/a', '/b', '/c', '/A', '/', '/%2F', '/%C3%A9', '/%5C'), {
    maxLength: 4,
  });
  const basenames = fc.constantFrom('/', '/app', '/app/', '/my/app');
  await fc.assert(
    fc.asyncProperty(paths, basenames, rest, async (table, basename, segments) => {
      const url = basename.replace(/\/$/, '') + segments.join('') || '/';
      const outside = basename.endsWith('/') && url.length < basename.length;
      fc.pre(!outside);
      const [match] =
        matchRoutes(
          table.map((path) => ({ path })),
          { pathname: url },
          basename,
        ) ?? [];
      expect(await served(table, url, basename)).toEqual(
        match ? [200, [[match.route.path, match.params]]] : [404, []],
      );
    }),
    { seed: 1, numRuns: 1500 },
  );
});
