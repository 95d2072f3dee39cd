import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { SAMPLES } from '../manual/samples.js';

const FIXTURES = {
  'an unknown action or key': 'spec/features/input/fixtures/typed-actions.ts',
  'an unrouted code, an unknown scene or wrong data': 'spec/engine/fixtures/typed-flow.ts',
  'a misspelt or mistyped property, item, quest, key, link or field': 'spec/kits/gameplay/fixtures/typed-gameplay.ts',
  'an attribute of the wrong name or kind': 'spec/render/fixtures/typed-attributes.ts',
};

const nameOf = ({ place }) => `spec/manual/${place.replace(/\W/g, '-')}.ts`;
let program;

// One program for all, since reading lib/ is most of the work.
beforeAll(() => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const modules = new Map(SAMPLES.map((sample) => [path.resolve(nameOf(sample)), sample.module]));
  const host = Object.assign(ts.createCompilerHost(options), {
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    readFile: (file) => modules.get(path.resolve(file)) ?? ts.sys.readFile(file),
  });
  program = ts.createProgram([...Object.values(FIXTURES), ...SAMPLES.map(nameOf), 'glsl/modules.d.ts'], options, host);
}, 120_000);

function errorsIn(file) {
  const source = program.getSourceFile(file);
  const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  return errors.map(({ start, messageText }) => ({
    line: source.text.split(/\r?\n/)[source.getLineAndCharacterOfPosition(start).line],
    message: ts.flattenDiagnosticMessageText(messageText, ' '),
  }));
}

test.each(Object.entries(FIXTURES))('%s is a compile error, and nothing else is', (_, fixture) => {
  const marked = readFileSync(fixture, 'utf8').match(/^.*; \/\/ error$/gm);
  expect([...new Set(errorsIn(fixture).map(({ line }) => line))]).toEqual(marked);
});

test("the manual's samples compile", () => {
  const files = [...SAMPLES.map(nameOf), 'spec/manual/cast.ts', 'spec/manual/surroundings.ts'];
  expect(files.flatMap((file) => errorsIn(file).map((error) => ({ file, ...error })))).toEqual([]);
});
