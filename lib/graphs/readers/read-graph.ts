import { badArgument, messageOf } from '../../base/errors.js';
import { checkFields, lookUp } from '../../base/look-up.js';
import { decodeText, ProsceniumError, shareAsset } from '../../index.js';
import type { Assets, AssetSource } from '../../index.js';
import { Graph } from '../graph.js';
import { dotReader } from './dot.js';
import { edgeListReader } from './edge-list.js';
import { graphmlReader } from './graphml.js';
import { jsonReader } from './json.js';
import type { GraphReader, ReadGraphOptions } from './reader.js';
import { tazGraphReader } from './tazgraph.js';

const MAX_BYTES = 2 ** 27;

const FOREIGN: [start: RegExp, problem: string][] = [
  [/^\s*$/, 'It is empty.'],
  [/^PK\p{Cc}|^.{0,4}\x11.\xb1/u, 'It is a workbook or an archive. Save the sheet as CSV.'],
  [/^\s*(Creator\s.*\s*)?(Version\s.*\s*)?graph\s*\[/, 'It is GML. Save it as GraphML.'],
  [/^\s*\*(vertices|network)\b/i, 'It is a Pajek file. Save it as GraphML.'],
  [/[^\P{Cc}\s\x1a\x80-\x9f]/u, 'It is not text.'],
];

function textOf(file: string | Uint8Array): string {
  if (typeof file !== 'string' && !ArrayBuffer.isView(file))
    throw badArgument('A graph file', 'text or a Uint8Array', file);
  if (file.length > MAX_BYTES) throw new ProsceniumError('limit', 'A graph file has at most 128 MiB. Split it.');
  return (typeof file === 'string' ? file : decodeText(file)).replace(/^\uFEFF+|\x1a$/g, '').replace(/\r+\n?/g, '\n');
}

/**
 * Reads DOT, GraphML, an edge list, CSV, TSV, node-link JSON or either of TazGraph's formats, going by the content.
 *
 * @example readGraph('digraph { ant -> bee }').links.length
 */
export function readGraph(file: string | Uint8Array, options: ReadGraphOptions = {}): Graph {
  checkFields("A graph reader's options", options, ['readers', 'format', 'directed', 'header']);
  const { readers: own = [], format, directed } = options;
  const text = textOf(file);
  const refusal: GraphReader = {
    name: '',
    accepts: () =>
      FOREIGN.some(([start]) => start.test(text.slice(0, 1024)) && (text.trim() === '' || !start.test(''))),
    read() {
      const [, problem] = FOREIGN.find(([start]) => start.test(text.trim().slice(0, 1024)))!;
      throw new ProsceniumError(/Save/.test(problem) ? 'unsupported' : 'bad-file', problem);
    },
  };
  const builtIn = [jsonReader, graphmlReader, dotReader, tazGraphReader, edgeListReader];
  const byName = Object.fromEntries([...builtIn, ...own].map((each) => [each.name, each]));
  const reader =
    format === undefined
      ? [...own, refusal, ...builtIn].find((each) => each.accepts(text))!
      : lookUp('graph format', { ...byName, 'tazgraph-json': jsonReader }, format);
  const input = reader.read(text, options);
  try {
    return new Graph({ ...input, format: input.format ?? reader.name, directed: input.directed ?? directed });
  } catch (cause) {
    if ((cause as ProsceniumError).code === 'limit') throw cause;
    throw new ProsceniumError('bad-file', messageOf(cause), { cause });
  }
}

/**
 * Loads a graph for as long as a scene lasts.
 *
 * @example const graph = await loadGraph(assets, 'friends.csv');
 */
export async function loadGraph(assets: Assets, source: AssetSource, options: ReadGraphOptions = {}): Promise<Graph> {
  const { bytes, url } = await shareAsset(assets, 'graph file', source, async (job, url) => ({
    url,
    bytes: await job.read(url),
  }));
  try {
    return readGraph(bytes, options);
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-file';
    throw new ProsceniumError(
      code,
      `Could not read the graph ${url.href.split('#')[0].slice(0, 200)}. ${messageOf(cause)}`,
      { cause },
    );
  }
}
