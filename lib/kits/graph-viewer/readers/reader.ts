import { ProsceniumError } from '../../../index.js';
import type { GraphInput } from '../graph.js';

/** A parser for one graph file format. */
export interface GraphReader {
  readonly name: string;
  /** Whether a file looks like this format. The text has no byte order mark, and its lines end in `\n`. */
  accepts(text: string): boolean;
  read(text: string, options: ReadGraphOptions): GraphInput;
}

/** Options of `readGraph`. */
export interface ReadGraphOptions {
  /** Readers for additional formats, which are tried before the built-in readers. */
  readers?: readonly GraphReader[];
  /** The name of the reader to use. Default: it is detected from the content. */
  format?: string;
  /** Whether the graph is directed, if the file does not say. Default false. */
  directed?: boolean;
  /**
   * For an edge list: whether its first row names its columns, or which two of those names are the ends of a link.
   * Default: it is guessed, and `graph.header` has the result.
   */
  header?: boolean | readonly [source: string, target: string];
}

/** @internal */
export const lineError = (line: number, problem: string): ProsceniumError =>
  new ProsceniumError('bad-file', `Line ${line}: ${problem}`);

/** @internal Returns the first lines of a text, without splitting all of it. */
export const firstLines = (text: string, lines = 200): string[] => text.split('\n', lines);

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** @internal Converts a number or decimal text to a finite number. Unlike `Number`, it rejects `''` and hexadecimal. */
export function toNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && NUMBER.test(value.trim()) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}
