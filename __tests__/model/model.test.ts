/** @jest-environment node */
import { spawnSync } from 'node:child_process';
import { isFullRun } from '../support/extent';

const model = (...args) =>
  spawnSync(process.execPath, [`${__dirname}/../../scripts/model.mjs`, ...args], { encoding: 'utf8' });

test('generated apps keep the rules under generated races, on every host', () => {
  const { stdout, stderr } = model('--runs', '600');
  expect(stdout + stderr).toBe(
    ['ReduxAsyncConnect', 'connectRoutes', 'react-router-5']
      .map((host) => `${host}: 200 sequences of loading hold\n${host}: 200 sequences of writing hold\n`)
      .join(''),
  );
});

test('the model test catches each of five broken engines', () => {
  const { stdout, stderr } = model('--mutants', '--kind', 'loading');
  expect((stdout + stderr).trim().split('\n')).toEqual(Array(5).fill(expect.stringMatching(/^Caught/)));
});

if (isFullRun) {
  test('the model test catches each of sixteen broken rules of writes, refreshes and lists', () => {
    const { stdout, stderr } = model('--mutants', '--kind', 'writing');
    expect((stdout + stderr).trim().split('\n')).toEqual(Array(16).fill(expect.stringMatching(/^Caught/)));
  });
} else {
  test('all sixteen broken rules of writes, refreshes and lists apply, and 40 sequences catch eleven of them', () => {
    const { stdout, stderr } = model('--mutants', '--kind', 'writing', '--runs', '40');
    const lines = (stdout + stderr).trim().split('\n');
    expect(lines).toEqual(Array(16).fill(expect.stringMatching(/^(Caught|MISSED)/)));
    expect(lines.filter((line) => line.startsWith('Caught')).length).toBeGreaterThanOrEqual(11);
  });
}

const onBothHosts = (...lines) =>
  ['ReduxAsyncConnect', 'connectRoutes']
    .flatMap((host) => lines.map((line) => `${host}: ${line} hold\n`))
    .join('');

test('widgets under Suspense, boundaries and transitions are called once for each failure', () => {
  const runs = isFullRun ? 500 : 100;
  const { stdout, stderr } = model('--kind', 'suspending', '--runs', String(2 * runs));
  expect(stdout + stderr).toBe(onBothHosts(`${runs} sequences of suspending`));
});

test('no stream, push, next page or answer undoes a newer change', () => {
  const { stdout, stderr } = model('--kind', 'changing', '--runs', '400');
  expect(stdout + stderr).toBe(onBothHosts('200 sequences of changing'));
});

const [changingRuns, caught] = isFullRun ? [5000, 16] : [70, 13];

test(`of sixteen removed parts of the rule for newer values, ${changingRuns} sequences catch ${caught}`, () => {
  const { stdout, stderr } = model(
    '--mutants',
    '--kind',
    'changing',
    '--production',
    '--runs',
    `${changingRuns}`,
  );
  const lines = (stdout + stderr).trim().split('\n');
  expect(lines).toEqual(Array(16).fill(expect.stringMatching(/^(Caught|MISSED)/)));
  expect(lines.filter((line) => line.startsWith('Caught')).length).toBeGreaterThanOrEqual(caught);
});

test('the copies of a record agree, no render mixes two visitors, and a list has no gap at either end', () => {
  const { stdout, stderr } = model('--kind', 'visiting', '--runs', '400');
  expect(stdout + stderr).toBe(onBothHosts('200 sequences of visiting'));
});

const [visitingRuns, caughtVisiting] = isFullRun ? [5000, 12] : [100, 10];

test(`of twelve broken parts of entities, visitors and lists, ${visitingRuns} sequences catch ${caughtVisiting}`, () => {
  const { stdout, stderr } = model(
    '--mutants',
    '--kind',
    'visiting',
    '--production',
    '--runs',
    `${visitingRuns}`,
  );
  const lines = (stdout + stderr).trim().split('\n');
  expect(lines).toEqual(Array(12).fill(expect.stringMatching(/^(Caught|MISSED)/)));
  expect(lines.filter((line) => line.startsWith('Caught')).length).toBeGreaterThanOrEqual(caughtVisiting);
});

test.each(['loading', 'writing', 'changing', 'visiting', 'suspending'])(
  "a sample of %s holds on React's production build and its own scheduler",
  (kind) => {
    const { stdout, stderr } = model('--kind', kind, '--runs', '80', '--production', '--real');
    expect(stdout + stderr).toBe(onBothHosts(`40 sequences of ${kind}`));
  },
);
