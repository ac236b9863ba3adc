/** @jest-environment node */
// What createHandler does with the post of a form that has no script.
import React from 'react';
import { data, redirect, useSearchParams } from 'react-router';
import { defineEntity, defineLoader, defineMutation, invalid, useForm, useLoaderValue } from 'redux-ahead';
import * as v from 'valibot';
import { inProduction, source, takeLogs } from '../support/basics';
import { handlerFor, stateIn, turnUntil } from '../support/handler';
import { ADDRESS, outputsIn, SaveForm, siteWith } from './postKit';

const answerOf = ({ status, headers }) => [status, headers.get('Location')];
const postIn = (html) => stateIn(html).reduxAsyncConnect['@ahead'].server.post;
const failWith = (error) => ({ promise: () => Promise.reject(error) });
const withStatus = (status, message = 'Refused') => Object.assign(new Error(message), { status });

describe('a success', () => {
  test("runs the mutation with the request's context, and no loader, edit or render", async () => {
    const [load, optimistic] = [jest.fn(), jest.fn()];
    const { post, promise } = siteWith({
      mutation: {
        optimistic,
        promise: (_, { responseHeaders }) => responseHeaders.append('Set-Cookie', 'a=1'),
      },
      page: { promises: [{ promise: load }] },
      helpers(request, { responseHeaders }) {
        responseHeaders.append('Set-Cookie', 'token=new');
        return { user: request.headers.get('Cookie') };
      },
      headers: () => ({ 'Cache-Control': 'public, max-age=600' }),
    });
    const response = await post(undefined, {
      url: `/app/page?q=a%20b&${ADDRESS}`,
      headers: { Cookie: 'ada' },
    });
    expect([...answerOf(response), await response.text()]).toEqual([303, '/app/page?q=a%20b', '']);
    expect(response.headers.getSetCookie()).toEqual(['token=new', 'a=1']);
    expect(response.headers.get('Cache-Control')).toBe('no-store');
    const [[args, { helpers, request }]] = promise.mock.calls;
    expect([args, helpers, request.method]).toEqual([{ title: 'Hello' }, { user: 'ada' }, 'POST']);
    expect([load.mock.calls, optimistic.mock.calls]).toEqual([[], []]);
  });

  test('reads files, lists and line breaks as a script does', async () => {
    const { post, promise } = siteWith();
    const body = new FormData();
    body.append('title', 'a\nb ☃');
    body.append('tags[]', 'x');
    body.append('file', new File([new Uint8Array([0, 255, 13, 10])], 'é.bin'));
    await post(undefined, { body });
    const [[{ file, ...texts }]] = promise.mock.calls;
    expect([texts, file.name]).toEqual([{ title: 'a\nb ☃', tags: ['x'] }, 'é.bin']);
    expect([...new Uint8Array(await file.arrayBuffer())]).toEqual([0, 255, 13, 10]);
  });

  test.each([
    ['/done', 307, '/base/done'],
    ['done?a=1', 302, '/base/app/done?a=1'],
    ['//other.test/a', 302, '/base/other.test/a'],
    ['https://other.test/pay', 308, 'https://other.test/pay'],
  ])('that redirects to %s with %i is a 303 to %s, with its cookie', async (to, status, location) => {
    const promise = () => redirect(to, { status, headers: { 'Set-Cookie': 'a=1' } });
    const { post } = siteWith({ basename: '/base', mutation: { promise } });
    const response = await post(undefined, { url: `/base/app/page?${ADDRESS}` });
    expect([...answerOf(response), response.headers.getSetCookie()]).toEqual([303, location, ['a=1']]);
  });

  test.each([
    ['é <b>', [303, '/%C3%A9%20%3Cb%3E']],
    ['/other.test', [303, '/other.test']],
    // React Router's redirect() refuses these.
    ['\\other.test', [500, null]],
    ['a\r\nSet-Cookie: a=1', [500, null]],
  ])('keeps the submitted text %j as text in Location', async (title, answer) => {
    const response = await siteWith({ mutation: { promise: (args) => redirect(`/${args.title}`) } }).post({
      title,
    });
    expect([...answerOf(response), response.headers.get('Set-Cookie')]).toEqual([...answer, null]);
  });

  test('at a path with two slashes stays on the site', async () => {
    const { post } = siteWith({ layout: { path: '*', children: undefined } });
    expect(answerOf(await post(undefined, { url: `//other.test/?${ADDRESS}` }))).toEqual([
      303,
      '/other.test/',
    ]);
  });

  test("finds a mutation that a route's lazy brings", async () => {
    const promise = jest.fn();
    const lazy = async () => ({ element: 'page', mutations: [defineMutation({ key: 'save', promise })] });
    const response = await handlerFor([{ path: '/', lazy }])(`/?${ADDRESS}`, {
      method: 'POST',
      body: new URLSearchParams({ a: '1' }),
    });
    expect([response.status, promise.mock.calls[0][0]]).toEqual([303, { a: '1' }]);
  });
});

describe('a failure', () => {
  test.each([
    ['wrong input', { title: '' }, {}, 422, 'No title||'],
    ['invalid()', { title: 'Hi' }, failWith(invalid({ title: 'Taken' })), 422, 'Taken||'],
    ['invalid() for the whole', { title: 'Hi' }, failWith(invalid('Sold out')), 422, '||Sold out'],
    ["the API's status", { title: 'Hi' }, failWith(withStatus(409)), 409, '||Refused'],
    ['a thrown data()', { title: 'Hi' }, failWith(data(null, 402)), 402, '||HTTP 402'],
    ['a crash', { title: 'Hi' }, failWith(new Error('db at 10.0.0.1')), 500, '||Unexpected server error'],
  ])('from %s is shown in the form that sent it alone', async (_, fields, mutation, status, output) => {
    const response = await inProduction(() => siteWith({ mutation }).post(fields));
    const html = await response.text();
    expect([response.status, ...outputsIn(html)]).toEqual([status, output, '||']);
    expect(html.match(/name="title"( value="[^"]*")?/g)).toEqual([
      `name="title" value="${fields.title}"`,
      'name="title"',
    ]);
    expect([response.headers.get('Cache-Control'), html.includes('10.0.0.1')]).toEqual(['no-store', false]);
  });

  test('is reported unless it is wrong input', async () => {
    const error = new Error('Down');
    const { post, onError } = siteWith({ mutation: failWith(error) });
    await post({ title: '' });
    await post();
    expect(onError.mock.calls).toEqual([[error, expect.objectContaining({ key: 'save' })]]);
  });

  test('keeps submitted text as text', async () => {
    const title = '"></script><script>alert(1)</script>$&';
    const { post } = siteWith({ mutation: failWith(invalid({ title })) });
    const html = await (await post({ title })).text();
    expect(html).not.toContain('<script>alert');
    expect(postIn(html)).toMatchObject({ values: { title }, issues: { title } });
  });

  test.each([
    ['is not read', {}],
    [
      'is quoted by a message that the page does not show',
      { input: v.object({ password: v.number(), other: v.string() }) },
    ],
    ['is sent back by the API', failWith(data({ sent: { password: 'hunter2' } }, 400))],
  ])('has no password that %s', async (_, mutation) => {
    const site = siteWith({ mutation, page: { Component: Quiet, element: undefined } });
    function Quiet() {
      const { props, values } = useForm(site.save, { id: 'one' });
      return <form {...props}>{Object.values({ ...values }).length}</form>;
    }
    const response = await site.post({ title: mutation.promise ? 'Hi' : '', password: 'hunter2' });
    expect(response.status).toBeGreaterThanOrEqual(400);
    expect(JSON.stringify([await response.text(), [...response.headers]])).not.toContain('hunter2');
  });

  test.each([
    ['as JSON', (password) => JSON.stringify({ password })],
    ['as a query', (password) => String(new URLSearchParams({ password }))],
  ])('has no password that an error quotes %s', async (_, write) => {
    const promise = ({ password }) => Promise.reject(data({ sent: write(password) }, 400));
    const response = await siteWith({ mutation: { promise } }).post({
      title: 'Hi',
      password: 'a "b" hunter2',
    });
    expect(await response.text()).not.toContain('hunter2');
  });

  test.each(['hunter2', 'hunter2'.repeat(500)])(
    "has no password in Valibot's own message, which is shown (%#)",
    async (password) => {
      const input = v.object({ password: v.pipe(v.string(), v.regex(/!/)) });
      const html = await (await siteWith({ mutation: { input } }).post({ password })).text();
      expect(outputsIn(html)[0]).toBe('|Invalid format: Expected /!/ but received &quot;…&quot;|');
      expect(html).not.toContain('hunter2');
    },
  );

  test('keeps a code, and a message that is shown, which happen to have the text of a field', async () => {
    const error = Object.assign(withStatus(401, 'Wrong password'), { code: 'bad_password' });
    const response = await siteWith({ mutation: failWith(error) }).post({
      title: 'Hi',
      password: 'password',
    });
    expect(postIn(await response.text()).error).toMatchObject({
      message: 'Wrong password',
      code: 'bad_password',
    });
  });

  test('is logged with its stack and its causes, and with no field', async () => {
    function promise(fields) {
      const cause = new Error(`Cannot insert ${fields.password}`);
      throw Object.assign(new Error('Request failed', { cause }), {
        config: { data: JSON.stringify(fields) },
      });
    }
    const { post } = siteWith({ onError: undefined, mutation: { promise } });
    await inProduction(() => post({ title: 'Hi', password: 'hunter2' }));
    const logs = takeLogs();
    expect(logs).toMatch(
      /"save" failed at \/app\/page. Error: Request failed\n +at .*post\.test[^]*Caused by.*only onError/,
    );
    expect(logs).not.toContain('hunter2');
  });

  test('puts back 1,048,576 characters, and leaves out a field that does not fit', async () => {
    const { post } = siteWith({ mutation: failWith(withStatus(409)) });
    const lengthPutBack = async (length) =>
      postIn(await (await post({ title: 'a'.repeat(length - 'title'.length) })).text()).values.title?.length;
    expect([await lengthPutBack(2 ** 20), await lengthPutBack(2 ** 20 + 1)]).toEqual([
      2 ** 20 - 5,
      undefined,
    ]);
  });

  test('leaves a box unticked that the defaults have ticked', async () => {
    function Edit() {
      const { values } = useForm(site.save, { id: 'one', defaults: { title: 'Saved', isPublic: true } });
      return <input type="checkbox" defaultChecked={!!values.isPublic} />;
    }
    const site = siteWith({ page: { element: <Edit /> } });
    const isTicked = async (responding) => (await (await responding).text()).includes('checked=""');
    expect([await isTicked(site.send('/app/page')), await isTicked(site.post({ title: '' }))]).toEqual([
      true,
      false,
    ]);
  });

  test('waits for streamed values, so the page needs no script', async () => {
    const read = source();
    const slow = defineLoader({ key: 'slow', wait: 'never', promise: read });
    const Slow = () => <p>{useLoaderValue(slow)}</p>;
    const element = (
      <React.Suspense fallback="waiting">
        <Slow />
      </React.Suspense>
    );
    const responding = siteWith({ page: { promises: [slow], element } }).post({ title: '' });
    await turnUntil(() => read.last);
    read.last.resolve('late');
    const html = await (await responding).text();
    expect([html.includes('<p>late</p>'), html.includes('waiting')]).toEqual([true, false]);
  });

  test('shows loaders and components a GET of the page', async () => {
    const seen = [];
    const promise = ({ location, request }) =>
      void seen.push(location.search, request.url, request.method, request.headers.get('Cookie'));
    const Component = () => void seen.push(String(useSearchParams()[0]));
    const { post } = siteWith({ page: { promises: [{ promise }], Component, element: undefined } });
    await post({ title: '' }, { url: `/app/page?q=1&${ADDRESS}`, headers: { Cookie: 'ada' } });
    expect(seen).toEqual(['?q=1', 'http://localhost/app/page?q=1', 'GET', 'ada', 'q=1']);
  });

  test.each([
    ['fails', () => Promise.reject(withStatus(404)), [404, null]],
    ['redirects', () => redirect('/elsewhere', 307), [303, '/elsewhere']],
  ])('gives way to a page that %s', async (_, promise, answer) => {
    const { post } = siteWith({ page: { promises: [{ promise }] } });
    expect(answerOf(await post({ title: '' }))).toEqual(answer);
  });

  test('that is a thrown redirect is followed', async () => {
    const { post } = siteWith({ mutation: failWith(redirect('/sign-in')) });
    expect(answerOf(await post())).toEqual([303, '/sign-in']);
  });

  test('to answer within renderTimeout is a 504', async () => {
    const { post } = siteWith({ renderTimeout: 50, mutation: { promise: source() } });
    const response = await post();
    expect([response.status, await response.text()]).toEqual([504, expect.stringContaining('the mutation')]);
  });
});

describe('guards', () => {
  const guard = (key, promise, more?) => defineLoader({ key, guard: true, promise, ...more });

  test.each([
    ['redirects', () => redirect('/sign-in', 307), [303, '/sign-in']],
    ['fails', () => Promise.reject(withStatus(403)), [403, null]],
  ])('one that %s keeps the mutation from running, and is asked once', async (_, answer, expected) => {
    const check = jest.fn(answer);
    const { post, promise } = siteWith({ layout: { promises: [guard('user', check)] } });
    expect(answerOf(await post())).toEqual(expected);
    expect([promise.mock.calls, check.mock.calls.length]).toEqual([[], 1]);
  });

  test('they and their needs come first, and one below the route that lists the mutation has no say', async () => {
    const order = [];
    const noting = (name) => () => order.push(name);
    const session = defineLoader({ key: 'session', promise: noting('session') });
    const { post } = siteWith({
      mutation: { promise: noting('save') },
      layout: { promises: [guard('user', noting('user'), { needs: { session } })] },
      page: { promises: [guard('admin', noting('admin'))] },
    });
    await post();
    expect(order.splice(0)).toEqual(['session', 'user', 'save']);
    await post({ title: '' });
    expect(order).toEqual(['session', 'user', 'admin']);
  });

  test('the filter option cannot leave one out', async () => {
    const { post, promise } = siteWith({
      filter: () => false,
      layout: { promises: [guard('user', () => redirect('/sign-in'))] },
    });
    await post();
    expect(promise.mock.calls).toEqual([]);
  });

  test('one in lazy code, which cannot run, stops the post', async () => {
    const { post, promise } = siteWith({
      layout: { lazy: async () => ({ promises: [guard('user', () => redirect('/sign-in'))] }) },
    });
    expect([...answerOf(await post()), promise.mock.calls]).toEqual([500, null, []]);
  });
});

describe('shared values', () => {
  const row = defineEntity({ key: 'row', is: (value) => 'id' in value, id: ({ id }) => id });

  async function withCached(mutationOf) {
    const read = jest.fn(({ args }) => [{ id: args }]);
    const item = defineLoader({
      key: 'item',
      args: ({ query }) => query.get('id'),
      tags: ['items'],
      shared: { ttl: 600_000 },
      promise: read,
    });
    defineLoader({ key: 'unrelated', tags: ['other'], promise: read });
    const site = siteWith({ mutation: mutationOf(item), page: { promises: [item] } });
    const reloaded = async () => {
      read.mockClear();
      for (const id of ['a', 'b']) await (await site.send(`/app/page?id=${id}`)).text();
      return read.mock.calls.map(([{ args }]) => args).join('');
    };
    await reloaded();
    return { ...site, reloaded };
  }

  test.each([
    ['one entry', (loader) => ({ loader, args: 'a' }), 'a'],
    ['a loader', (loader) => [loader], 'ab'],
    ['a tag', () => ({ tags: ['items'] }), 'ab'],
    ['everything', () => true, 'ab'],
    ['another tag', () => ({ tags: ['other'] }), ''],
    ['a record', () => ({ entity: row, id: 'b' }), 'b'],
    ['every record', () => ({ entity: row }), 'ab'],
  ])('a success that invalidates %s evicts just that', async (_, targetOf, expected) => {
    const { post, reloaded } = await withCached((item) => ({ invalidates: targetOf(item) }));
    await post();
    expect(await reloaded()).toBe(expected);
  });

  test('a failure evicts nothing', async () => {
    const { post, reloaded } = await withCached(() => ({ invalidates: true, ...failWith(withStatus(409)) }));
    await (await post(undefined, { url: `/app/page?id=a&${ADDRESS}` })).text();
    expect(await reloaded()).toBe('');
  });

  test('a write that is accepted after the visitor has left still evicts', async () => {
    const write = source();
    const { post, reloaded } = await withCached(() => ({ invalidates: true, promise: write }));
    const leaving = new AbortController();
    const responding = post(undefined, { signal: leaving.signal });
    await turnUntil(() => write.last);
    leaving.abort();
    expect((await responding).status).toBe(499);
    write.last.resolve();
    await new Promise(setImmediate);
    expect(await reloaded()).toBe('ab');
  });
});

test('a GET with the address of a post runs nothing, and goes to the page', async () => {
  const { send, promise } = siteWith();
  const response = await send(`/app/page?title=Hello&${ADDRESS}`);
  expect([...answerOf(response), promise.mock.calls]).toEqual([303, '/app/page?title=Hello', []]);
});

test('any other POST is answered as a GET is, and a loader can read its body', async () => {
  const read = jest.fn(({ request }) => request.text());
  const { post, promise } = siteWith({ page: { promises: [{ key: 'sent', promise: read }] } });
  const response = await post(undefined, {
    url: '/app/page?post=1',
    headers: { Origin: 'https://other.test' },
  });
  const { sent } = stateIn(await response.text()).reduxAsyncConnect;
  expect([response.status, sent, promise.mock.calls]).toEqual([200, 'title=Hello', []]);
});

test('forms with no id are told apart by their place', async () => {
  const Row = () => <SaveForm mutation={site.save} id={null} />;
  const site = siteWith({ page: { element: [1, 2, 3].map((key) => <Row key={key} />) } });
  const html = await (await site.send('/app/page')).text();
  const [, second] = [...html.matchAll(/action="([^"]+)"/g)].map(([, url]) => url.replaceAll('&amp;', '&'));
  const failed = await site.post({ title: '' }, { url: second });
  expect(outputsIn(await failed.text())).toEqual(['||', 'No title||', '||']);
});

test('two mutations with one key are refused, in production too', async () => {
  const { post, promise, onError } = siteWith({
    page: { mutations: [defineMutation({ key: 'save', promise() {} })] },
  });
  expect([(await inProduction(post)).status, promise.mock.calls]).toEqual([500, []]);
  expect(onError.mock.calls[0][0].message).toContain('Give each its own key');
});
