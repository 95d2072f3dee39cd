export default {
  testMatch: ['<rootDir>/{spec,demos}/**/*.spec.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/spec/bench/'],
  globalSetup: '<rootDir>/spec/support/global-setup.mjs',
  globalTeardown: '<rootDir>/spec/support/global-teardown.mjs',
  transform: { '\\.(ts|glsl|m?js|wasm)$': '<rootDir>/scripts/jest-transform.mjs' },
  // These are published only as ES modules, or are decoders that every build changes.
  transformIgnorePatterns: [
    '/node_modules/(?!color-|d3-|@mapbox|earcut|quickhull3d|meshoptimizer|.*(draco_decoder|basis_transcoder))',
  ],
  moduleNameMapper: {
    '^worker:(.*)$': '<rootDir>/lib/$1',
    '^quickhull3d$': '<rootDir>/node_modules/quickhull3d/dist/index.js',
    '^proscenium$': '<rootDir>/lib/index.ts',
    '^proscenium/(testing|media|graphs)$': '<rootDir>/lib/$1/index.ts',
  },
  resolver: '<rootDir>/scripts/jest-resolver.cjs',
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageProvider: 'v8',
  testTimeout: 60_000,
};
