import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { Component } from '../../engine/component.js';
import type { Engine } from '../../engine/engine.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { byCreationOrder, descendantsOf } from '../../engine/query/component-index.js';
import { idOf, tagsOf } from '../../engine/query/find.js';
import { describe, fieldOf, fieldsOf, setField } from './inspection.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';

/** A command that can be typed into the {@link DebugConsole}. */
export interface Command {
  /** The command's arguments as `help` shows them, such as `'NAME [COUNT]'`. */
  usage?: string;
  /** The one-line description that `help` shows. */
  help?: string;
  /**
   * Runs the command. If it throws, the console prints the error and destroys the objects that the command created.
   *
   * @param words - The words after the command's name. Text in double quotes is one word.
   * @returns A value to print, a promise of such a value, or `undefined` to print nothing.
   */
  run(words: string[]): unknown;
  /**
   * Lists the candidates for Tab completion.
   *
   * @param words - The words after the command's name. The last is the word being completed, and may be empty.
   * @returns The candidates for the last word. The console keeps those that start with it.
   */
  complete?(words: string[]): Iterable<string>;
}

/** @internal The part of the console that the built-in commands use. */
export interface Shell {
  readonly engine: Engine;
  commands(): Map<string, Command>;
  exposed(): Map<string, object>;
  frameTimes(): { rate: number; times: readonly number[] };
  watch(path: string, read: (() => unknown) | undefined): void;
  clear(): void;
}

const MAX_LISTED = 40;

const nameOf = (object: object): string => object.constructor.name;

function tally(objects: readonly Owner[]): string {
  const counts = new Map<string, number>();
  for (const object of objects) counts.set(nameOf(object), (counts.get(nameOf(object)) ?? 0) + 1);
  return (
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([name, count]) => `${String(count).padStart(7)}  ${name}`)
      .join('\n') || 'None.'
  );
}

function listing(objects: readonly Owner[], line: (object: Owner) => string): string {
  const more = objects.length > MAX_LISTED ? [`and ${objects.length - MAX_LISTED} more`] : [];
  return [...objects.slice(0, MAX_LISTED).map(line), ...more].join('\n') || 'None.';
}

/** @internal The commands walk the scene instead of using the component index, so inspecting changes nothing. */
export function builtInCommands(shell: Shell): Record<string, Command> {
  const { engine } = shell;
  const entities = (): Entity[] =>
    descendantsOf(engine)
      .filter(isGameOwned)
      .filter((object) => object instanceof Entity)
      .sort(byCreationOrder);
  const components = (owner: Owner = engine): Component[] =>
    descendantsOf(owner)
      .filter(isGameOwned)
      .filter((object) => object instanceof Component);
  const roots = (): Map<string, unknown> => new Map<string, unknown>([['scene', engine.scene], ...shell.exposed()]);
  const rootOf = (name: string): unknown => {
    const found = /^\d+$/.test(name) ? entities().find((entity) => idOf(entity) === Number(name)) : roots().get(name);
    if (found) return found;
    const advice = `A path starts with an entity's id, or a name. ${suggest(name, roots().keys())}`;
    throw new ProsceniumError('unknown-name', `Nothing is called ${formatValue(name)}. ${advice}`);
  };
  const resolvePath = (path: string | undefined): unknown => {
    if (!path) throw badArgument('The first argument', 'a path, such as scene.background or 12.speed', path);
    const [root, ...names] = path.split('.');
    return names.reduce(fieldOf, rootOf(root));
  };
  const completePath = ([path, ...rest]: string[]): string[] => {
    const stem = path.slice(0, path.lastIndexOf('.') + 1);
    if (rest.length > 0) return [];
    if (!stem) return [...roots().keys()];
    return fieldsOf(resolvePath(stem.slice(0, -1))).map((name) => stem + name);
  };
  const describeField = (object: unknown, name: string): string => {
    try {
      return describe(fieldOf(object, name));
    } catch {
      return '(cannot be read)';
    }
  };

  return {
    help: {
      usage: '[COMMAND]',
      help: 'Lists the commands',
      run: ([only]) =>
        [...shell.commands()]
          .flatMap(([name, { usage = '', help = '' }]) =>
            !only || only === name ? `${`${name} ${usage}`.padEnd(24)} ${help}`.trim() : [],
          )
          .join('\n') || `No command is named ${formatValue(only)}.`,
      complete: () => shell.commands().keys(),
    },
    entities: {
      usage: '[CLASS or TAG]',
      help: 'Counts entities by class, or lists those of a class or tag',
      run: ([what]) =>
        what
          ? listing(
              entities().filter((each) => nameOf(each) === what || tagsOf(each).includes(what)),
              (each) => describe(each),
            )
          : tally(entities()),
      complete: () => entities().flatMap((entity) => [nameOf(entity), ...tagsOf(entity)]),
    },
    components: {
      usage: '[ID]',
      help: 'Counts components by class, or lists those of an entity',
      run: ([id]) => (id ? listing(components(rootOf(id) as Owner), (each) => describe(each)) : tally(components())),
    },
    inspect: {
      usage: 'PATH',
      help: 'Lists the fields of an object: inspect scene, inspect 12.mesh',
      run([path]) {
        const object = resolvePath(path);
        return [
          describe(object),
          ...fieldsOf(object)
            .slice(0, 2 * MAX_LISTED)
            .map((name) => `  ${name}: ${describeField(object, name)}`),
        ].join('\n');
      },
      complete: completePath,
    },
    get: {
      usage: 'PATH',
      help: 'Prints a value',
      run: ([path]) => describe(resolvePath(path)),
      complete: completePath,
    },
    set: {
      usage: 'PATH VALUE',
      help: 'Changes a value: set scene.background navy',
      run([path = '', ...value]) {
        const dot = path.lastIndexOf('.');
        if (dot < 0 || value.length === 0)
          throw badArgument('The arguments of set', 'a path and a value, such as 12.speed 5', [path, ...value]);
        setField(resolvePath(path.slice(0, dot)), path.slice(dot + 1), value.join(' '));
        return `${path} = ${describe(resolvePath(path))}`;
      },
      complete: completePath,
    },
    watch: {
      usage: 'PATH',
      help: 'Keeps a value on screen',
      run([path]) {
        resolvePath(path); // Throws now for an invalid path.
        shell.watch(path, () => resolvePath(path));
      },
      complete: completePath,
    },
    unwatch: {
      usage: 'PATH',
      help: 'Removes a watched value from the screen',
      run: ([path]) => shell.watch(path, undefined),
      complete: completePath,
    },
    fps: {
      help: 'Prints the frame rate and the slowest recent frame',
      run() {
        const { rate, times } = shell.frameTimes();
        return `${rate.toFixed(1)} fps. The slowest of ${times.length} frames took ${(1000 * Math.max(0, ...times)).toFixed(1)} ms.`;
      },
    },
    clear: { help: 'Clears the log', run: () => shell.clear() },
  };
}
