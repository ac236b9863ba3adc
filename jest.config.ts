import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

const shared = {
  transform: { '\\.tsx?$': ['ts-jest', { tsconfig: '<rootDir>/__tests__/tsconfig.json' }] },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench', '/\\.cache/'],
} satisfies Config;

const source = { '^redux-ahead$': '<rootDir>/src/index.ts', '^redux-ahead/(.*)$': '<rootDir>/src/$1.ts' };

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
      testEnvironment: '<rootDir>/__tests__/support/environment.cjs',
      setupFilesAfterEnv: ['<rootDir>/__tests__/support/quietConsole.ts'],
      moduleNameMapper: source,
    },
    {
      ...shared,
      displayName: 'router-8',
      testMatch: ['<rootDir>/__tests__/{router,oracle}/*.test.ts?(x)'],
      testEnvironment: '<rootDir>/__tests__/support/environment.cjs',
      setupFilesAfterEnv: ['<rootDir>/__tests__/support/quietConsole.ts'],
      // It ships only as ES modules, as do its dependencies.
      transform: { ...shared.transform, '\\.m?js$': '<rootDir>/__tests__/support/toCommonJs.cjs' },
      transformIgnorePatterns: [
        '/node_modules/(?!react-router-8|cookie-es|@remix-run/route-pattern)',
        '/support/.*cjs$',
      ],
      moduleNameMapper: {
        ...source,
        '^react-router$': '<rootDir>/node_modules/react-router-8/dist/development/index.js',
      },
    },
    {
      ...shared,
      displayName: 'router-5',
      testMatch: ['<rootDir>/__tests__/router-5/**/*.test.ts?(x)'],
      testEnvironment: '<rootDir>/__tests__/support/environment.cjs',
      setupFilesAfterEnv: ['<rootDir>/__tests__/support/quietConsole.ts'],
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
      testEnvironment: 'node',
    },
  ],
};

export default config;
