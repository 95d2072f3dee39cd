import { readFileSync } from 'node:fs';
import path from 'node:path';

/** Drops the spaces that GLSL does not need. In a directive they may all matter, and so may one between two signs. */
const squeeze = (line) =>
  line.startsWith('#') ? line : line.replace(/(?<![+-] *)[ ]+(?=\W)|(?<=\W)[ ]+(?![ +-])/g, '');

/**
 * Reads a shader with each `#include "file"` replaced by that file, once, and with comments and spare spaces dropped.
 * Returns the text and every file that went into it.
 */
export function readShader(file, files = []) {
  files.push(file);
  const lines = readFileSync(file, 'utf8')
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .split('\n')
    .map((line) => squeeze(line.trim()))
    .map((line) => {
      const name = /^#include\s+"(.+)"$/.exec(line)?.[1];
      if (name === undefined) return line;
      const included = path.resolve(file, '..', name);
      return files.includes(included) ? '' : readShader(included, files).text;
    });
  return { text: lines.filter(Boolean).join('\n'), files };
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
