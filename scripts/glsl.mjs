import { readFileSync } from 'node:fs';
import path from 'node:path';

const COMMENT = /\/\*[^]*?\*\/| *\/\/.*/g;
const INCLUDE = /^\s*#include\s+"(.+)"\s*$/gm;

/** Replaces each `#include "file"` by that file's text, once. Appends every file that it reads to `files`. */
function expandIncludes(file, files) {
  files.push(file);
  const source = readFileSync(file, 'utf8').replace(COMMENT, '');
  return source.replace(INCLUDE, (_, name) => {
    const included = path.resolve(file, '..', name);
    return files.includes(included) ? '' : expandIncludes(included, files);
  });
}

/** Returns a shader's text, with its includes and without comments or blank lines, and every file that went into it. */
export function readShader(file) {
  const files = [];
  const lines = expandIncludes(file, files).split(/\r?\n/);
  return { text: lines.filter((line) => line.trim() !== '').join('\n'), files };
}

/** `import source from './mesh.vert.glsl'` gives the shader's text. */
export const glslPlugin = {
  name: 'glsl',
  setup(build) {
    build.onLoad({ filter: /\.glsl$/ }, ({ path: file }) => {
      const { text, files } = readShader(file);
      return { contents: text, loader: 'text', watchFiles: files };
    });
  },
};
