import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** Compiles a fixture, and expects errors on just the lines that end in "// error". */
export function expectMarkedErrors(fixture) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram([fixture, 'glsl/modules.d.ts'], options);
  const source = program.getSourceFile(fixture);
  const lines = readFileSync(fixture, 'utf8').split(/\r?\n/);
  const refused = ts
    .getPreEmitDiagnostics(program, source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line);

  const marked = lines.filter((line) => line.endsWith('; // error'));
  expect(marked.length).toBeGreaterThan(0);
  expect([...new Set(refused)].map((line) => lines[line])).toEqual(marked);
}
