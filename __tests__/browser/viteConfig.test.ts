// What the matrix of scripts/check-installs cannot compare with Vite alone: refusals, other callers, and marked code.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { ALL_MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

describe.each(ALL_MAJORS)('on Vite %i', (major, workspace) => {
  const app = setUpVite(major, workspace);
  const readsOptions = () =>
    app.edit('vite.config.ts', 'plugins:', '...JSON.parse(process.env.OPTIONS), plugins:');
  const buildWith = (options, env = {}) => app.run('build', { OPTIONS: JSON.stringify(options), ...env });
  const runScript = (code, env = {}) =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', code], {
      cwd: app.path(''),
      env: { ...process.env, NODE_ENV: undefined, ...env },
    });
  const onServer = (build) => ({ environments: { ssr: { build } } });

  test('an option that cannot be honoured stops the build with its cure, and writes nothing', async () => {
    await readsOptions();
    for (const [options, message] of [
      [onServer({ watch: {} }), /cannot watch.* Run vite instead/],
      [{ build: { write: false } }, /build.write is false, but prerender .* Remove one/],
      [
        onServer({ rollupOptions: { output: { format: 'cjs' } } }),
        /as ES modules. Give environments.ssr one/,
      ],
      [onServer({ rollupOptions: { output: [{}, {}] } }), /built once/],
      [onServer({ rollupOptions: { input: { server: 'src/store.ts' } } }), /input named server.* Rename/],
    ] as const) {
      await expect(buildWith(options, { PRERENDER: '["/"]' })).rejects.toThrow(message);
    }
    expect(existsSync(app.path('dist'))).toBe(false);
  });

  test('an option that the app can run without is named once, with its cure', async () => {
    await readsOptions();
    const options = { appType: 'spa', html: { cspNonce: 'fixed' }, experimental: { bundledDev: true } };
    expect((await buildWith(options)).match(/redux-ahead: \S+/g)).toEqual([
      'redux-ahead: appType',
      'redux-ahead: html.cspNonce',
      'redux-ahead: experimental.bundledDev',
    ]);
    const server = await app.dev({ OPTIONS: JSON.stringify(options) });
    await (await app.newTab()).open(server.origin);
    expect(server.output()).toMatch(/appType is 'spa'.* Remove appType/);
  });

  test.each(['client', 'ssr'])(
    "an outDir for %s that holds the other side's is ignored, with its cure",
    async (side) => {
      await readsOptions();
      const output = await buildWith({ environments: { [side]: { build: { outDir: 'dist' } } } });
      expect(output).toMatch(/outDir holds the other's.* folders that are apart/);
      expect(readdirSync(app.path('dist'))).toEqual(['client', 'server']);
    },
  );

  test('a file that only the server imports is not published, and its dead URL is named', async () => {
    await readsOptions();
    writeFileSync(app.path('src/paid.pdf'), 'private');
    await app.edit(
      'src/server.ts',
      'const strict',
      "import paid from './paid.pdf?no-inline';\nconsole.log(paid);\nconst strict",
    );
    const copies = () =>
      readdirSync(app.path('dist'), { recursive: true }).filter((file) => file.includes('paid'));
    expect(await buildWith({})).toMatch(/only the server imports assets\/paid-.* public folder/);
    expect(copies()).toEqual([]);
    expect(await buildWith(onServer({ emitAssets: true }))).not.toContain('redux-ahead: ');
    expect(copies()).toEqual([expect.stringMatching(/^server/)]);
  });

  test('a library, or another entry for a server, is built as it would be without the plugin', async () => {
    await readsOptions();
    writeFileSync(app.path('src/job.ts'), 'export const job = 1;');
    await buildWith({ build: { lib: { entry: 'src/job.ts', formats: ['es'], fileName: 'library' } } });
    expect(readdirSync(app.path('dist'))).toEqual(['library.js']);
    await buildWith({ build: { ssr: 'src/job.ts' } });
    expect(readdirSync(app.path('dist'))).toEqual(['job.js']);
    await expect(buildWith({ build: { ssr: 'src/server.ts' } })).rejects.toThrow(
      /Run vite build with no --ssr/,
    );
  });

  test.each([
    ['a config file', '{}'],
    ['inline plugins', "{ configFile: false, plugins: [react(), reduxAhead({ prerender: ['/lazy'] })] }"],
  ])("Vite's build() with %s writes the server and the static pages, or fails", async (_, config) => {
    const script = `import react from '@vitejs/plugin-react'; import { reduxAhead } from 'redux-ahead/vite';
      import { build } from 'vite'; await build(${config});`;
    const { stdout } = await runScript(script, { PRERENDER: '["/lazy"]' });
    expect(stdout.match(/building \w+ environment/g)).toEqual([
      'building client environment',
      'building ssr environment',
    ]);
    expect(app.read('dist/client/lazy/index.html')).toMatch(/assets\/Lazy-[^]*its own data/);
    await (await app.newTab()).open((await app.serve()).origin);

    await app.edit('src/server.ts', 'export default', 'export const handler =');
    await expect(runScript(script)).rejects.toThrow(/has no handler/);
  });

  test("a pre-rendered page has its lazy module's files, however that is wrapped, and the code means the same", async () => {
    mkdirSync(app.path('node_modules/wrapper'));
    writeFileSync(app.path('node_modules/wrapper/package.json'), '{}');
    writeFileSync(
      app.path('node_modules/wrapper/index.js'),
      "exports.wrap = (load) => require('react').lazy(() => load().catch(load));",
    );
    const ways = {
      retried: 'Component: retry(() => import(A))',
      retriedByName: 'Component: retry(loadB)',
      inPackage: 'Component: wrap(() => import(C))',
      unrendered: 'element: <Never><Unrendered /></Never>',
      method: 'async lazy() { await null; return { Component: memo((await import(E)).default) }; }',
      declared: 'lazy: declared',
      reExported: 'Component: undefined ?? lazy(pages.G)',
      withAnother: 'Component: withNext(() => import(A), pages.H)',
    };
    const names = [...'ABCDEFGH'];
    for (const name of names) {
      writeFileSync(app.path(`src/${name}.css`), `.${name} { color: red }`);
      writeFileSync(
        app.path(`src/${name}.tsx`),
        `import './${name}.css'; export default () => <main>${name}</main>;`,
      );
    }
    const routes = `import React, { lazy as later, memo } from 'react'; import { wrap } from 'wrapper';
      import { lazy, pages, withNext } from './parts';
      // Letters such as é and 😀 come before each place that is marked.
      const retry = (load) => later(() => load().catch(load));
      const loadB = () => import(B);
      const Unrendered = React.lazy(loadD), Never = () => null;
      function loadD() { 'use strict'; return import(D); }
      async function declared() { await null; return { Component: memo((await import(F)).default) }; }
      const OnClick = memo(() => <main onClick={() => import(A)}>{facts.join()}</main>);
      const object = { get getter() { return typeof (() => import(A)); }, *steps() { yield import(A); }, up() { return import(A), super.valueOf === Object.prototype.valueOf; } };
      const schemas = { mark: '!', lazy(get) { return () => get() + this.mark; } };
      const facts = [loadB.name, object.getter, object.up(), globalThis.missing?.call(() => import(A))().x, schemas.lazy(() => 'own')(), ((lazy) => lazy('a', 2))((a, b) => a + b), typeof new (function () { this.f = () => import(A); })()];
      export const routes = [{ path: 'plain', Component: OnClick }, ${Object.entries(ways).map(([path, way]) => `{ path: '${path}', ${way} }`)}];`;
    writeFileSync(app.path('src/routes.tsx'), routes.replace(/import\((\w)\)/g, "import('./$1')"));
    writeFileSync(
      app.path('src/parts.ts'),
      `import React from 'react';
      export const { lazy } = React;
      export const pages = { G: () => import('./G'), H: () => import('./H') };
      export const withNext = (next, load) => Object.assign(lazy(() => load()), { next });
      export function unused() { return import('./Layout').then(() => 'never called'); }`,
    );
    const paths = [...Object.keys(ways), 'plain'];
    await app.run('build', { PRERENDER: JSON.stringify(paths.map((path) => `/${path}`)) });

    expect(app.read('dist/server/server.js')).not.toContain('never called');
    const filesOf = (path) =>
      [...app.read(`dist/client/${path}/index.html`).matchAll(/assets\/([A-H])-[\w-]{8}(\.\w+)/g)].map(
        ([, name, type]) => name + type,
      );
    expect(paths.map(filesOf)).toEqual([...names.map((name) => [`${name}.css`, `${name}.js`]), []]);
    expect(app.read('dist/client/plain/index.html')).toContain(
      '<main>loadB,function,true,,own!,a2,object</main>',
    );
  });
});
