import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

const shared = {
  transform: { '\\.tsx?$': ['ts-jest', { tsconfig: '<rootDir>/__tests__/tsconfig.json' }] },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench', '/\\.cache/'],
} satisfies Config;

const source = { '^redux-ahead$': '<rootDir>/src/index.ts', '^redux-ahead/(.*)$': '<rootDir>/src/$1.ts' };

const inJsdom = {
  testEnvironment: '<rootDir>/__tests__/support/environment.cjs',
  setupFilesAfterEnv: ['<rootDir>/__tests__/support/quietConsole.ts'],
};

/** It ships only as ES modules, as do its dependencies. */
const router8 = {
  transform: { ...shared.transform, '\\.m?js$': '<rootDir>/__tests__/support/toCommonJs.cjs' },
  transformIgnorePatterns: [
    '/node_modules/(?!react-router-8|cookie-es|@remix-run/route-pattern)',
    '/support/.*cjs$',
    '<rootDir>/(dist|scripts)/',
  ],
};
const toRouter8 = { '^react-router$': '<rootDir>/node_modules/react-router-8/dist/development/index.js' };

/** The routers that the handler's suites run on, besides the default one of version 7. support/routing.ts reads this. */
const ROUTINGS = [
  { name: 'data-7', version: 7, isData: true, isSampled: true },
  {
    name: 'data-8-middleware',
    version: 8,
    isData: true,
    hasMiddleware: true,
    basename: '/shop',
    isSampled: true,
  },
  { name: 'data-7-middleware', version: 7, isData: true, hasMiddleware: true, basename: '/shop' },
  { name: 'data-8', version: 8, isData: true },
  { name: 'default-8', version: 8, basename: '/shop' },
];

const SERVER_SUITES = [
  'server/*',
  'forms/{post,refusals}',
  'engine/serving/sharedCache',
  'engine/run/optional',
];
const BROWSER_SUITES = ['streaming', 'forms', 'head'];
const VITE_SUITES = ['deploy', 'viteBuild', 'viteDevelopment', 'viteServerCode'];

const testsOf = (suites: string[], folder = ''): string[] =>
  suites.map((suite) => `<rootDir>/__tests__/${folder}${suite}.test.ts?(x)`);

/** Outside a full run, Chromium takes only the sampled routers, and Vite only the one of those with everything. */
function projectsOn({
  name,
  isSampled,
  ...routing
}: (typeof ROUTINGS)[number]): NonNullable<Config['projects']> {
  const isFull = !!process.env.FULL_RUN;
  const common = { ...shared, ...(routing.version === 8 && router8), globals: { ROUTING: routing } };
  const mapped = routing.version === 8 ? toRouter8 : {};
  const onServer = {
    ...common,
    ...inJsdom,
    displayName: name,
    testMatch: testsOf(SERVER_SUITES),
    moduleNameMapper: {
      '^redux-ahead/server$': '<rootDir>/__tests__/support/routedServer.ts',
      ...source,
      ...mapped,
    },
  };
  const inBrowser = {
    ...common,
    displayName: `browser-${name}`,
    testMatch: testsOf(
      [
        ...BROWSER_SUITES,
        ...(routing.isData ? ['routerOption'] : []),
        ...(isFull || routing.hasMiddleware ? VITE_SUITES : []),
      ],
      'browser/',
    ),
    testEnvironment: 'node',
    moduleNameMapper: mapped,
  };
  return isFull || isSampled ? [onServer, inBrowser] : [onServer];
}

const config: Config = {
  testTimeout: 30_000,
  // Jest would leave one core idle, which on two cores is half of them.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  // Suites that share a process slow down as its heap grows.
  workerIdleMemoryLimit: '1GB',
  projects: [
    {
      ...shared,
      displayName: 'library',
      testMatch: ['<rootDir>/__tests__/**/*.test.ts?(x)'],
      testPathIgnorePatterns: ['/node_modules/', '/__tests__/(browser|router-5)/'],
      ...inJsdom,
      moduleNameMapper: source,
    },
    {
      ...shared,
      displayName: 'router-8',
      testMatch: ['<rootDir>/__tests__/{router,oracle}/*.test.ts?(x)'],
      ...inJsdom,
      ...router8,
      moduleNameMapper: { ...source, ...toRouter8 },
    },
    {
      ...shared,
      displayName: 'router-5',
      testMatch: ['<rootDir>/__tests__/router-5/**/*.test.ts?(x)'],
      ...inJsdom,
      moduleNameMapper: {
        ...source,
        // The shared test kit imports the main entry, which needs a later router.
        '^redux-ahead$': '<rootDir>/src/react-router-5.ts',
        '^immutable$': '<rootDir>/node_modules/immutable',
        // For src/ and for the packages that npm hoists to the root, where the current versions are.
        '^(react|react-dom|react-redux|react-router)(/.*)?$':
          '<rootDir>/__tests__/router-5/node_modules/$1$2',
      },
    },
    {
      ...shared,
      displayName: 'browser',
      testMatch: ['<rootDir>/__tests__/browser/**/*.test.ts?(x)'],
      testPathIgnorePatterns: ['/node_modules/', 'routerOption'],
      testEnvironment: 'node',
    },
    ...ROUTINGS.flatMap(projectsOn),
  ],
};

export default config;
