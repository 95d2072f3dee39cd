import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

function namesIn(node, names = []) {
  if (ts.isIdentifier(node)) names.push(node.text);
  ts.forEachChild(node, (child) => void namesIn(child, names));
  return names;
}

/** twgl.js has a namespace named `programs`, which is also what it calls several local variables. */
const isNamespace = (statement) => /Object\.freeze\(\{\s*__proto__/.test(statement.getText());

/**
 * An ES module cut down to what `exports` need. twgl.js fills its tables as it loads, so a bundler must keep them all,
 * and all that they mention: a fifth of a small game. Here a statement that fills a table goes with that table.
 */
function trimModule(text, exports) {
  const source = ts.createSourceFile('module.js', text, ts.ScriptTarget.Latest, true);
  const statements = source.statements.filter(
    (statement) => !ts.isExportDeclaration(statement) && !isNamespace(statement),
  );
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

/** A file with each pattern replaced. One that is no longer there, after an upgrade, fails the build. */
function rewrite(file, cuts) {
  return cuts.reduce(
    (text, [pattern, replacement]) => {
      if (!pattern.test(text)) throw new Error(`${file} no longer has ${pattern}.`);
      return text.replace(pattern, replacement);
    },
    readFileSync(file, 'utf8'),
  );
}

/** What lib/gpu/webgl-program.ts never asks for: script tags, callbacks, transform feedback and numbered listings. */
const TWGL_CUTS = [
  [
    /const elem = getElementById\(shader\);[^]*?(?=shader = gl.createShader)/,
    'const type = gl[defaultShaderType[ndx]];',
  ],
  [/prepShaderSource\(src\)\.shaderSource/, 'shaders[ndx]'],
  [/getProgramOptions\(programOptions\);(?=\s+for \(let ndx)/, 'programOptions;'],
  [/\{\s+let varyings = transformFeedbackVaryings;[^]*?(?=gl\.linkProgram)/, ''],
  [
    /const \{\s+attribLocations,\s+transformFeedbackVaryings,\s+transformFeedbackMode,\s+\}/,
    'const { attribLocations }',
  ],
  [/if \(programOptions\.callback\) \{\s+waitForAllPrograms[^]*?return undefined;\s+\}/, ''],
  [/const \{lineOffset, shaderSource\} = prepShaderSource\(gl.getShaderSource\(shader\)\);/, ''],
  [/\$\{addLineNumbersWithError\(shaderSource, lastError, lineOffset\)\}/, ''],
  [/glEnumToString\(gl, shaderType\)/, 'defaultShaderType[Number(shaderType === gl.FRAGMENT_SHADER)]'],
];

/** The table of named colours as two texts: the names, and three bytes for each. */
function packColors(table) {
  const bytes = Buffer.from(Object.values(table).flat()).toString('base64');
  return `export default Object.fromEntries('${Object.keys(table).join()}'.split(',').map((name, i) =>
    [name, [0, 1, 2].map((channel) => atob('${bytes}').charCodeAt(3 * i + channel))]));`;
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
    build.onLoad({ filter: /color-name.index\.js$/ }, async ({ path }) => ({
      contents: packColors((await import(pathToFileURL(path).href)).default),
    }));
    build.onLoad({ filter: /twgl-full\.module\.js$/ }, ({ path }) => ({
      contents: trimModule(rewrite(path, TWGL_CUTS), ['createPrograms']),
    }));
  },
};
