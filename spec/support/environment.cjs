const { AsyncLocalStorage } = require('node:async_hooks');
const { TestEnvironment } = require('jest-environment-node');

// Jest makes one of these for each spec file. Left on, each slows every later promise of its worker.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...given) {
  storages.add(this);
  return run.apply(this, given);
};

module.exports = class extends TestEnvironment {
  async setup() {
    // From outside the sandbox, so that a worker loads it once.
    this.global.loadPlaywright = () => require('playwright-core');
    this.global.loadPuppeteer = () => require('puppeteer-core');
  }

  async teardown() {
    for (const storage of storages) storage.disable();
    storages.clear();
    await super.teardown();
  }
};
