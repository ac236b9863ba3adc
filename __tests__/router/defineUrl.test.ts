import { matchRoutes } from 'react-router';
import { defineUrl } from 'redux-ahead';
import * as v from 'valibot';
import * as z from 'zod';
import { takeLogs } from '../support/basics';

/** As an action would, on a route with the URL's own path unless another is given. */
function readAt({ read, path: own }, href, path = own) {
  const request = new Request(`http://localhost${href}`);
  return read({ params: matchRoutes([{ path }], href)[0].params, request });
}
const readQuery = (search, query) => readAt(defineUrl('/', { search }), `/?${query}`);

function failureOf(work) {
  try {
    return { gave: work() };
  } catch (error) {
    return error;
  }
}

describe('href', () => {
  const { href } = defineUrl('/shops/:name');

  test.each([
    ['Ada', 'Ada'],
    [7, '7'],
    ['São Tomé/50%', 'S%C3%A3o%20Tom%C3%A9%2F50%25'],
    ['~ada', '~ada'],
    ['...', '...'],
    ['', '~'],
    ['..', '~..'],
    ['~', '~~'],
    ['a%2Fb', 'a%25~2Fb'],
    ['a\nb', 'a%250Ab'],
  ])('writes the param %j as %s', (name, segment) => expect(href({ name })).toBe(`/shops/${segment}`));

  test('writes an ordinary query, with no null or undefined', () => {
    const search = { tag: ['a', 'b'], page: 2, on: false, at: new Date(0), no: null, none: undefined, q: '' };
    expect(defineUrl('/', { search: z.looseObject({}) }).href({}, search)).toBe(
      '/?tag=a&tag=b&page=2&on=false&at=1970-01-01T00%3A00%3A00.000Z&q=',
    );
  });

  test('writes nothing for an absent optional param or an empty splat', () => {
    const url = defineUrl('/files/:user?/*');
    expect([url.href(), url.href({ user: 'ada', '*': '' })]).toEqual(['/files', '/files/ada']);
    expect(readAt(url, '/files')).toStrictEqual({ '*': '' });
  });

  test('refuses to leave out an optional param only where a later part would take its place', () => {
    expect(() => defineUrl('/:year?/:month?').href({ month: 5 })).toThrow('Pass "year" to href too');
    expect(() => defineUrl('/:user?/*').href({ '*': 'a' })).toThrow('Pass "user" to href too');
    expect(defineUrl('/:lang?/docs/:page?').href({ page: 'a' })).toBe('/docs/a');
  });

  test('names a missing param, and a value that a URL cannot hold', () => {
    expect(() => href()).toThrow('"/shops/:name" needs the param "name"');
    expect(() => href({ name: ['a'] })).toThrow(
      '"name" of "/shops/:name" has a value that a URL cannot hold',
    );
    for (const range of [{ from: 1 }, [[1]], new Date(NaN)]) {
      expect(() => href({ name: 'a' }, { range })).toThrow('"range" of "/shops/:name" has a value');
    }
  });

  test('does not throw for half of a surrogate pair in the query', () => {
    expect(href({ name: 'a' }, { q: '\ud800' })).toBe('/shops/a?q=%EF%BF%BD');
  });
});

describe('read', () => {
  test('gives only its own params, on any route that has them', () => {
    expect(readAt(defineUrl('/shops/:name'), '/x/a/7?page=2', '/x/:name/:id')).toStrictEqual({ name: 'a' });
  });

  test('names the pattern, the param and the page when a route lacks one', () => {
    const error = failureOf(() => readAt(defineUrl('/shops/:name'), '/about', '/about'));
    expect(error.message).toContain('"/shops/:name" needs the param "name", which the route at "/about"');
    expect(error.status).toBeUndefined();
  });

  test('keeps the params that the schema does not name', () => {
    const url = defineUrl('/:shop/:id', { params: z.object({ id: z.number() }) });
    expect(readAt(url, '/7/8')).toEqual({ shop: '7', id: 8 });
  });

  test('never takes a param from the query', () => {
    const url = defineUrl('/:a/:b?', { search: z.looseObject({}) });
    expect(readAt(url, '/path?a=query&b=query&c=query')).toStrictEqual({ a: 'path', c: 'query' });
  });

  test.each([
    ['the first of a repeated field', z.number(), 'f=1&f=2', 1],
    ['a number in another spelling', z.number(), 'f=01.50', 1.5],
    ['a default', z.number().default(1), '', 1],
    ['a fallback', z.number().catch(1), 'f=x', 1],
    ['a number that has a fallback', z.number().optional().catch(undefined), 'f=5', 5],
    ['a transformed text', z.string().trim(), 'f=+a+', 'a'],
    ['a tuple', z.tuple([z.string(), z.number()]), 'f=a&f=1', ['a', 1]],
    ['text, where a number would do too', z.union([z.number(), z.string()]), 'f=1', '1'],
    [
      'a list from a schema that throws at one',
      z.preprocess((f) => f.split(','), z.array(z.string())),
      'f=a,b',
      ['a', 'b'],
    ],
  ])('gives %s', (_, f, query, value) => expect(readQuery(z.object({ f }), query)).toEqual({ f: value }));

  test('reads a union of objects, whose issues name no field', () => {
    const search = z.union([z.object({ a: z.string(), n: z.number() }), z.object({ b: z.boolean() })]);
    expect(readQuery(search, 'a=x&n=5')).toEqual({ a: 'x', n: 5 });
  });

  test.each(['', 'f=true', 'f=x'])('does not let coercion make a number of "%s"', (query) => {
    expect(failureOf(() => readQuery(z.object({ f: z.coerce.number() }), query)).status).toBe(400);
  });

  test("is not misled by the names of Object's members", () => {
    for (const search of [z.looseObject({}), v.looseObject({}), z.record(z.string(), z.array(z.string()))]) {
      const values = readQuery(search, '__proto__=a&__proto__=b');
      expect([Object.getPrototypeOf(values), Object.keys(values)]).toEqual([Object.prototype, []]);
    }
    expect(readQuery(z.object({ valueOf: z.string().default('none') }), '').valueOf).toBe('none');
  });

  test.each([
    ['strips', z.object({ page: z.number() })],
    ['keeps', z.looseObject({ page: z.number() })],
    ['checks', z.record(z.string(), z.array(z.number()))],
    ['refuses', z.strictObject({ page: z.number() })],
  ])('validates only a few times when the schema %s thousands of unknown fields', (_, schema) => {
    const validate = jest.fn(schema['~standard'].validate);
    const query = Array.from({ length: 3000 }, (_, at) => `f${at}=${at}`).join('&');
    failureOf(() => readQuery({ '~standard': { validate } }, `page=2&${query}`));
    expect(validate.mock.calls.length).toBeLessThan(9);
  });

  test("refuses params with 404 and a query with 400, and repeats none of the visitor's markup", () => {
    const url = defineUrl('/items/:id', {
      params: v.object({ id: v.number() }),
      search: v.record(v.string(), v.number()),
    });
    expect(failureOf(() => readAt(url, '/items/<b>?a=x'))).toMatchObject({
      status: 404,
      message: 'This address does not fit "/items/:id". Its "id" is not valid.',
    });
    expect(failureOf(() => readAt(url, '/items/1?<b>%0A=<i>'))).toMatchObject({
      status: 400,
      message: 'This address does not fit "/items/:id". Its "?b??" is not valid.',
    });
  });

  test.each([z.string(), z.number()])('says that a schema is async: %#', (f) => {
    const search = z.object({ f: f.refine(async () => true) });
    expect(() => readQuery(search, 'f=1')).toThrow(/is async.*make it synchronous/);
  });

  test('says that a params schema names something which is not in the path', () => {
    const url = defineUrl('/:id', { params: z.object({ code: z.string() }) });
    expect(() => readAt(url, '/a')).toThrow('asks for "code", which is not in the path');
  });
});

test.each([
  [['shops/:name'], 'does not begin with "/"'],
  [[], 'does not begin with "/"'],
  [['/shops?page=1'], 'describe the query in search'],
  [['/files/*/raw'], 'has the segment "*"'],
  [['/:name?.json'], 'has the segment ":name?.json"'],
  [['/:id/:id'], 'has two params named "id"'],
  [['/', { search: { page: z.number() } }], 'has a search option that is no Standard Schema'],
  [['/', z.object({})], 'Write { search: schema }'],
])('a wrong definition is refused where it is made: %#', (definition, message) => {
  expect(() => defineUrl(...definition)).toThrow(message);
});

test('an option of another name is reported', () => {
  defineUrl('/', { query: z.object({}) });
  expect(takeLogs()).toContain('has "query", which is ignored. Its options are params, search');
});
