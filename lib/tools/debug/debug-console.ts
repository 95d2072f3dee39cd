import { callable } from '../../core/checks.js';
import { badArgument, messageOf, formatValue } from '../../core/errors.js';
import { END } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { checkSpelling } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import { rollbackOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import { consoleRegistryOf } from '../../engine/console-registry.js';
import type { ConsoleRegistry } from '../../engine/console-registry.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { builtInCommands } from './commands.js';
import type { Command } from './commands.js';
import { ConsoleView, WatchView } from './console-view.js';
import type { LogEntry } from './console-view.js';
import { FrameClock } from './frame-clock.js';
import { describe } from './inspection.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';
import { keepOnTop } from './keep-on-top.js';

const MAX_ENTRIES = 200;
const MAX_ENTRY_LENGTH = 4000;

/** A registered command, watch or exposed object. Destroy it to remove it before its owner is destroyed. */
class Entry<Value> extends Component {
  readonly [TOOL] = true;
  readonly #all: Map<Component, [string, Value]>;

  constructor(owner: Owner, all: Map<Component, [string, Value]>, name: string, value: Value) {
    super(owner);
    this.#all = all;
    if (isAlive(this)) all.set(this, [name, value]);
  }

  [END](): void {
    this.#all.delete(this);
  }
}

function checkWord(what: string, name: string): string {
  if (typeof name === 'string' && /^[^\s."\d][^\s."]*$/.test(name)) return name;
  throw badArgument(what, 'one word, with no period or quote, and no digit at its start', name);
}

const wordsOf = (line: string): string[] =>
  Array.from(line.matchAll(/"([^"]*)"?|\S+/g), ([word, quoted]) => quoted ?? word);

/**
 * An in-game developer console, which the backquote key opens. It has commands that list entities and read or change
 * their fields, and you can add your own commands. No command evaluates code.
 *
 * @example
 * ```ts
 * // In an entity that has a health:
 * const debugConsole = this.scene.engine.use(DebugConsole);
 * debugConsole.command(this, 'heal', { help: 'Restores all hit points', run: () => this.health.heal(1000) });
 * ```
 */
export class DebugConsole {
  /** @internal */
  readonly phase = 'input';
  /** The key that opens and closes the console. @defaultValue `'Backquote'` */
  key: KeyCode = 'Backquote';

  readonly #runtime: Runtime;
  readonly #registry: ConsoleRegistry;
  readonly #builtIn: Record<string, Command>;
  readonly #commands = new Map<Component, [string, Command]>();
  readonly #watches = new Map<Component, [string, () => unknown]>();
  readonly #exposed = new Map<Component, [string, object]>();
  readonly #history: string[] = [];
  #log: LogEntry[] = [];
  #view: ConsoleView | undefined;
  #watchView: WatchView | undefined;

  /**
   * Creates a closed console. Call `engine.use(DebugConsole)` instead of this constructor.
   *
   * @param owner - The engine.
   */
  constructor(owner: Owner) {
    this.#runtime = lifetimeOf(owner).context.runtime;
    const { engine } = this.#runtime;
    this.#registry = consoleRegistryOf(owner);
    const clock = new FrameClock(owner);
    this.#builtIn = builtInCommands({
      engine,
      commands: () => this.#allCommands,
      exposed: () => new Map([...this.#registry.exposed, ...this.#exposed.values()]),
      frameTimes: () => clock,
      watch: (path, read) => {
        for (const [entry, [name]] of this.#watches) if (name === path) entry.destroy();
        if (read) this.watch(engine, path, read);
      },
      clear: () => this.#write([]),
    });
    this.print('Type help for the commands. Tab completes, and the arrows go through the history.');
  }

  /** Whether the console is open. The game keeps running behind it. Setting it has no effect during a replay. */
  get open(): boolean {
    return this.#view !== undefined && isAlive(this.#view);
  }

  set open(open: boolean) {
    if (open === this.open || this.#runtime.ports.replay?.isPlaying) return;
    this.#view?.destroy();
    this.#view = open ? new ConsoleView(this.#runtime.engine, this, this.#registry) : undefined;
    this.#write(this.#log);
  }

  /** The last 200 messages printed, oldest first. */
  get log(): string[] {
    return this.#log.map(({ text }) => text);
  }

  /** The last 200 lines run, oldest first. */
  get history(): readonly string[] {
    return [...this.#history];
  }

  /**
   * Adds a command. While it exists, it hides any older command with the same name.
   *
   * @param owner - The owner, with which the command is removed.
   * @param name - One word, with no period or double quote, that does not start with a digit.
   * @param command - The command's definition, or only its `run` function.
   * @returns A component that can be destroyed to remove the command earlier.
   * @throws {@link ProsceniumError} `bad-argument` if the name is invalid, or `run` is not a function.
   */
  command(owner: Owner, name: string, command: Command | Command['run']): Component {
    const definition = typeof command === 'function' ? { run: command } : command;
    callable(`The run of the command ${formatValue(name)}`, (definition as Partial<Command> | undefined)?.run);
    checkSpelling('A command', definition, ['usage', 'help', 'run', 'complete'], owner);
    return new Entry(owner, this.#commands, checkWord("A command's name", name), definition);
  }

  /**
   * Shows a value on screen, whether or not the console is open.
   *
   * @param owner - The owner, with which the watch is removed.
   * @param name - The label of the value.
   * @param read - Called in each tick to get the value.
   * @returns A component that can be destroyed to remove the watch earlier.
   * @throws {@link ProsceniumError} `bad-argument` if `read` is not a function.
   */
  watch(owner: Owner, name: string, read: () => unknown): Component {
    return new Entry(
      owner,
      this.#watches,
      String(name),
      callable(`The read function of the watch ${formatValue(name)}`, read),
    );
  }

  /**
   * Lets the commands `get`, `set`, `inspect` and `watch` reach an object's fields, as `name.field`.
   *
   * @param owner - The owner, with which the name is removed.
   * @param name - One word, with no period or double quote, that does not start with a digit.
   * @param object - The object to expose.
   * @returns A component that can be destroyed to remove the name earlier.
   * @throws {@link ProsceniumError} `bad-argument` if the name is invalid, or `object` is not an object.
   */
  expose(owner: Owner, name: string, object: object): Component {
    if (typeof object !== 'object' || !object) throw badArgument('The object to expose', 'an object', object);
    return new Entry(owner, this.#exposed, checkWord("An object's name", name), object);
  }

  /**
   * Adds a message to the console's log.
   *
   * @param value - A string to print as it is, or any other value to summarize in one line.
   */
  print(value: unknown): void {
    this.#add('output', typeof value === 'string' ? value : describe(value));
  }

  /**
   * Runs a line as if it had been typed. An error in the command is printed, and is not thrown.
   *
   * @param line - A command's name, followed by its arguments.
   * @returns The output that the command printed synchronously.
   */
  run(line: string): string {
    const [name, ...words] = wordsOf(String(line));
    if (name === undefined) return '';
    if (line !== this.#history.at(-1)) {
      this.#history.push(line);
      if (this.#history.length > MAX_ENTRIES) this.#history.shift();
    }
    const echo = this.#add('command', `> ${line}`);
    const commands = this.#allCommands;
    const command = commands.get(name);
    const print = (result: unknown): void => {
      if (result !== undefined) this.print(result);
    };
    const reportError = (error: unknown): unknown => this.#add('error', messageOf(error));
    try {
      let result: unknown;
      if (command) result = rollbackOnThrow(this.#runtime, () => command.run(words));
      else reportError(`No command is named ${formatValue(name)}. ${suggest(name, commands.keys())}`);
      if (typeof (result as Partial<Promise<unknown>> | undefined)?.then === 'function')
        Promise.resolve(result).then(print).catch(reportError);
      else print(result);
    } catch (error) {
      reportError(error);
    }
    return this.log.slice(this.#log.indexOf(echo) + 1).join('\n');
  }

  /**
   * Completes the last word of a line, as the Tab key does. If there are several candidates, it prints them.
   *
   * @param line - The text typed so far.
   * @returns The line, completed as far as is unambiguous.
   */
  complete(line: string): string {
    const words: string[] = line.match(/"[^"]*"?|\S+/g) ?? [];
    if (words.length === 0 || !line.endsWith(words.at(-1)!)) words.push('');
    const commands = this.#allCommands;
    const stem = words.at(-1)!;
    let found: string[] = [];
    try {
      const all = words.length === 1 ? commands.keys() : (commands.get(words[0])?.complete?.(words.slice(1)) ?? []);
      found = [...new Set(all)]
        .map((word) => (/\s/.test(word) ? `"${word}"` : word))
        .filter((word) => word.startsWith(stem) || word.startsWith(`"${stem}`))
        .sort();
    } catch (error) {
      this.#add('error', messageOf(error));
    }
    if (found.length === 0) return line;
    if (found.length > 1) this.print(found.join('  '));
    let shared = 0;
    while (shared < found[0].length && found[0][shared] === found.at(-1)![shared]) shared++;
    const word = shared < stem.length ? stem : found[0].slice(0, shared);
    return line.slice(0, line.length - stem.length) + word + (found.length === 1 && words.length === 1 ? ' ' : '');
  }

  /** @internal */
  onTick(): void {
    if (this.#runtime.root.input.popKey(this.key)) this.open = !this.open;
    if (this.#watches.size > 0) {
      const lines = [...new Map(this.#watches.values())].map(([name, read]) => `${name}: ${describeWatch(read)}`);
      this.#watchView ??= new WatchView(this.#runtime.engine);
      this.#watchView.label.text = lines.join('\n').slice(0, MAX_ENTRY_LENGTH);
    } else {
      this.#watchView?.destroy();
      this.#watchView = undefined;
    }
    keepOnTop(this.#watchView);
    keepOnTop(this.#view);
  }

  get #allCommands(): Map<string, Command> {
    return new Map([...Object.entries(this.#builtIn), ...this.#registry.commands, ...this.#commands.values()]);
  }

  #add(kind: LogEntry['kind'], text: string): LogEntry {
    const entry = { kind, text: text.length > MAX_ENTRY_LENGTH ? `${text.slice(0, MAX_ENTRY_LENGTH)}…` : text };
    this.#write([...this.#log.slice(1 - MAX_ENTRIES), entry]);
    return entry;
  }

  #write(log: LogEntry[]): void {
    this.#log = log;
    if (this.open) this.#view?.show(log);
  }
}

function describeWatch(read: () => unknown): string {
  try {
    return describe(read());
  } catch (error) {
    return messageOf(error).slice(0, 80);
  }
}
