import { compile } from '../support/compiler.js';
import { SAMPLES } from './samples.js';

const SUPPORT_FILES = ['spec/manual/cast.ts', 'spec/manual/surroundings.ts'];

// Every sample is a file in this folder. Its name starts with its page's, and so must the files that it imports.
const prefixOf = ({ page }) => page.replace(/\W/g, '-');
const fileOf = (sample) => `spec/manual/${prefixOf(sample)}-${sample.file ?? `${sample.place.split(':')[1]}.ts`}`;
const textOf = (sample) =>
  sample.isModule ? sample.code.replaceAll("from './", `from './${prefixOf(sample)}-`) : sample.module;

let errorsIn;

beforeAll(() => {
  errorsIn = compile(SUPPORT_FILES, Object.fromEntries(SAMPLES.map((sample) => [fileOf(sample), textOf(sample)])));
}, 120_000);

test('the manual has samples', () => expect(SAMPLES.length).toBeGreaterThan(90));

test.each(SUPPORT_FILES)('%s compiles', (file) => expect(errorsIn(file)).toEqual([]));

test.each(SAMPLES)('$place compiles', (sample) => expect(errorsIn(fileOf(sample))).toEqual([]));
