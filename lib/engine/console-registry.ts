import { LIFETIME } from '../core/lifetime.js';
import type { Owner } from './owner.js';

/** The commands and objects that features offer to the debug console, so that neither has to import the other. */
export class ConsoleRegistry {
  readonly commands = new Map<string, { usage?: string; help: string; run(words: string[]): unknown }>();
  /** The objects that the `get` and `set` commands can access, by name. */
  readonly exposed = new Map<string, object>();
  /** Called with each line that is typed into the console. */
  onLine: ((line: string) => void) | undefined;
}

export const consoleRegistryOf = (owner: Owner): ConsoleRegistry =>
  owner[LIFETIME].context.runtime.root.use(ConsoleRegistry);
