import { PROJECT_DEFAULTS } from '../support/jest-defaults.mjs';

export default {
  ...PROJECT_DEFAULTS,
  testMatch: ['<rootDir>/spec/browsers/*.spec.ts'],
  globalSetup: '<rootDir>/spec/browsers/support/global-setup.mjs',
  globalTeardown: '<rootDir>/spec/support/setup/browser-teardown.mjs',
  // A software rasterizer takes every core, and the browsers share one touchscreen.
  maxWorkers: 1,
  testTimeout: 240_000,
};
