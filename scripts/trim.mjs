import { readFileSync } from 'node:fs';
import ts from 'typescript';

function namesIn(node, names = []) {
  if (ts.isIdentifier(node)) names.push(node.text);
  ts.forEachChild(node, (child) => void namesIn(child, names));
  return names;
}

/**
 * An ES module cut down to what `exports` need. twgl.js fills its tables as it loads, so a bundler must keep them all,
 * and all that they mention: a fifth of a small game. Here a statement that fills a table goes with that table.
 */
export function trimModule(file, exports) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
  const statements = source.statements.filter((statement) => !ts.isExportDeclaration(statement));
  const declaredBy = (statement) => (statement.declarationList?.declarations[0] ?? statement).name?.text;
  const declared = new Set(statements.flatMap((statement) => declaredBy(statement) ?? []));
  const subjects = statements.map((each) => declaredBy(each) ?? namesIn(each).find((name) => declared.has(name)));

  const needed = new Set(exports);
  for (const name of needed) {
    statements.forEach((each, i) => subjects[i] === name && namesIn(each).forEach((used) => needed.add(used)));
  }
  const kept = statements.filter((_, i) => needed.has(subjects[i])).map((statement) => statement.getText());
  return [...kept, `export { ${exports.join(', ')} };`].join('\n');
}

/** An import of anything that is not listed here fails the build. */
export const trimPlugin = {
  name: 'trim',
  setup(build) {
    // quickhull3d logs through `debug`, which reads the environment and local storage as it loads. Two fifths of
    // the rest is for points that are all in one plane, which are refused before it sees them.
    build.onLoad({ filter: /quickhull3d.dist.\w+\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace(/import .*'debug';/, '')
        .replace(/import (\w+) from '(monotone|gl-(vec4|mat4|quat)).*/g, 'let $1;')
        .replace(/const debug = .*/, '')
        .replaceAll('debug.enabled', 'false')
        .replace(/\bdebug\(/g, 'false && void ('),
    }));
    build.onLoad({ filter: /twgl-full\.module\.js$/ }, ({ path }) => ({
      contents: trimModule(path, ['createProgram']),
    }));
  },
};
