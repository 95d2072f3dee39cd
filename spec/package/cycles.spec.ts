import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describeFolders, importGraphOf, readFolders } from '../../scripts/folders.mjs';

const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*? from '(\.[^']+)\.js'/gm;

/** The first chain of imports that leads back to where it began. */
function findCycle(imports) {
  const cleared = new Set();
  const visit = (file, chain) => {
    if (chain.includes(file)) return [...chain.slice(chain.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    cleared.add(file);
    return (imports[file] ?? []).reduce((found, next) => found ?? visit(next, [...chain, file]), undefined);
  };
  return Object.keys(imports).reduce((found, file) => found ?? visit(file, []), undefined);
}

test('no file of lib/ imports itself, directly or indirectly', () => {
  const names = readdirSync('lib', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const importsOf = (name) =>
    [...readFileSync(`lib/${name}`, 'utf8').matchAll(VALUE_IMPORT)].map(([, to]) => path.join(name, `../${to}.ts`));
  const imports = Object.fromEntries(names.map((name) => [name, importsOf(name)]));
  expect(findCycle(imports)).toBeUndefined();
  expect(findCycle({ ...imports, [path.join('core', 'errors.ts')]: ['index.ts'] })).toContain('index.ts');
});

test('no folder may import itself, directly or indirectly', () => {
  const imports = Object.fromEntries(importGraphOf(readFolders()));
  expect(findCycle(imports)).toBeUndefined();
  expect(findCycle({ ...imports, core: ['persistence/replay'] })).toContain('core');
});

test("the architecture page's diagram and table are those of the folders: see scripts/folder-diagram.mjs", () => {
  const withoutPadding = (markdown) => markdown.replace(/ +/g, ' ').replace(/-{2,}(?= )/g, '-');
  expect(withoutPadding(readFileSync('docs/architecture.md', 'utf8'))).toContain(withoutPadding(describeFolders()));
});
