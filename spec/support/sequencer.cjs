const Sequencer = require('@jest/test-sequencer').default;

/** Browser specs are the long ones. They go first, so that no worker is left with one at the end. */
module.exports = class extends Sequencer {
  sort(tests) {
    const isShort = (test) => Number(test.context.config.displayName?.name !== 'browser');
    return super.sort(tests).sort((a, b) => isShort(a) - isShort(b));
  }
};
