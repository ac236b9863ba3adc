/** @jest-environment node */
import { spawnSync } from 'node:child_process';

function isolation(...args) {
  const script = `${__dirname}/../../scripts/isolation.mjs`;
  const { stdout, stderr } = spawnSync(process.execPath, [script, ...args], { encoding: 'utf8' });
  return (stdout + stderr).trim().split('\n');
}

test('among overlapping visitors, each gets the response that they would get alone', () => {
  expect(isolation()).toEqual(['1000 scenarios hold']);
});

test('the isolation test fails when any one safeguard is undone', () => {
  expect(isolation('--mutants')).toEqual(Array(14).fill(expect.stringMatching(/^Caught/)));
});

test.each([
  { version: 7, isData: true },
  { version: 7, isData: true, hasMiddleware: true, basename: '/shop' },
  { version: 8, isData: true, hasMiddleware: true, basename: '/shop' },
  { version: 8, basename: '/shop' },
])('the same holds on %j', (routing) => {
  expect(isolation('--runs', '300', '--routing', JSON.stringify(routing))).toEqual(['300 scenarios hold']);
});
