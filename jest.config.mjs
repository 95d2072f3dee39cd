import { availableParallelism } from 'node:os';

// Specs run on one bundle of lib/, which loads far faster. Coverage and watching need its files.
const needsFiles = process.argv.some((flag) => /^--(coverage|watch|findRelatedTests|onlyChanged)/.test(flag));
const BUNDLE = '<rootDir>/.cache/spec/lib';

export default {
  testMatch: ['<rootDir>/{spec,demos}/**/*.spec.ts'],
  testPathIgnorePatterns: ['<rootDir>/spec/whole/', '<rootDir>/spec/browsers/'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/spec/bench/'],
  globalSetup: '<rootDir>/spec/support/global-setup.mjs',
  globalTeardown: '<rootDir>/spec/support/global-teardown.mjs',
  testEnvironment: '<rootDir>/spec/support/environment.cjs',
  testSequencer: '<rootDir>/spec/support/sequencer.cjs',
  maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  transform: { '(\\.(ts|glsl|m?js|wasm)|all\\.cjs)$': '<rootDir>/scripts/jest-transform.mjs' },
  // These are published only as ES modules, or are decoders that every build changes.
  transformIgnorePatterns: [
    '/node_modules/(?!@shaderfrog|color-|d3-|@mapbox|earcut|quickhull3d|meshoptimizer|.*(draco_decoder|basis_transcoder))',
  ],
  moduleNameMapper: {
    '^worker:(.*)$': '<rootDir>/lib/$1',
    '^quickhull3d$': '<rootDir>/node_modules/quickhull3d/dist/index.js',
    '^proscenium$': needsFiles ? '<rootDir>/lib/index.ts' : `${BUNDLE}/index.cjs`,
    '^proscenium/(testing|media|graphs)$': needsFiles ? '<rootDir>/lib/$1/index.ts' : `${BUNDLE}/$1.cjs`,
  },
  resolver: '<rootDir>/scripts/jest-resolver.cjs',
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageProvider: 'v8',
  testTimeout: 60_000,
};
