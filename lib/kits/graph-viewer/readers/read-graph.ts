import { badArgument, messageOf } from '../../../core/errors.js';
import { checkFields, lookUp } from '../../../core/look-up.js';
import { decodeText, ProsceniumError, shareAsset } from '../../../index.js';
import type { Assets, AssetSource } from '../../../index.js';
import { Graph } from '../graph.js';
import { dotReader } from './dot.js';
import { edgeListReader } from './edge-list.js';
import { graphmlReader } from './graphml.js';
import { jsonReader } from './json.js';
import type { ReadGraphOptions } from './reader.js';
import { tazGraphReader } from './tazgraph.js';

const MAX_BYTES = 2 ** 27;

const UNSUPPORTED_FORMATS: [start: RegExp, advice: string][] = [
  [/^PK\p{Cc}|^ÐÏ\p{Cc}/u, 'a workbook or an archive. Save the sheet as CSV'],
  [/^\s*(Creator\s.*\s*)?(Version\s.*\s*)?graph\s*\[/, 'GML. Save it as GraphML'],
  [/^%%MatrixMarket/i, 'a Matrix Market file. Take out its header and its line of sizes, which leaves an edge list'],
  [/^\s*\*(vertices|network)\b/i, 'a Pajek file. Save it as GraphML'],
];

/** Almost any text would parse as an edge list, so formats that are known to be something else are rejected first. */
function rejectUnsupported(text: string): void {
  const start = text.slice(0, 1024);
  const [, advice] = UNSUPPORTED_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (advice) throw new ProsceniumError('unsupported', `It is ${advice}.`);
  if (text.trim() === '') throw new ProsceniumError('bad-file', 'It is empty.');
  if (/[^\P{Cc}\s\x80-\x9f]/u.test(start))
    throw new ProsceniumError('bad-file', 'It is not text: it has control characters in it.');
}

function textOf(file: string | Uint8Array): string {
  if (typeof file !== 'string' && !ArrayBuffer.isView(file))
    throw badArgument('A graph file', 'text or a Uint8Array', file);
  if (file.length > MAX_BYTES) throw new ProsceniumError('limit', 'A graph file has at most 128 MiB. Split it.');
  return (typeof file === 'string' ? file : decodeText(file))
    .replace(/^\uFEFF+|(?!\s)\p{Cc}$/gu, '')
    .replace(/\r+\n?/g, '\n');
}

/**
 * Parses a graph file: Graphviz DOT, GraphML, an edge list (CSV or TSV), node-link JSON or either TazGraph format. The
 * format is detected from the content.
 *
 * @param file - Text, or bytes in UTF-8, UTF-16 or Windows-1252. At most 128 MiB.
 * @param options - The format, custom readers, and how to read an edge list.
 * @returns The graph. Its `warnings` list anything that was guessed or skipped.
 * @throws {@link ProsceniumError} `bad-file` if the file is malformed, `unsupported` if it is in another known format,
 *   or `limit` if it is too large. `unknown-name` if the format or an option is unknown, or `bad-argument` if `file` is
 *   neither text nor bytes.
 * @example
 * ```ts
 * const graph = readGraph('digraph { ant -> bee }');
 * ```
 */
export function readGraph(file: string | Uint8Array, options: ReadGraphOptions = {}): Graph {
  checkFields("A graph reader's options", options, ['readers', 'format', 'directed', 'header']);
  const { readers: own = [], format, directed } = options;
  const text = textOf(file);
  const builtIn = [jsonReader, graphmlReader, dotReader, tazGraphReader, edgeListReader];
  const byName = {
    ...Object.fromEntries([...builtIn, ...own].map((each) => [each.name, each])),
    'tazgraph-json': jsonReader,
  };
  let reader = format === undefined ? own.find((each) => each.accepts(text)) : lookUp('graph format', byName, format);
  if (!reader) rejectUnsupported(text);
  reader ??= builtIn.find((each) => each.accepts(text))!;
  const input = reader.read(text, options);
  try {
    return new Graph({ ...input, format: input.format ?? reader.name, directed: input.directed ?? directed });
  } catch (cause) {
    if ((cause as ProsceniumError).code === 'limit') throw cause;
    throw new ProsceniumError('bad-file', messageOf(cause), { cause });
  }
}

/**
 * Fetches a graph file and parses it with {@link readGraph}. The file's bytes are cached like any other asset, but each
 * call creates a new graph.
 *
 * @param assets - The assets of the scene or engine that will hold the file.
 * @param source - A file name under the engine's `root`, a `URL`, a `Blob` or bytes.
 * @param options - The format, custom readers, and how to read an edge list.
 * @returns A promise of the graph. It is not registered under any name.
 * @throws {@link ProsceniumError} Rejects with `missing-file`, `web-page` or `network` if the file cannot be fetched,
 *   `destroyed` if the scene exits first, or any code that {@link readGraph} throws.
 * @example
 * ```ts
 * const graph = await loadGraph(assets, 'friends.csv');
 * ```
 */
export async function loadGraph(assets: Assets, source: AssetSource, options: ReadGraphOptions = {}): Promise<Graph> {
  const { bytes, name } = await shareAsset(assets, 'graph file', source, async (job, url) => ({
    name: job.nameOf(url).slice(0, 200),
    bytes: await job.read(url),
  }));
  try {
    return readGraph(bytes, options);
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-file';
    throw new ProsceniumError(code, `Could not read the graph ${name}. ${messageOf(cause)}`, { cause });
  }
}
