// `npm test` in full, longer generated runs, and each supported version. It goes on after a failure, and lists them all.
import { spawnSync } from 'node:child_process';

const STEPS = [
  'npm test',
  'npm run test:model -- --runs 6000 --production --seed 2',
  'npm run test:model -- --kind suspending --runs 400 --production --real --seed 2',
  'npm run test:model -- --kind changing --runs 4000 --production --seed 2',
  'npm run test:model -- --kind visiting --runs 6000 --production --seed 2',
  'npm run test:firefox',
  'npm run test:isolation -- --runs 5000 --seed 2',
  'npm run test:installs',
];

const env = { ...process.env, FULL_RUN: '1' };
const failed = STEPS.filter((step) => spawnSync(step, { env, shell: true, stdio: 'inherit' }).status !== 0);

for (const step of STEPS) console.log(`${failed.includes(step) ? 'FAILED' : 'ok    '}  ${step}`);
process.exitCode = failed.length ? 1 : 0;
