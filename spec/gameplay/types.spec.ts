import { expectMarkedErrors } from '../support/compile.js';

test('a misspelt or mistyped property, item, quest, key, link or field does not compile', () => {
  expectMarkedErrors('spec/gameplay/fixtures/typed-gameplay.ts');
});
