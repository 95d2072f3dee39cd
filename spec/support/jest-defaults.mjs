import { fileURLToPath } from 'node:url';
import { ENTRY_POINTS, shortNameOf } from '../../scripts/entry-points.mjs';

// Specs run on one bundle of lib/, which loads far faster. Coverage and watching need its files.
const needsFiles = process.argv.some((flag) => /^--(coverage|watch|findRelatedTests|onlyChanged)/.test(flag));

const entryPointPaths = Object.entries(ENTRY_POINTS).map(([entryPoint, folder]) => [
  `^${entryPoint}$`,
  needsFiles ? `<rootDir>/lib/${folder}/index.ts` : `<rootDir>/.cache/spec/lib/${shortNameOf(entryPoint)}.cjs`,
]);

/** The options that every Jest project here shares. */
export const PROJECT_DEFAULTS = {
  rootDir: fileURLToPath(new URL('../..', import.meta.url)),
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.cache/(?!spec/)', '<rootDir>/spec/bench/'],
  testEnvironment: '<rootDir>/spec/support/environment.cjs',
  transform: { '(\\.(ts|glsl|m?js|wasm)|all\\.cjs)$': '<rootDir>/scripts/jest-transform.mjs' },
  // These are published only as ES modules, or are decoders that every build changes.
  transformIgnorePatterns: [
    '/node_modules/(?!@shaderfrog|github-slugger|color-|d3-|@mapbox|earcut|quickhull3d|meshoptimizer|.*(draco_decoder|basis_transcoder))',
  ],
  moduleNameMapper: {
    '^worker:(.*)$': '<rootDir>/lib/$1',
    '^quickhull3d$': '<rootDir>/node_modules/quickhull3d/dist/index.js',
    ...Object.fromEntries(entryPointPaths),
  },
  resolver: '<rootDir>/scripts/jest-resolver.cjs',
};
