import { expectMarkedErrors } from '../support/compile.js';

test('unrouted codes, unknown scenes and wrong data are compile errors, and nothing else is', () => {
  expectMarkedErrors('spec/engine/fixtures/typed-flow.ts');
});
