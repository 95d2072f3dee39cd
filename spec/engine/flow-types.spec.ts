import { readFileSync } from 'node:fs';
import ts from 'typescript';

const FIXTURE = 'spec/engine/fixtures/typed-flow.ts';

test('unrouted codes, unknown scenes and wrong data are compile errors, and nothing else is', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram([FIXTURE, 'glsl/modules.d.ts'], options);
  const source = program.getSourceFile(FIXTURE);
  const lines = readFileSync(FIXTURE, 'utf8').split(/\r?\n/);
  const refused = ts
    .getPreEmitDiagnostics(program, source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line);

  const marked = lines.filter((line) => line.endsWith('; // error'));
  expect(marked.length).toBeGreaterThan(0);
  expect([...new Set(refused)].map((line) => lines[line])).toEqual(marked);
});
