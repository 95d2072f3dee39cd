// A program written against a release keeps working, and what it stored still opens.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS, shortNameOf } from '../../scripts/entry-points.mjs';
import { folderOf } from '../support/files.js';
import { copyOfCheckout, MINUTES, run, tool } from './shell.js';

/** The commit of each release. */
const RELEASES = ['232adc0'];

const git = (...parameters) => execFileSync('git', parameters, { maxBuffer: 2 ** 28 });
const filesAt = (commit, ...folders) =>
  String(git('ls-tree', '-r', '--name-only', commit, ...folders))
    .trim()
    .split('\n');

let built;
beforeAll(() => {
  built = copyOfCheckout({ withTools: true });
  run(built, 'node', 'esbuild.mjs', 'package');
}, 5 * MINUTES);

/** The name of each export in an API report, and `Class.member` for each member that it lists. */
function namesIn(report) {
  const source = ts.createSourceFile('report.ts', /```ts\n([^]*)```/.exec(report)[1], ts.ScriptTarget.Latest, true);
  return source.statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) return statement.exportClause.elements.map(({ name }) => name.text);
    if (!statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
    const { name, members = [] } = statement.declarationList?.declarations[0] ?? statement;
    return [name.text, ...members.flatMap((member) => (member.name?.text ? `${name.text}.${member.name.text}` : []))];
  });
}

/** Returns a test of whether an entry point of the built package has a name in the form that `namesIn` gives. */
function declarationsOf(entryPoint) {
  const file = path.join(built, 'dist/esm', ENTRY_POINTS[entryPoint], 'index.d.ts');
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return (qualifiedName) => {
    const [name, member] = qualifiedName.split('.');
    const exported = exports.find((symbol) => symbol.name === name);
    if (!exported || !member) return exported !== undefined;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
    return types.some((type) => type.getProperty(member));
  };
}

describe.each(RELEASES)('release %s', (commit) => {
  const reports = filesAt(commit, 'docs/api');
  const entryPoints = Object.keys(ENTRY_POINTS).filter((each) =>
    reports.includes(`docs/api/${shortNameOf(each)}.api.md`),
  );

  test('each of its entry points still exists', () => {
    expect(entryPoints).toHaveLength(reports.length);
  });

  test.each(entryPoints)('every name and member in its report of %s is still declared', (entryPoint) => {
    const names = namesIn(String(git('show', `${commit}:docs/api/${shortNameOf(entryPoint)}.api.md`)));
    const isDeclared = declarationsOf(entryPoint);
    const absent = ['NoSuchExport', `${names[0]}.noSuchMember`];
    expect(names.length).toBeGreaterThan(50);
    expect([...names, ...absent].filter((name) => !isDeclared(name))).toEqual(absent);
  });

  test(
    'its demos and its starter game compile against the built package',
    () => {
      const project = folderOf({ 'package.json': { type: 'module' } });
      for (const file of filesAt(commit, 'demos', 'starter/src', 'glsl/modules.d.ts').filter((name) =>
        name.endsWith('.ts'),
      )) {
        mkdirSync(path.join(project, path.dirname(file)), { recursive: true });
        writeFileSync(path.join(project, file), git('show', `${commit}:${file}`));
      }
      mkdirSync(path.join(project, 'node_modules'));
      symlinkSync(built, path.join(project, 'node_modules/proscenium'), 'junction');
      symlinkSync(tool('@types'), path.join(project, 'node_modules/@types'), 'junction');
      const config = JSON.parse(git('show', `${commit}:tsconfig.json`));
      delete config.compilerOptions.paths;
      writeFileSync(path.join(project, 'tsconfig.json'), JSON.stringify(config));

      const compiled = run(project, 'node', tool('typescript/bin/tsc'), '--listFiles');
      expect(compiled).toMatch(/demos\/lighthouse\/page\.ts/);
      expect(compiled).toMatch(/dist\/esm\/index\.d\.ts/);
    },
    3 * MINUTES,
  );

  test('its fixtures are unchanged, and so is the spec that opens them', () => {
    const fixtures = filesAt(commit, 'spec/fixtures');
    const isUnchanged = (file) => existsSync(file) && readFileSync(file).equals(git('show', `${commit}:${file}`));
    expect(fixtures).toContain('spec/fixtures/fixtures.spec.ts');
    expect(fixtures.filter((file) => !isUnchanged(file))).toEqual([]);
  });
});
