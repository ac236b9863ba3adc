// Each version that the peer ranges claim is in some app, and so is the oldest of each range.
const react = (version) => ({ react: version, 'react-dom': version });
const reactTypes = (version) => ({ '@types/react': version, '@types/react-dom': version });
const router5 = (version) => ({
  'react-router': version,
  'react-router-dom': version,
  'react-router-config': version,
});
const ROUTER_5_TYPES = {
  '@types/react-router': '5',
  '@types/react-router-dom': '5',
  '@types/react-router-config': '5',
};
const MODERN_RESOLUTIONS = ['node16 (ESM)', 'node16 (CommonJS)', 'bundler'];
const CURRENT = { ...react('19'), 'react-redux': '9', redux: '5', 'react-router': '7' };
const OLD = { ...react('16.14'), 'react-redux': '7', redux: '4', ...router5('5') };

const onRouter5 = { entry: 'router-5', router: 'react-router-dom' };

const onVite = (vite) => ({
  ...CURRENT,
  '@reduxjs/toolkit': '2',
  vite: String(vite),
  '@vitejs/plugin-react': vite === 7 ? '5' : '6',
});

/** Outside a full run, one with `isSample` takes only the first configs. */
const viteMatrix = (vite, manager, isSample) => ({
  name: `Vite ${vite} configs with ${manager}`,
  type: 'module',
  isByPnpm: manager === 'pnpm',
  matrix: { vite, isSample },
  dependencies: {
    ...onVite(vite),
    '@vitejs/plugin-legacy': String(vite),
    '@vitejs/plugin-basic-ssl': '2',
    lightningcss: '1',
    terser: '5',
  },
});

/** The slowest come first. `router` is the package that the app imports its router from.
 * `olderTypes` are each a TypeScript version, a resolution and any more compiler options.
 * An app with `guidePackages` is built by following the manual, with those in place of the packages that it names. */
export const APPS = [
  viteMatrix(7, 'pnpm'),
  viteMatrix(8, 'npm'),
  viteMatrix(7, 'npm', true),
  viteMatrix(8, 'pnpm', true),
  {
    name: 'Vite under Vitest and Storybook',
    type: 'module',
    hasOtherTools: true,
    dependencies: { ...onVite(8), vitest: '4', jsdom: '26', storybook: '10', '@storybook/react-vite': '10' },
  },
  { name: 'starter from git', isStarter: true, isFromGit: true },
  { name: 'starter from the tarball', isStarter: true },
  { name: 'From a git URL', entry: 'main', isFromGit: true, dependencies: CURRENT, nodes: [20] },
  { name: 'Getting started', guidePackages: {} },
  {
    name: 'Getting started on Vite 7',
    guidePackages: { vite: 'vite@7', '@vitejs/plugin-react': '@vitejs/plugin-react@5' },
  },
  {
    name: 'Create React App 3, Immutable 3',
    ...onRouter5,
    dependencies: { ...OLD, 'react-scripts': '3', immutable: '3' },
    nodes: [],
  },
  { name: 'Yarn 1 on Node 16', ...onRouter5, isByYarn: true, dependencies: OLD, nodes: [] },
  {
    name: 'React 16.14, react-redux 7, redux 4, Router 5, webpack 4',
    ...onRouter5,
    dependencies: {
      ...OLD,
      ...reactTypes('16'),
      ...ROUTER_5_TYPES,
      webpack: '4',
    },
    nodes: [20, 24],
    types: [...MODERN_RESOLUTIONS, 'node10'],
    olderTypes: [
      ['4.5', 'node'],
      ['4.9', 'node'],
      ['4.9', 'node16 (ESM)'],
      ['5.0', 'node'],
      ['5.0', 'bundler'],
      ['5.4', 'node'],
    ],
  },
  {
    name: 'React 19, react-redux 9, Router 7',
    entry: 'main',
    dependencies: { ...CURRENT, ...reactTypes('19') },
    nodes: [18, 20, 24],
    types: MODERN_RESOLUTIONS,
    // As the manual says. Without it, 5.4 refuses Redux Toolkit's declarations and our overload of matchRoutes.
    olderTypes: [['5.4', 'bundler', { skipLibCheck: true }]],
  },
  {
    name: 'React 19, react-redux 9, Router 8',
    entry: 'main',
    dependencies: { ...CURRENT, 'react-router': '8', ...reactTypes('19') },
    nodes: [20, 24],
    // Version 8 is ESM only, and under node16 CommonJS cannot import that.
    types: ['node16 (ESM)', 'bundler'],
  },
  {
    name: 'React 18, react-redux 8, redux 4, react-router-dom 7',
    entry: 'main',
    router: 'react-router-dom',
    dependencies: {
      ...react('18'),
      'react-redux': '8',
      redux: '4',
      'react-router-dom': '7',
      ...reactTypes('18'),
    },
    nodes: [20, 24],
    types: ['bundler'],
  },
  {
    name: 'React 18, react-redux 8, redux 4, Router 5',
    ...onRouter5,
    dependencies: {
      ...react('18'),
      'react-redux': '8',
      redux: '4',
      ...router5('5'),
      ...reactTypes('18'),
      ...ROUTER_5_TYPES,
    },
    nodes: [20, 24],
    types: ['bundler'],
  },
  {
    name: 'React 17, react-redux 7, redux 4, Router 5',
    ...onRouter5,
    dependencies: { ...react('17'), 'react-redux': '7', redux: '4', ...router5('5') },
    nodes: [20],
  },
  {
    name: 'React 19, react-redux 9, redux 5, Router 5',
    ...onRouter5,
    dependencies: { ...CURRENT, ...router5('5') },
    nodes: [24],
  },
  {
    name: 'Oldest peers of the main entry',
    entry: 'main',
    dependencies: { ...react('18.0.0'), 'react-redux': '8.0.0', redux: '4', 'react-router': '7.0.0' },
    nodes: [20],
  },
  {
    name: 'Oldest peers of the version 5 entry',
    ...onRouter5,
    dependencies: { ...react('16.14.0'), 'react-redux': '7.2.0', redux: '4.0.0', ...router5('5.1.0') },
    nodes: [20],
  },
];
