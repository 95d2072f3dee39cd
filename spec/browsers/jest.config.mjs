import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/spec/browsers/*.spec.ts'],
  testPathIgnorePatterns: [],
  globalSetup: '<rootDir>/spec/browsers/support/global-setup.mjs',
  // A software rasterizer takes every core, and the browsers share one touchscreen.
  maxWorkers: 1,
  testTimeout: 240_000,
};
