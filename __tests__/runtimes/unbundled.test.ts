/** @jest-environment node */
// The built package as a server runs it: unbundled, in a process of its own.
import { execFileSync } from 'node:child_process';

const app = (load) => `
  const { configureStore } = await import('@reduxjs/toolkit');
  const { defineLoader, reducer, useLoaderValue } = ${load}('redux-ahead');
  const { createHandler } = ${load}('redux-ahead/server');

  const name = defineLoader({ key: 'name', promise: async () => 'Ada' });
  const stores = [];
  const handler = createHandler({
    routes: [{ path: '/', promises: [name], Component: () => useLoaderValue(name) }],
    template: '<!--app-->',
    createStore() {
      const store = configureStore({ reducer: { reduxAsyncConnect: reducer } });
      stores.push(new WeakRef(store));
      return store;
    },
  });
  const ask = async () => (await handler(new Request('http://localhost/'))).text();`;

function run(code, NODE_ENV, load = 'await import') {
  const input = `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    ${app(load)} ${code}`;
  const options = { input, encoding: 'utf8', cwd: __dirname, env: { ...process.env, NODE_ENV } } as const;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--expose-gc'], options));
}

describe.each(['await import', 'require'])('through %s', (load) => {
  const COUNT_READS = `
    let reads = 0;
    process.env = new Proxy(process.env, {
      get(env, key) {
        if (/[\\\\/]dist[\\\\/]/.test(caller()) && !caller().includes('node_modules')) reads++;
        return env[key];
        function caller() { return new Error().stack.split('\\n')[3]; }
      },
    });
    const html = await ask();
    console.log(JSON.stringify([html.includes('</script>Ada'), reads > 0]));`;

  test('a request in production does not read process.env', () => {
    expect(run(COUNT_READS, 'production', load)).toEqual([true, false]);
  });

  test('one in development does, so a process can still turn to production', () => {
    expect(run(COUNT_READS, 'development', load)).toEqual([true, true]);
  });
});

test("a request's store can be collected while React still has work queued for the event loop", () => {
  const code = `
    const queued = [];
    globalThis.setImmediate = (work) => void queued.push(work);
    for (let count = 0; count < 5; count++) await ask();
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(JSON.stringify([queued.length > 0, stores.slice(0, -1).filter((store) => store.deref()).length]));`;
  expect(run(code, 'production')).toEqual([true, 0]);
});

test('a page with nothing to stream leaves no timer, even if nobody reads it, and has no end of shell', () => {
  const code = `
    const response = await handler(new Request('http://localhost/'));
    await new Promise(setImmediate);
    const hasTimer = process.getActiveResourcesInfo().includes('Timeout');
    console.log(JSON.stringify([hasTimer, (await response.text()).includes('redux-ahead-shell')]));`;
  expect(run(code, 'production')).toEqual([false, false]);
});
