import { readFileSync } from 'node:fs';
import path from 'node:path';

/** Drops the spaces that GLSL does not need. One between two signs may matter. */
const squeeze = (code) => code.replace(/(?<![+-] *)[ ]+(?=\W)|(?<=\W)[ ]+(?![ +-])|(?<=[^\w +-]) +(?=[+-])/g, '');

/** In a directive, the space after its name, and after that of a macro, matters too. */
const squeezeLine = (line) =>
  line.replace(
    /^(#define \w+(?:\([^)]*\))? ?|#\w+ ?)?(.*)/,
    (_, head = '', rest) => head.replaceAll(', ', ',') + squeeze(rest),
  );

const FUNCTION = /^\w+ \w+\([^)]*\) \{\n[^]*?^\}/gm;
const LOCAL = /\b(?:float|u?int|bool|[iu]?vec\d|mat\d|Surface_?|Vertex_?) (\w+)(?= ?[=,;)])/g;
const IDENTIFIER = /(?<![.\w])[A-Za-z_]\w*/g;

/** Gives each function's parameters and variables names of one letter. It finds a function by how they are formatted here. */
function shortenLocals(source) {
  const globals = new Set(source.replace(FUNCTION, '').match(IDENTIFIER));
  return source.replace(FUNCTION, (text) => {
    const locals = new Set(Array.from(text.matchAll(LOCAL), ([, name]) => name));
    const others = new Set(text.match(IDENTIFIER).filter((name) => !locals.has(name)));
    const letters = [...'eatinorslcdupmfghbvwkjqxyzEATINORSLCDUPMFGHBVWKJQXYZ'].filter((letter) => !others.has(letter));
    // A name that is also used outside may be a global as well, before it is declared here.
    const shadows = (name) => globals.has(name) && text.search(`(?<![.\\w])${name}\\b`) < text.search(`\\w ${name}\\b`);
    const names = new Map([...locals].filter((name) => !shadows(name)).map((name, i) => [name, letters[i]]));
    return text.replace(IDENTIFIER, (name) => names.get(name) ?? name);
  });
}

/** Reads a shader with each `#include "file"` replaced by that file, once, and with no comments. */
function readJoined(file, files) {
  files.push(file);
  return readFileSync(file, 'utf8')
    .replace(/\/\*[^]*?\*\/|[ ]*\/\/.*/g, '')
    .replace(/^\s*#include\s+"(.+)"\s*$/gm, (_, name) => {
      const included = path.resolve(file, '..', name);
      return files.includes(included) ? '' : readJoined(included, files);
    });
}

/** A shader as small as it can be made while its own names stay. Returns the text and every file that went into it. */
export function readShader(file) {
  const files = [];
  const text = shortenLocals(readJoined(file, files))
    .replace(/(?<![\w.])(\d+\.)0(?![\w.])|(?<![\w.])0(\.\d)/g, '$1$2')
    .split('\n')
    .map((line) => squeezeLine(line.trim()))
    .filter(Boolean)
    .join('\n')
    .replace(/(?<!#.*)(?<=[;{}])\n(?!#)/g, '');
  return { text, files };
}

export const glslPlugin = {
  name: 'glsl',
  setup(build) {
    build.onLoad({ filter: /\.glsl$/ }, ({ path: file }) => {
      const { text, files } = readShader(file);
      return { contents: text, loader: 'text', watchFiles: files };
    });
  },
};
