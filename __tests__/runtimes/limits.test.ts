/** @jest-environment node */
// The limits that the docs give, at each and past it. A case that outgrows its heap or its time dies, and so fails.
// renderTimeout is in responses.test and runtimes.test.
import { execFileSync } from 'node:child_process';

function run(call, { heap = 128, mode = 'production' } = {}) {
  const args = [`--max-old-space-size=${heap}`, `${__dirname}/../fixtures/limits.mjs`, JSON.stringify(call)];
  const env = { ...process.env, NODE_ENV: mode };
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', timeout: 20_000, env }));
}

const SERVERS = ['createHandler', 'loadOnServer', 'connectRoutes'];
const MODES = ['production', 'development'];
const page = { result: expect.objectContaining({ status: 200 }), logs: '' };

describe.each(SERVERS)('under %s', (server) => {
  test('a URL may have 32,768 characters', () => {
    expect(run(['url', server, 32_768])).toEqual({ result: 200, logs: '' });
    expect(run(['url', server, 32_769]).result).toBe(414);
  });

  test('URLs of 16 kB in every shape are answered', () => {
    expect(run(['urlShapes', server])).toEqual({ result: [200, 404], logs: '' });
  });

  test.each(MODES)('a cycle of needs is named in %s', (mode) => {
    expect(JSON.stringify(run(['cycle', server], { mode }))).toMatch(/the needs of \\"first\\" form a cycle/);
  });
});

test('a URL past the limit is refused by name', () => {
  expect(run(['url', 'loadOnServer', 5_000_000]).logs).toContain('limit of 32768 characters');
  expect(run(['longUrl', 5_000_000]).result.start).toContain('limit of 32768 characters');
});

test.each([
  ['be nested 100 deep', 'chain', 100, 'l101'],
  ['have 1,000 paths', 'fan', 1000, 'l1001'],
])('needs may %s', (_, name, limit, key) => {
  expect(run([name, limit])).toEqual(page);
  expect(run([name, limit + 1]).result).toContain(
    `the needs of "${key}" are over the limit of 100 levels, or 1000 paths`,
  );
});

test.each(MODES)(
  'of thirty loaders that each need the two before, the first with too many paths is named in %s',
  (mode) => {
    expect(run(['ladder', 14], { mode }).result.size).toBeLessThan(100_000);
    expect(run(['ladder', 30], { mode }).result).toContain('the needs of "l14" are over the limit');
  },
);

test('state may be nested 1,000 deep', () => {
  expect(run(['depth', 1000]).result).toBe(6001);
  expect(run(['depth', 1001]).result).toContain('state.a.a.a.a.a.a… is nested over the limit of 1000 levels');
});

test.each(['instances', 'listed objects'])('a chain of 10,000 %s is refused by its path', (kind) => {
  expect(run(['linked', kind]).result).toMatch(/state.*\.next… is nested over the limit/);
});

describe.each(MODES)('in %s', (mode) => {
  test.each([
    ['always', 500],
    ['never', 200],
  ])("a value with wait: '%s' that is nested too deep is named", (wait, status) => {
    expect(run(['deepValue', 998, wait], { mode })).toEqual(page);
    expect(run(['deepValue', 10_000, wait], { mode })).toEqual({
      result: expect.objectContaining({ status }),
      logs: expect.stringMatching(/tree.* is nested over the limit of 1000 levels/),
    });
  });
});

test('the default cache keeps a value of 8,388,608 characters, and skips a larger one without losing the others', () => {
  expect(run(['cached', 2 ** 23])).toEqual({ result: 'ab', logs: '' });
  for (const size of [2 ** 23 + 1, 2 ** 25 + 1]) {
    expect(run(['cached', size], { heap: 384 })).toEqual({
      result: 'abb',
      logs: expect.stringMatching(/^[^\n]*item\("b"\) is over the limit of 8388608 characters[^\n]*$/),
    });
  }
});

test.each([
  ['always', 'plain text', 256],
  ['always', '<<<<<<<<<<', 256],
  ['never', 'plain text', 256],
  ['never', '<<<<<<<<<<', 256],
  ['serializeState', '<p>abc</p>', 256],
])('a 50 MB value is written by %s as %s in a heap of %i MB', (way, unit, heap) => {
  const escaped = unit.replaceAll('<', '\\u003c');
  expect(run(['large', unit, way], { heap }).result.size / 5e6).toBeCloseTo(escaped.length);
});

describe('a post', () => {
  const answered = (status, fields?) => ({ result: { status, fields, isSmall: true }, logs: '' });

  test.each(['fields', 'parts', 'repeats'])('may have 5,000 %s, and one with 100,000 is refused', (shape) => {
    expect(run(['post', shape, 5000])).toEqual(answered(422, 5000));
    for (const count of [5001, 100_000]) expect(run(['post', shape, count])).toEqual(answered(413));
  });

  test('with a long text among 5,000 fields is shown', () => {
    expect(run(['post', 'both', 4999])).toEqual(answered(422, 5000));
  });

  test.each([
    ['text', '<', 422],
    ['text', '%0D', 422],
    ['text', '+', 422],
    ['text', '%', 422],
    ['text', '&', 413],
    ['lines', '\r', 422],
    ['file', '\r\n-', 422],
    ['name', '%0A', 413],
    ['headers', '\r\na: b', 413],
  ])('with 10 MB of %s that repeat %j gets a %i, in a heap of 128 MB', (shape, unit, status) => {
    expect(run(['post', shape, unit])).toEqual(answered(status, status === 422 ? 1 : undefined));
  });

  test.each([16, 65_536])('that never ends, in chunks of %i bytes, is refused', (size) => {
    expect(run(['endlessPost', size])).toEqual(answered(413));
  });
});
