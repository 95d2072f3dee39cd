import { LIFETIME } from '../core/lifetime.js';
import type { Owner } from './owner.js';

/** Where features and the console meet, so that neither has to import the other. */
export class ConsoleRegistry {
  readonly commands = new Map<string, { usage?: string; help: string; run(words: string[]): unknown }>();
  /** What `get` and `set` can reach, by name. */
  readonly exposed = new Map<string, object>();
  /** Hears each line that is typed into the console. */
  onLine: ((line: string) => void) | undefined;
}

export const toolboxOf = (owner: Owner): ConsoleRegistry => owner[LIFETIME].context.runtime.root.use(ConsoleRegistry);
