import { createHash } from 'node:crypto';
import { open, readFile } from 'node:fs/promises';
import { messageOf } from '../../core/errors.js';
import { modelFormatOf } from '../../formats/identify.js';
import { decodeText } from '../../formats/text.js';
import type { Graph } from '../../kits/graph-viewer/graph.js';
import { pluralize, labeled, printable } from './command.js';

const GRAPH_NAME = /\.(dot|gv|graphml|xml|csv|tsv|edges|edgelist|el|txt|json|py)$/i;
const FORMAT_NAMES: Record<string, string | undefined> = {
  dot: 'DOT',
  graphml: 'GraphML',
  edgelist: 'edge list',
  json: 'node-link JSON',
  tazgraph: 'TazGraph text',
  'tazgraph-json': 'TazGraph JSON',
};

/** Almost any text parses as an edge list, so that format is detected by extension, and the others by content. */
async function isGraph(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(new Uint8Array(2 ** 16), 0, 2 ** 16, 0).finally(() => file.close());
  const head = buffer.subarray(0, bytesRead);
  const text = decodeText(buffer.subarray(0, Math.min(bytesRead, 4096)));
  const model = modelFormatOf(head);
  if (model === 'gltf') return GRAPH_NAME.test(path) && !/"(asset|scenes|meshes|accessors)"\s*:/.test(decodeText(head));
  return (
    /^\s*(strict\s+)?(di)?graph\b[^\n]*\s*\{|<graphml\b/i.test(text) ||
    (GRAPH_NAME.test(path) && (!model || /\.(csv|tsv|edge\w*)$/i.test(path)))
  );
}

function reportOf(graph: Graph): object {
  const { nodes, links, format, directed, warnings } = graph;
  const pairs = new Set(
    links.map(({ source: { index: a }, target: { index: b } }) => Math.min(a, b) * nodes.length + Math.max(a, b)),
  );
  return {
    format,
    nodes: nodes.length,
    edges: links.length,
    directed: format === 'edgelist' && !directed ? undefined : directed,
    uniqueUndirectedEdges: pairs.size,
    loops: links.filter(({ source, target }) => source === target).length,
    positioned: nodes.filter(({ position }) => position).length,
    warnings: warnings.length > 0 ? warnings : undefined,
  };
}

function linesOf(path: string, graph: Graph): string[] {
  const { nodes, links, format = '', directed, warnings } = graph;
  const placed = nodes.filter(({ position }) => position).length;
  const clusters = new Set(nodes.flatMap(({ cluster }) => cluster ?? [])).size;
  const hubs = [...nodes].sort((a, b) => graph.degreeOf(b) - graph.degreeOf(a)).slice(0, 3);
  const has = [placed > 0 && pluralize(placed, 'position'), clusters > 0 && pluralize(clusters, 'cluster')].filter(
    Boolean,
  );
  return [
    `${path}: ${FORMAT_NAMES[format] ?? format}`,
    ...labeled('graph', [
      `${pluralize(nodes.length, 'node')}, ${pluralize(links.length, directed ? 'directed link' : 'link')}`,
    ]),
    ...labeled('has', has.length > 0 ? [has.join(', ')] : []),
    ...labeled(
      'most linked',
      hubs.map((node) => `${node.label.slice(0, 60)} (${graph.degreeOf(node)})`),
    ),
    ...labeled('warning', [...warnings]),
  ].map((line) => printable(line));
}

/** Returns the report of a file, if it is a graph. Rejects if a graph file cannot be read. */
export async function inspectIfGraph(path: string): Promise<{ report: object; text: () => string } | undefined> {
  // If the file cannot be opened, the loaders report why.
  if (!(await isGraph(path).catch(() => false))) return undefined;
  const [{ readGraph }, bytes] = await Promise.all([
    import('../../kits/graph-viewer/readers/read-graph.js'),
    readFile(path),
  ]);
  try {
    const graph = readGraph(bytes);
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    return { report: { path, siblings: [], sha256, ...reportOf(graph) }, text: () => linesOf(path, graph).join('\n') };
  } catch (cause) {
    throw new Error(`Could not read the graph ${path}. ${messageOf(cause)}`, { cause });
  }
}
