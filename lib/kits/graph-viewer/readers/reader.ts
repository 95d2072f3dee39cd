import { ProsceniumError } from '../../../index.js';
import type { GraphInput } from '../graph.js';

/** Reads one format. */
export interface GraphReader {
  readonly name: string;
  /** Whether a file looks like this format. Its byte order mark has gone, and its lines end in `\n`. */
  accepts(text: string): boolean;
  read(text: string, options: ReadGraphOptions): GraphInput;
}

/** What `readGraph` takes. */
export interface ReadGraphOptions {
  /** More formats, which are tried before the built-in ones. */
  readers?: readonly GraphReader[];
  /** The name of a reader, to use whatever the file looks like. */
  format?: string;
  /** For a format that does not say. Default false. */
  directed?: boolean;
  /**
   * For an edge list: whether its first row names its columns, or which two of those names are the ends of a link.
   * Default: it is guessed, and `graph.header` has the result.
   */
  header?: boolean | readonly [source: string, target: string];
}

/** @internal */
export const faultOn = (line: number, problem: string): ProsceniumError =>
  new ProsceniumError('bad-file', `Line ${line}: ${problem}`);

/** @internal The first lines of a text, without reading the rest. */
export const headOf = (text: string, lines = 200): string[] => text.split('\n', lines);

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** @internal A finite number, or text that is one; and not the empty text or the hexadecimal that `Number` takes too. */
export function toNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && NUMBER.test(value.trim()) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}
