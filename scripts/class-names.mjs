import { readFileSync, writeFileSync } from 'node:fs';

/** The first line of a class as esbuild prints it. It calls the class `_Name` if the class refers to itself. */
const CLASS_HEAD = /^var (\w+) = class\b.*\{$/gm;

/**
 * Makes a class anonymous, and has it refer to itself by its variable, since a stack trace prefers a class expression's
 * own name to its `name` field. A static field must therefore not use its class while it is initialized.
 */
function removeInnerName(code, name) {
  const innerName = `_${name}`;
  const anonymous = code.replace(`= class ${innerName} `, `= class ${' '.repeat(innerName.length)} `);
  return anonymous === code ? code : anonymous.replaceAll(new RegExp(`\\b${innerName}\\b`, 'g'), ` ${name}`);
}

/**
 * Gives each class of an unminified build a static `name`, which no bundler or minifier changes. Errors then name the
 * engine's classes in any build of a game. No token moves, so source maps still hold.
 *
 * esbuild's `keepNames` would also wrap every closure in a call, and needs syntax that Safari 16.0 lacks.
 */
export function fixClassNames({ outputs }) {
  for (const [file, { entryPoint }] of Object.entries(outputs)) {
    if (!entryPoint) continue;
    const source = readFileSync(entryPoint, 'utf8');
    const built = readFileSync(file, 'utf8');
    // The others are those of bundled dependencies.
    const names = [...built.matchAll(CLASS_HEAD)]
      .map(([, name]) => name)
      .filter((name) => source.includes(`class ${name}`));
    const addName = (head, name) => (names.includes(name) ? `${head} static name = "${name}";` : head);
    writeFileSync(file, names.reduce(removeInnerName, built.replace(CLASS_HEAD, addName)));
  }
}
