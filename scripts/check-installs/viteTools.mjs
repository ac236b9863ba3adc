// Vitest and Storybook, on the config of an app that has the plugin.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { run } from './run.mjs';
import { copyViteApp, withBrowser } from './viteMatrix.mjs';

const testIn = (environment) => `// @vitest-environment ${environment}
import { expect, test, vi } from 'vitest';
import handler from './server';

vi.mock(import('./Card'), () => ({ Card: () => 'A stand-in' }));

test('the server file renders a lazy page, with the mock', async () => {
  const response = await handler(new Request('http://localhost/shop/lazy'));
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('A stand-in')]);
});
`;

async function checkVitest(folder) {
  for (const name of ['node', 'jsdom']) writeFileSync(join(folder, `src/${name}.test.js`), testIn(name));
  const report = await run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], folder, 'stdout', {
    NO_COLOR: '1',
  });
  assert.match(report, /Tests +2 passed/);
}

const STORY = `import { Card } from './Card';
export default { title: 'Card', component: Card };
export const Plain = {};
`;
const STORYBOOK = `export default {
  stories: ['../src/*.stories.jsx'],
  framework: '@storybook/react-vite',
  core: { disableTelemetry: true },
};
`;

async function checkStorybook(folder) {
  mkdirSync(join(folder, '.storybook'));
  writeFileSync(join(folder, '.storybook/main.js'), STORYBOOK);
  writeFileSync(join(folder, 'src/Card.stories.jsx'), STORY);
  await run(process.execPath, ['node_modules/.bin/storybook', 'build', '--disable-telemetry'], folder);
  assert.ok(!existsSync(join(folder, 'dist')));
  const server = express()
    .use(express.static(join(folder, 'storybook-static')))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    await withBrowser(async (browser) => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/iframe.html?id=card--plain`);
      const colour = await page.locator('aside').evaluate((card) => getComputedStyle(card).color);
      assert.equal(colour, 'rgb(3, 3, 3)');
    });
  } finally {
    server.close();
  }
}

export async function checkViteTools(folder, check) {
  copyViteApp(folder);
  await check('Vitest mocks a module and imports the server file', () => checkVitest(folder));
  await check('Storybook builds a story that shows', () => checkStorybook(folder));
}
