import fc from 'fast-check';
import { matchRoutes } from 'react-router';
import { defineLoader, defineUrl, loadOnServer } from 'redux-ahead';
import * as v from 'valibot';
import * as z from 'zod';
import { makeStore } from '../support/basics';
import { findBreach } from '../support/property';

const RUNS = { seed: 20_261, runs: 200, shrinks: true, replay: undefined };

const AWKWARD = [
  ...'.~/\\%?#&=+ *:\n\r\t\0\u2028\u2029é😀',
  ...['..', '2F', '%2F', '%2f', '%~2F', '%0A', '%5C', '%25', '%2e', '%u2028', '%uD800', 'docs', 'true', '1'],
];
const textOf = (...more) =>
  fc.oneof(
    { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...AWKWARD, ...more), maxLength: 5 }) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
  );
const inPath = textOf('\ud800', '\udfff');
const inQuery = textOf();

/** One route for each piece, which is the harder case for a router. A splat stays with its parent, or an empty one would not match. */
const nest = ([path, ...rest], leaf) => ({
  path,
  ...(rest.length ? { children: [nest(rest, leaf)] } : leaf),
});

/** What `read` gives for a link, once a browser has parsed it: under React Router's matcher and ours, flat and nested. */
async function expectRead(url, href, values) {
  const { pathname, search } = new URL(href, 'http://localhost');
  const request = new Request(`http://localhost${pathname}${search}`);
  let seen;
  const args = (context) => void (seen = url.read(context));
  const leaf = { promises: [defineLoader({ key: 'seen', args, promise: () => null })] };
  for (const route of [{ path: url.path, ...leaf }, nest(url.path.slice(1).split(/\/(?!\*)/), leaf)]) {
    const { params } = matchRoutes([route], pathname).at(-1);
    expect({ ...url.read({ params, request }) }).toEqual(values);
    seen = undefined;
    const store = makeStore(undefined, { checks: false });
    await loadOnServer({ store, routes: [route], location: pathname + search });
    expect(seen).toEqual(values);
  }
}

test.each([
  ['/shops/:a/items/:b', { a: inPath, b: inPath }],
  ['/:a/:b.json', { a: inPath, b: inPath }],
  ['/shops/:a/:b?', { a: inPath, b: fc.option(inPath, { nil: undefined }) }],
  ['/files/:a/*', { a: inPath, '*': inPath }],
  ['/*', { '*': inPath }],
])('read gives back any text that href wrote in %s', async (path, fields) => {
  const url = defineUrl(path);
  const play = (params) => expectRead(url, url.href(params), params);
  expect(await findBreach(fc.record(fields), play, RUNS)).toBeUndefined();
});

test.each(['/:a?/:b?/:c?', '/:a?/docs/:b?', '/:a?/:c/:b?', '/:a?/docs/:b?/*', '/:a?/docs?/:b?'])(
  'with optional params left out of %s, href refuses or read gives them back',
  async (path) => {
    const url = defineUrl(path);
    const word = fc.constantFrom('docs', 'DOCS', 'x', '', 'docs/x');
    const fields = path.match(/:\w\??|\*/g).map((part) => {
      const name = part.replace(/[:?]/g, '');
      return [name, part.endsWith('?') ? fc.option(word, { nil: undefined, freq: 2 }) : word];
    });
    let written = 0;
    const play = async (params) => {
      let href;
      try {
        href = url.href(params);
      } catch (error) {
        return expect(error.message).toContain('would be read in its place');
      }
      written++;
      const matched = matchRoutes([{ path }], href)[0].params;
      expect(url.read({ params: matched, request: { url: href } })).toEqual(params);
    };
    expect(await findBreach(fc.record(Object.fromEntries(fields)), play, RUNS)).toBeUndefined();
    expect(written).toBeGreaterThan(50);
  },
);

const SCHEMAS = {
  zod: {
    params: z.object({ id: z.number() }),
    search: z.object({
      text: z.string(),
      maybe: z.string().optional(),
      texts: z.array(z.string()),
      caught: z.array(z.string()).catch([]),
      number: z.number(),
      coerced: z.coerce.number(),
      numbers: z.array(z.number()).catch([]),
      flag: z.boolean(),
      coercedFlag: z.coerce.boolean(),
      date: z.coerce.date(),
      choice: z.enum(['1', 'true', 'name']),
    }),
  },
  valibot: {
    params: v.object({ id: v.number() }),
    search: v.object({
      text: v.string(),
      maybe: v.optional(v.string()),
      texts: v.array(v.string()),
      caught: v.fallback(v.array(v.string()), []),
      number: v.number(),
      coerced: v.pipe(v.unknown(), v.transform(Number)),
      numbers: v.fallback(v.array(v.number()), []),
      flag: v.boolean(),
      coercedFlag: v.pipe(v.unknown(), v.transform(Boolean)),
      date: v.pipe(v.string(), v.toDate()),
      choice: v.picklist(['1', 'true', 'name']),
    }),
  },
};

test.each(Object.keys(SCHEMAS))('read gives back the values that href wrote, with %s', async (library) => {
  const url = defineUrl('/items/:id', SCHEMAS[library]);
  // Adding 0 turns -0 into 0.
  const number = fc
    .oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
    .map((n) => n + 0);
  const list = (item) => fc.array(item, { maxLength: 2 });
  const values = fc.record({
    id: number,
    text: fc.oneof(inQuery, number.map(String)),
    maybe: fc.option(inQuery, { nil: undefined }),
    texts: list(inQuery),
    caught: list(inQuery),
    number,
    coerced: number,
    numbers: list(number),
    flag: fc.boolean(),
    coercedFlag: fc.boolean(),
    date: fc.date({ noInvalidDate: true }),
    choice: fc.constantFrom('1', 'true', 'name'),
  });
  const play = ({ id, ...search }) => expectRead(url, url.href({ id }, search), { id, ...search });
  expect(await findBreach(values, play, RUNS)).toBeUndefined();
});
