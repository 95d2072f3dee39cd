import { ProsceniumError } from '../../../index.js';
import type { GraphInput } from '../graph.js';

/** A parser for one graph file format. Pass your own in the `readers` option of {@link readGraph}. */
export interface GraphReader {
  /** The name of the format, for the `format` option and for `graph.format`. */
  readonly name: string;
  /**
   * Tests whether a file looks like this format.
   *
   * @param text - The whole file. It has no byte order mark, and its lines end in `\n`.
   * @returns `true` if this reader should parse the file.
   */
  accepts(text: string): boolean;
  /**
   * Parses a file, and throws an error if it is malformed.
   *
   * @param text - The whole file. It has no byte order mark, and its lines end in `\n`.
   * @param options - The options that were passed to `readGraph`.
   * @returns The nodes and links from which the graph is created.
   */
  read(text: string, options: ReadGraphOptions): GraphInput;
}

/** How {@link readGraph} and {@link loadGraph} choose a format and interpret the file. */
export interface ReadGraphOptions {
  /** Readers for additional formats, which are tried before the built-in readers. @defaultValue `[]` */
  readers?: readonly GraphReader[];
  /**
   * The name of the reader to use: `'dot'`, `'graphml'`, `'edgelist'`, `'json'`, `'tazgraph'`, `'tazgraph-json'` or a
   * custom reader's name. If omitted, the format is detected from the content.
   */
  format?: string;
  /** Whether the graph is directed, if the file does not say. @defaultValue `false` */
  directed?: boolean;
  /**
   * For an edge list: whether the first row is a header, or the names of the source and target columns. If omitted, the
   * header is guessed, and `graph.header` has the result.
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
