import { availableParallelism } from 'node:os';
import { PROJECT_DEFAULTS } from './spec/support/jest-defaults.mjs';

const BROWSER_SPECS = ['<rootDir>/spec/browser/', '\\.browser\\.spec\\.ts$'];
const INTEGRATION_SPECS = ['\\.integration\\.spec\\.ts$', '<rootDir>/spec/fixtures/'];
/** These have configurations of their own. */
const SLOW_SPECS = ['<rootDir>/spec/whole/', '<rootDir>/spec/browsers/'];

// Jest runs a project's setup only if one of its specs is to run, so a unit spec waits for no site, art or browser.
export default {
  projects: [
    {
      ...PROJECT_DEFAULTS,
      displayName: 'unit',
      testMatch: ['<rootDir>/spec/**/*.spec.ts'],
      testPathIgnorePatterns: [...BROWSER_SPECS, ...INTEGRATION_SPECS, ...SLOW_SPECS],
      globalSetup: '<rootDir>/spec/support/setup/unit.mjs',
    },
    {
      ...PROJECT_DEFAULTS,
      displayName: 'integration',
      testMatch: ['<rootDir>/spec/**/*.integration.spec.ts', '<rootDir>/{demos,spec/fixtures}/**/*.spec.ts'],
      globalSetup: '<rootDir>/spec/support/setup/integration.mjs',
    },
    {
      ...PROJECT_DEFAULTS,
      displayName: 'browser',
      testMatch: ['<rootDir>/spec/browser/**/*.spec.ts', '<rootDir>/spec/**/*.browser.spec.ts'],
      globalSetup: '<rootDir>/spec/support/setup/browser.mjs',
      globalTeardown: '<rootDir>/spec/support/setup/browser-teardown.mjs',
    },
  ],
  testSequencer: '<rootDir>/spec/support/sequencer.cjs',
  maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageProvider: 'v8',
  testTimeout: 60_000,
};
