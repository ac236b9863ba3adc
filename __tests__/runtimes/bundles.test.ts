/** @jest-environment node */
// Which `connectRoutes` a bundler takes from the built package, by its conditions.
import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';

const STATIC_HANDLER = `
  import { configureStore } from '@reduxjs/toolkit';
  import { createStaticHandler } from 'react-router';
  import { connectRoutes, reducer } from 'redux-ahead';

  const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
  const routes = [{ path: '/', promises: [{ key: 'name', promise: async () => 'Ada' }] }];
  const { query } = createStaticHandler(connectRoutes(routes, { store }));
  query(new Request('http://localhost/')).then(({ errors }) => {
    console.log(errors?.['redux-ahead'].message ?? store.getState().reduxAsyncConnect.name);
    process.exit();
  });`;

async function bundle(contents, settings = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: __dirname },
    // The built package, rather than the `paths` of the tests' tsconfig.
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    metafile: true,
    write: false,
    logLevel: 'error',
    ...settings,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput);
  const run = () => execFileSync(process.execPath, { input: outputFiles[0].text, encoding: 'utf8' }).trim();
  return { serverFiles: files.filter((file) => /dist\/.*\bserv(ing|er)\b/.test(file)), run };
}

test("a browser's bundle has none of the server's code, and says what to do if it runs on a server", async () => {
  const { serverFiles, run } = await bundle(STATIC_HANDLER);
  expect(serverFiles).toEqual([]);
  expect(run()).toContain("Add import 'redux-ahead/server'");
});

test.each(['workerd', 'worker', 'edge-light', 'deno', 'node'])(
  'a static handler works in a bundle for %s, though that has the browser condition too',
  async (condition) => {
    const { serverFiles, run } = await bundle(STATIC_HANDLER, { conditions: [condition] });
    expect([serverFiles.length > 0, run()]).toEqual([true, 'Ada']);
  },
);

test.each([
  "import 'redux-ahead/server';",
  "import { serializeState } from 'redux-ahead/server'; serializeState({});",
])('with no condition but browser, it works in a server that has %s', async (line) => {
  expect((await bundle(line + STATIC_HANDLER)).run()).toBe('Ada');
});

test('the first entry has the same names under every condition', async () => {
  const contents = "import * as entry from 'redux-ahead'; console.log(Object.keys(entry).sort().join());";
  const [inBrowser, onServer] = [await bundle(contents), await bundle(contents, { conditions: ['worker'] })];
  expect(inBrowser.run()).toContain('connectRoutes');
  expect(inBrowser.run()).toBe(onServer.run());
});
