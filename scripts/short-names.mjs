import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { transform } from 'esbuild';
import ts from 'typescript';
import { readShader } from './glsl.mjs';
import { workerModule } from './worker.mjs';

/** The files of the core that declare nothing that a user can reach. */
const PRIVATE =
  /\blib\/(transforms\/|render\/(?!quality|define-renderer)|base\/(lifetime|counted-map|crew|deferred)|input\/input-state|engine\/(runtime|layer|director|hook-list|game-loop|compositor|curtain-rail|usher|stage-manager))/;
/** Whatever these name may be a field of a file. */
const DATA = /\blib\/(formats|cli)\//;
const LETTERS = [...'etsinorhlcudfpmvkjqETSAIRNOLCDHMPUFGBVWKJQXYZ'];
const SHORT = ['', ...LETTERS].flatMap((first) => LETTERS.map((last) => first + last));
/** The names that the engine's shaders keep to themselves. The two types are left for the messages of a user's compiler. */
const SHADER_NAME = /\b(?!Surface_|Vertex_)[A-Za-z]\w*_\b/g;

const textOf = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .sort()
    .map((file) => readFileSync(path.join(folder, file), 'utf8'))
    .join('\n');

export function libProgram(more = {}) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent({ ...config, include: ['lib', 'glsl'] }, ts.sys, '.');
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
  return ts.createProgram(fileNames, { ...options, ...more }, host);
}

/**
 * Short names for the members that only those files declare, as esbuild's options. A game's own minifier has to leave
 * every property as it is, and these would be a fortieth of a small game. A name keeps its spelling if anything else
 * in `program` declares it too, the DOM and the dependencies included, or if it is also a string, a shader's uniform
 * or the key of a plain record.
 */
function shortNames(program) {
  const checker = program.getTypeChecker();
  const uniforms = textOf('glsl', '.glsl').match(/uniform .*;/g);
  const [own, kept, uses, accesses] = [new Set(), new Set(uniforms.join().match(/\w+/g)), new Map(), []];
  for (const file of program.getSourceFiles()) {
    const isForeign = file.fileName.includes('node_modules');
    if (file.fileName.includes('/@types/node/')) continue;
    const declared = !isForeign && PRIVATE.test(file.fileName) ? own : kept;
    const visit = (node) => {
      if (ts.isClassElement(node) || ts.isTypeElement(node)) declared.add(node.name?.text);
      if (!isForeign && ts.isStringLiteralLike(node)) kept.add(node.text);
      if (DATA.test(file.fileName) && (ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node)))
        kept.add(node.name?.text);
      if (!isForeign && ts.isPropertyAccessExpression(node)) accesses.push(node);
      if (declared === own && ts.isIdentifier(node)) uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
      ts.forEachChild(node, visit);
    };
    visit(file);
  }
  // Asking for a type is slow, so only the names that are still in question are asked about.
  for (const { name, expression } of accesses) {
    const isInQuestion = name.text.length < 3 || (own.has(name.text) && !kept.has(name.text));
    if (isInQuestion && checker.getTypeAtLocation(expression).getNonNullableType().getStringIndexType())
      kept.add(name.text);
  }
  const names = [...own].filter((name) => /^[a-z]\w{2,}$/.test(name ?? '') && !kept.has(name));
  names.sort((a, b) => uses.get(b) - uses.get(a));
  const free = SHORT.filter((name) => !own.has(name) && (name.length < 2 || !kept.has(name)));
  return {
    mangleProps: new RegExp(`^(${names.join('|')})$`),
    mangleCache: Object.fromEntries(names.map((name, i) => [name, free[i]])),
  };
}

/** Short names for those of the shaders' own that no TypeScript writes, with the shortest for the core's. */
function shortShaderNames() {
  const written = new Set(textOf('lib', '.ts').match(SHADER_NAME));
  const core = readdirSync('glsl').filter((file) => file.endsWith('.glsl'));
  const text = core.sort().map((file) => readFileSync(path.join('glsl', file), 'utf8')) + textOf('glsl', '.glsl');
  const names = [...new Set(text.match(SHADER_NAME))].filter((name) => !written.has(name));
  return new Map(names.map((name, i) => [name, `${SHORT[i]}_`]));
}

/** WebGL's constants as numbers, from TypeScript's own list of them. */
function inlineGlConstants(source, typings) {
  const valueOf = (name) => new RegExp(`readonly ${name}: (0x\\w+);`).exec(typings)?.[1];
  return source.replace(/(?:this\.#)?\b(?:gl|extension)\.([A-Z][A-Z\d_]+)\b/g, (whole, name) => valueOf(name) ?? whole);
}

/** Does all three to lib/, its worker and glsl/. It goes before the other plugins. The browser specs run with it too. */
export function shortNamesPlugin(program = libProgram()) {
  const names = shortNames(program);
  const shaderNames = shortShaderNames();
  const typings = program.getSourceFiles().find(({ fileName }) => fileName.endsWith('lib.dom.d.ts')).text;
  return {
    name: 'short-names',
    setup(build) {
      const root = path.resolve('lib') + path.sep;
      build.onLoad({ filter: /\.glsl$/ }, ({ path: file }) => {
        if (!file.startsWith(path.resolve('glsl') + path.sep)) return undefined;
        const contents = readShader(file).text.replace(SHADER_NAME, (name) => shaderNames.get(name) ?? name);
        return { contents, loader: 'text' };
      });
      build.onLoad({ filter: /\.ts$/ }, async ({ path: file, namespace }) => {
        if (namespace === 'worker') return workerModule(file, names);
        if (!file.startsWith(root)) return undefined;
        const source = inlineGlConstants(readFileSync(file, 'utf8'), typings);
        return { contents: (await transform(source, { loader: 'ts', target: 'es2022', ...names })).code, loader: 'js' };
      });
    },
  };
}
