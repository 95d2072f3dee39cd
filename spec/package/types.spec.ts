import { readFileSync } from 'node:fs';
import { compile } from '../support/compiler.js';

const FIXTURES = {
  'an unknown action or key': 'spec/features/input/fixtures/typed-actions.ts',
  'an unrouted code, an unknown scene or wrong data': 'spec/engine/fixtures/typed-flow.ts',
  'a misspelt or mistyped property, item, quest, key, link or field': 'spec/kits/gameplay/fixtures/typed-gameplay.ts',
  'an attribute of the wrong name or kind': 'spec/render/fixtures/typed-attributes.ts',
  'an unknown type to pick, or a field that its hit lacks': 'spec/scene/fixtures/typed-picking.ts',
};

let errorsIn;

// One program for all, since reading lib/ is most of the work.
beforeAll(() => {
  errorsIn = compile(Object.values(FIXTURES));
}, 120_000);

test.each(Object.entries(FIXTURES))('%s is a compile error, and nothing else is', (_, fixture) => {
  const marked = readFileSync(fixture, 'utf8').match(/^.*; \/\/ error$/gm);
  expect([...new Set(errorsIn(fixture).map(({ line }) => line))]).toEqual(marked);
});
