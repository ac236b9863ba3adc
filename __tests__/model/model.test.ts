/** @jest-environment node */
import { spawnSync } from 'node:child_process';

const model = (...args) =>
  spawnSync(process.execPath, [`${__dirname}/../../scripts/model.mjs`, ...args], { encoding: 'utf8' });

test('generated apps keep the rules under generated races, on every host', () => {
  const { stdout, stderr } = model('--runs', '600');
  expect(stdout + stderr).toBe(
    ['ReduxAsyncConnect', 'connectRoutes', 'react-router-5']
      .map((host) => `${host}: 200 sequences hold\n`)
      .join(''),
  );
});

test('the model test catches each of five broken engines', () => {
  const { stdout, stderr } = model('--mutants');
  expect((stdout + stderr).trim().split('\n')).toEqual(Array(5).fill(expect.stringMatching(/^Caught/)));
});
