/** @jest-environment node */
import { execFileSync } from 'node:child_process';

test('a closed connection aborts its loaders, through the Node adapter', async () => {
  // The adapter is ESM only, so this runs the built package in a process of its own.
  const output = execFileSync(process.execPath, [`${__dirname}/../fixtures/closedConnection.mjs`], {
    encoding: 'utf8',
    timeout: 25_000,
  });
  expect(output.trim().split('\n')).toEqual(['/before-shell aborted', '/after-shell aborted']);
});
