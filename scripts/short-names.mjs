import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { transform } from 'esbuild';
import ts from 'typescript';
import { workerModule } from './worker.mjs';

/** The files of the core that declare nothing that a user can reach. */
const PRIVATE =
  /\blib\/(transforms\/|render\/(?!quality|define-renderer)|base\/(lifetime|counted-map|crew|deferred)|input\/input-state|engine\/(runtime|layer|director|hook-list|game-loop|compositor|curtain-rail|stage-manager))/;
/** Whatever these name may be a field of a file. */
const DATA = /\blib\/(formats|cli)\//;
const LETTERS = [...'etsinorhlcudfpmvkjqETSAIRNOLCDHMPUFGBVWKJQXYZ'];

export function libProgram(more = {}) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent({ ...config, include: ['lib', 'glsl'] }, ts.sys, '.');
  return ts.createProgram(fileNames, { ...options, ...more });
}

/**
 * Short names for the members that only those files declare, as esbuild's options. A game's own minifier has to leave
 * every property as it is, and these would be a fortieth of a small game. A name keeps its spelling if anything else
 * in `program` declares it too, the DOM and the dependencies included, or if it is also a string, a shader's uniform
 * or the key of a plain record.
 */
function shortNames(program) {
  const checker = program.getTypeChecker();
  const shaders = readdirSync('glsl', { recursive: true }).filter((file) => file.endsWith('.glsl'));
  const uniforms = shaders.flatMap((file) => readFileSync(path.join('glsl', file), 'utf8').match(/uniform .*;/g) ?? []);
  const [own, kept, uses] = [new Set(), new Set(uniforms.join().match(/\w+/g)), new Map()];
  for (const file of program.getSourceFiles()) {
    const isForeign = file.fileName.includes('node_modules');
    if (file.fileName.includes('/@types/node/')) continue;
    const declared = !isForeign && PRIVATE.test(file.fileName) ? own : kept;
    const visit = (node) => {
      if (ts.isClassElement(node) || ts.isTypeElement(node)) declared.add(node.name?.text);
      if (!isForeign && ts.isStringLiteralLike(node)) kept.add(node.text);
      if (DATA.test(file.fileName) && (ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node)))
        kept.add(node.name?.text);
      if (
        !isForeign &&
        ts.isPropertyAccessExpression(node) &&
        checker.getTypeAtLocation(node.expression).getNonNullableType().getStringIndexType()
      )
        kept.add(node.name.text);
      if (declared === own && ts.isIdentifier(node)) uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
      ts.forEachChild(node, visit);
    };
    visit(file);
  }
  const names = [...own].filter((name) => /^[a-z]\w{2,}$/.test(name ?? '') && !kept.has(name));
  names.sort((a, b) => uses.get(b) - uses.get(a));
  const free = ['', ...LETTERS]
    .flatMap((first) => LETTERS.map((last) => first + last))
    .filter((name) => !own.has(name) && (name.length < 2 || !kept.has(name)));
  return {
    mangleProps: new RegExp(`^(${names.join('|')})$`),
    mangleCache: Object.fromEntries(names.map((name, i) => [name, free[i]])),
  };
}

/** WebGL's constants as numbers, from TypeScript's own list of them. */
function inlineGlConstants(source, typings) {
  const valueOf = (name) => new RegExp(`readonly ${name}: (0x\\w+);`).exec(typings)?.[1];
  return source.replace(/(?:this\.#)?\bgl\.([A-Z][A-Z\d_]+)\b/g, (whole, name) => valueOf(name) ?? whole);
}

/** Does both to lib/ and to its worker. It goes before the other plugins. The browser specs run with it too. */
export function shortNamesPlugin(program = libProgram()) {
  const names = shortNames(program);
  const typings = program.getSourceFiles().find(({ fileName }) => fileName.endsWith('lib.dom.d.ts')).text;
  return {
    name: 'short-names',
    setup(build) {
      const root = path.resolve('lib') + path.sep;
      build.onLoad({ filter: /\.ts$/ }, async ({ path: file, namespace }) => {
        if (namespace === 'worker') return workerModule(file, names);
        if (!file.startsWith(root)) return undefined;
        const source = inlineGlConstants(readFileSync(file, 'utf8'), typings);
        return { contents: (await transform(source, { loader: 'ts', target: 'es2022', ...names })).code, loader: 'js' };
      });
    },
  };
}
