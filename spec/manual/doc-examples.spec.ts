// The examples in doc comments leave their variables undeclared. Everything else in them must compile.
import { readdirSync, readFileSync } from 'node:fs';
import { compile } from '../support/compiler.js';
import { moduleOf } from './samples.js';

/** An undeclared variable or field starts with a lowercase letter, and makes the values that come from it `any`. */
const UNDECLARED =
  /^(Cannot find name '[a-z]|No value exists in scope|Property '\w+' does not exist on type '(Host|this)|.* implicitly has (an )?'any)/;

const EXAMPLES = readdirSync('lib', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => {
    const text = readFileSync(`lib/${name}`, 'utf8');
    return Array.from(text.matchAll(/@example\s+\* ```ts\r?\n([^]*?)^ *\* ```/gm), ({ 1: lines, index }) => ({
      place: `lib/${name}:${text.slice(0, index).split('\n').length}`,
      code: lines.replace(/^ *\* ?/gm, ''),
    }));
  });

const fileOf = ({ place }) => `spec/manual/${place.replace(/\W/g, '-')}.ts`;
let errorsIn;

beforeAll(() => {
  const modules = EXAMPLES.map((example) => [fileOf(example), moduleOf(example.code, { hasSurroundings: false })]);
  errorsIn = compile([], Object.fromEntries(modules));
}, 120_000);

test('the doc comments have examples', () => expect(EXAMPLES.length).toBeGreaterThan(150));

test.each(EXAMPLES)('$place compiles', (example) => {
  expect(errorsIn(fileOf(example)).filter(({ message }) => !UNDECLARED.test(message))).toEqual([]);
});
