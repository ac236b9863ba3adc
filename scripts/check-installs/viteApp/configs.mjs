// The configs of the matrix. Each has `options` for Vite with or without the plugin, and may add some `withPlugin`.
// `commands` says which to compare: the default is the build alone. `since` is the first major that has the options.
import { resolve } from 'node:path';
import { version } from 'vite';

const BOTH = ['dev', 'build'];
const naming = { assetFileNames: 'media/[hash]/[name][extname]' };
const headers = { 'X-From-Config': 'yes' };
const legacy = async (options) => (await import('@vitejs/plugin-legacy')).default(options);
const withPolyfill = () => ({
  modernPolyfills: true,
  additionalModernPolyfills: [resolve('src/polyfill.js')],
});

const recolour = {
  name: 'recolour',
  transform: (code) => ({ code: code.replace('rgb(1, 1, 1)', 'rgb(2, 2, 2)'), map: null }),
};
const cdn = {
  name: 'cdn',
  configurePreviewServer({ middlewares }) {
    middlewares.use((request, _response, next) =>
      next(void (request.url = request.url.replace('/cdn/', '/'))),
    );
  },
};

export const CONFIGS = {
  'no options': { commands: BOTH },
  'named files, chunks and source maps': {
    options: () => ({
      build: {
        sourcemap: true,
        manifest: true,
        assetsInlineLimit: 0,
        rollupOptions: {
          output: {
            ...naming,
            entryFileNames: 'js/[name].[hash].js',
            chunkFileNames: 'js/[hash].js',
            manualChunks: (id) => (id.includes('/react-dom/') ? 'vendor' : null),
          },
        },
      },
    }),
  },
  'the same names for the server, as rolldownOptions': {
    since: 8,
    options: () => ({ build: { rolldownOptions: { output: naming } } }),
    withPlugin: { environments: { ssr: { build: { rolldownOptions: { output: naming } } } } },
  },
  'each side with folders, names and inputs of its own': {
    options: () => ({
      environments: { client: { build: { outDir: 'out/www', assetsDir: 'static', assetsInlineLimit: 0 } } },
    }),
    withPlugin: {
      environments: {
        ssr: {
          build: {
            outDir: 'out/node',
            rollupOptions: { input: ['src/job.js'], output: { entryFileNames: '[name].mjs' } },
          },
        },
      },
    },
    folders: { alone: 'out/www', client: 'out/www', server: 'out/node' },
    serverFiles: ['server.js', 'server.mjs', 'job.mjs'],
  },
  'a base, headers, and a space in assetsDir': {
    commands: BOTH,
    options: () => ({
      base: '/app/',
      server: { headers },
      preview: { headers },
      build: { outDir: 'site', assetsDir: 'my files' },
    }),
    folders: { alone: 'site', client: 'site/client', server: 'site/server' },
  },
  'Lightning CSS, a mode, variables and no hot reload': {
    commands: BOTH,
    options: () => ({
      mode: 'staging',
      envPrefix: 'SHOP_',
      define: { 'import.meta.env.DEFINED': '"defined"' },
      css: { transformer: 'lightningcss' },
      server: { hmr: false },
      // Vite 7 warns of its own code.
      future: parseInt(version) > 7 ? 'warn' : undefined,
    }),
  },
  'hashed class names, a later CSS plugin, and a second HTML page': {
    commands: BOTH,
    otherPage: 'admin/',
    options: () => ({
      plugins: [recolour],
      css: { modules: { generateScopedName: '[local]_[hash:base64:6]' } },
      build: { rollupOptions: { input: { main: 'index.html', admin: 'admin/index.html' } } },
    }),
  },
  'one stylesheet, no preloads, and a bundled server': {
    preloads: false,
    options: () => ({ build: { cssCodeSplit: false, modulePreload: false, minify: 'terser' } }),
    withPlugin: { ssr: { noExternal: true } },
  },
  'renderBuiltUrl and resolveDependencies': {
    preloads: false,
    options: () => ({
      plugins: [cdn],
      experimental: { renderBuiltUrl: (file) => `/cdn/${file}` },
      build: { modulePreload: { resolveDependencies: () => [] } },
    }),
  },
  'polyfills for modern browsers': {
    options: async () => ({ plugins: [await legacy({ ...withPolyfill(), renderLegacyChunks: false })] }),
  },
  'a build for old browsers too': {
    options: async () => ({ plugins: [await legacy({ ...withPolyfill(), targets: ['chrome 100'] })] }),
  },
  "the app's own buildApp, with a shared config": {
    options: () => ({
      builder: {
        sharedConfigBuild: true,
        async buildApp(builder) {
          for (const environment of Object.values(builder.environments)) await builder.build(environment);
        },
      },
    }),
  },
  'an import map, a top-level input and a worker for a server': {
    since: 8,
    options: () => ({ input: 'index.html', build: { chunkImportMap: true } }),
    withPlugin: {
      ssr: { target: 'webworker', noExternal: true, resolve: { conditions: ['worker', 'module'] } },
    },
  },
  HTTPS: {
    commands: BOTH,
    options: async () => ({ plugins: [(await import('@vitejs/plugin-basic-ssl')).default()] }),
  },
};
