import { readFileSync, writeFileSync } from 'node:fs';

/** The first line of a class as esbuild prints it. It calls the class `_Name` if the class refers to itself. */
const CLASS_HEAD = /^var (\w+) = class\b.*\{$/gm;

/**
 * Gives each class of an unminified build a static `name`, which no bundler or minifier changes. Errors and stack traces
 * then name the engine's classes in any build of a game. The field goes at the end of a line, so source maps still hold.
 *
 * esbuild's `keepNames` would also wrap every closure in a call, and needs syntax that Safari 16.0 lacks.
 */
export function fixClassNames({ outputs }) {
  for (const [file, { entryPoint }] of Object.entries(outputs)) {
    if (!entryPoint) continue;
    const source = readFileSync(entryPoint, 'utf8');
    const addName = (head, name) => (source.includes(`class ${name}`) ? `${head} static name = "${name}";` : head);
    writeFileSync(file, readFileSync(file, 'utf8').replace(CLASS_HEAD, addName));
  }
}
