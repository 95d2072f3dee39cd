import { PROJECT_DEFAULTS } from '../support/jest-defaults.mjs';

export default {
  ...PROJECT_DEFAULTS,
  testMatch: ['<rootDir>/spec/whole/*.spec.ts'],
  globalSetup: '<rootDir>/spec/support/setup/browser.mjs',
  globalTeardown: '<rootDir>/spec/support/setup/browser-teardown.mjs',
  maxWorkers: 1,
  testTimeout: 60_000,
};
