// Finds the manual's code samples, and makes a module of each.
import { readFileSync } from 'node:fs';
import * as P from 'proscenium';
import * as G from 'proscenium/graphs';
import * as X from 'proscenium/extend';
import * as math from 'proscenium/math';
import * as M from 'proscenium/media';
import * as T from 'proscenium/testing';
import ts from 'typescript';
import { listPages, readSamples } from '../../scripts/manual.mjs';
import { FIELDS, VARIABLES } from './surroundings.js';
import * as cast from './cast.js';

/** Where the names that a sample takes for granted come from. A name that is in none of them does not compile. */
const VALUES = {
  proscenium: Object.keys(P),
  'proscenium/graphs': Object.keys(G),
  'proscenium/media': Object.keys(M),
  'proscenium/testing': Object.keys(T),
  'proscenium/extend': Object.keys(X),
  'proscenium/math': Object.keys(math),
  './cast.js': Object.keys(cast),
};

const exportedTypes = (report) =>
  Array.from(
    readFileSync(`docs/api/${report}.api.md`, 'utf8').matchAll(
      /^export (?:abstract )?(?:type|interface|class) (\w+)/gm,
    ),
    ([, name]) => name,
  );
const TYPES = {
  proscenium: exportedTypes('proscenium'),
  'proscenium/graphs': exportedTypes('graphs'),
  'proscenium/media': exportedTypes('media'),
  'proscenium/extend': exportedTypes('extend'),
  './cast.js': ['Events'],
};

const found = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))];
const isMember = (chunk) => /^(readonly|static|override) /.test(chunk);

function importsFor(code, own) {
  const left = new Set(found(code, /(?<![\w']|[^.]\.)(\w+)/g));
  for (const name of found(own.join(), /(\w+)/g)) left.delete(name);
  const lines = (names, keyword) =>
    Object.entries(names).map(
      ([from, all]) => `${keyword} { ${all.filter((name) => left.delete(name))} } from '${from}';`,
    );
  return [...own, ...lines(VALUES, 'import'), ...lines(TYPES, 'import type')].join('\n');
}

/**
 * A sample's class members go into a class, `Host`, and its statements into that class's `run`, which gives back the
 * classes that they declared. `Host` is a scene, or an entity if the sample reads as one. Without
 * `hasSurroundings`, the variables and fields that the sample does not declare are left undeclared.
 */
export function moduleOf(code, { hasSurroundings = true } = {}) {
  const chunks = code.split(/^(?=[a-z])/m).map((chunk) => chunk.replace(/^export /, ''));
  const imports = chunks.filter((chunk) => chunk.startsWith('import '));
  const rest = chunks.filter((chunk) => !imports.includes(chunk));
  const before = rest.splice(0, Math.max(0, rest.findIndex(isMember)));
  const members = rest.filter(isMember).join('');
  const statements = rest.filter((chunk) => !isMember(chunk)).join('');
  const ofHost = rest.filter((chunk) => !chunk.startsWith('class ')).join('');
  const declared = found(members, /^readonly (\w+)/gm);
  const fields = found(ofHost, /this\.(\w+)/g).filter(
    (name) => hasSurroundings && name in FIELDS && !declared.includes(name),
  );
  const variables = found(statements, /(?<![\w']|[^.]\.)(\w+)\b(?!:)/g).filter(
    (name) => hasSurroundings && Object.hasOwn(VARIABLES, name) && !new RegExp(`^const \\W*${name}\\b`, 'm').test(code),
  );
  const base = /this\.(scene|destroy)\b|despawn|Tree\(/.test(ofHost) ? 'Entity' : 'Scene';
  const body = `
export function hostIn(setting: Setting) {
  ${before.join('')}
  return class Host extends ${base}${base === 'Scene' ? `<Record<string, unknown>, ${/this\.data/.test(ofHost) ? 'WorldState' : 'unknown'}>` : ''} {
    ${fields.map((name) => `${name} = FIELDS.${name}(this);`).join('\n')}
    ${members}
    async run() {
      ${variables.map((name) => `const ${name} = VARIABLES.${name}(this, setting);`).join('\n')}
      {
        ${statements}
        return [${found(statements, /^class (\w+)/gm)}];
      }
    }
  };
}`;
  const ours =
    "import { FIELDS, VARIABLES } from './surroundings.js';\nimport type { Setting } from './surroundings.js';";
  return `${importsFor(body, imports)}\n${ours}${body}`;
}

/** The files that are in src/ build on the starter game, so spec/whole runs them. */
export const SAMPLES = listPages()
  .flatMap(readSamples)
  .filter(({ file }) => !file?.startsWith('src/'))
  .map((sample) => ({
    ...sample,
    module: sample.isModule ? sample.code : moduleOf(sample.code),
    needsBrowser: /\b(document|window)\./.test(sample.code.replace(/\/\/.*/g, '')),
  }));

export const MODULES = SAMPLES.filter(({ isModule }) => isModule);
export const FRAGMENTS = SAMPLES.filter(({ isModule }) => !isModule);

/** Returns a sample as CommonJS. A top-level `await` stays as it is, so the caller wraps it in an async function. */
export function toScript({ module }) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  return ts.transpileModule(module, { compilerOptions }).outputText;
}
