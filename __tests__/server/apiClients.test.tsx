/** @jest-environment node */
// What the handler does for the client that `helpers` holds.
import { inProduction } from '../support/basics';
import { handlerFor, stateIn } from '../support/handler';

const INTERNAL = 'GET http://10.0.0.7/v1/users failed';

async function pageFailingWith(fields) {
  const promise = () => Promise.reject(Object.assign(new Error(INTERNAL), fields));
  const routes = [{ path: '/', promises: [{ key: 'user', promise }], errorElement: 'failed' }];
  const response = await handlerFor(routes, { onError() {} })();
  const html = await response.text();
  return { status: response.status, html, error: stateIn(html).reduxAsyncConnect.loadState.user.error };
}

test.each([
  ['tRPC', { data: { httpStatus: 404 } }],
  ['ky', { response: new Response(null, { status: 404 }) }],
  ['got', { response: { statusCode: 404 } }],
  ['undici', { statusCode: 404 }],
])("the status in an error of %s is the page's, and production keeps its message back", async (_, fields) => {
  expect(await pageFailingWith(fields)).toMatchObject({
    status: 404,
    error: { status: 404, message: INTERNAL },
  });
  const { status, html, error } = await inProduction(() => pageFailingWith(fields));
  expect([status, error.status, error.message]).toEqual([404, 404, 'HTTP 404']);
  expect(html).not.toContain('10.0.0.7');
});

test.each([{ statusCode: 200 }, { statusCode: '404' }, { response: { status: 302 } }])(
  '%j is no status of a failure',
  async (fields) => {
    expect((await pageFailingWith(fields)).status).toBe(500);
  },
);

test.each([
  ['a page', () => 1, 200],
  ['a redirect', () => new Response(null, { status: 302, headers: { Location: '/next' } }), 302],
  ['a failure', () => Promise.reject(new Error('Down')), 500],
])('a cookie that helpers sets during a load is sent with %s', async (_, end, status) => {
  const promise = async ({ helpers }) => (await helpers.renew(), end());
  const helpers = (_, { responseHeaders }) => ({
    renew: async () => responseHeaders.append('Set-Cookie', 'token=new'),
  });
  const response = await handlerFor([{ path: '/', promises: [{ promise }], element: 'page' }], {
    helpers,
    onError() {},
  })();
  expect([response.status, response.headers.getSetCookie()]).toEqual([status, ['token=new']]);
});
