import { Graph, readGraph } from 'proscenium/graphs';
import { failure } from '../../../support/games.js';
import { ids, pairs } from '../../../support/graphs.js';

const NFC = 'Zo\u00eb';
const NFD = 'Zoe\u0308';

const json = (nodes) =>
  JSON.stringify({
    nodes,
    links: [
      { source: NFC, target: 'a' },
      { source: 'a', target: NFD },
    ],
  });

test.each(
  Object.entries({
    CSV: `${NFC},a\na,${NFD}`,
    DOT: `digraph { ${NFC} -> a -> ${NFD} }`,
    JSON: json([{ id: NFC }, { id: 'a' }]),
    GraphML: `<graphml><graph><node id="${NFC}"/><node id="a"/>
      <edge source="${NFC}" target="a"/><edge source="a" target="${NFD}"/></graph></graphml>`,
  }),
)('in %s, an id in NFC and in NFD is one node', (_, text) => {
  const graph = readGraph(text);
  expect(ids(graph)).toEqual([NFC, 'a']);
  expect(pairs(graph)).toEqual([`${NFC}>a`, `a>${NFC}`]);
  expect(graph.warnings).toEqual([]);
});

test('JSON nodes with no ids are linked by name in either form', () => {
  expect(pairs(readGraph(json([{ name: NFD }, { name: 'a' }])))).toEqual(['0>1', '1>0']);
});

test('a strict DOT graph merges the attributes and links of both forms', () => {
  const graph = readGraph(`strict graph { ${NFD} [color=red]; ${NFC} [label=Z]; ${NFD} -- a; a -- ${NFC} }`);
  expect(graph.nodes[0]).toMatchObject({ id: NFD, color: 'red', label: 'Z' });
  expect(graph.links).toHaveLength(1);
});

test('TazGraph text, whose links go by row, treats the second form as a repeated id', () => {
  const graph = readGraph(`Total number of nodes: 2\n${NFC} 0 0\n${NFD} 5 5\n\nTotal number of links: 1\n0 0 1\n`);
  expect(graph.nodes[1].position).toEqual([5, 5]);
  expect(graph.warnings).toEqual([expect.stringContaining('ids repeat')]);
});

test('a column is named in either form', () => {
  expect(pairs(readGraph(`x,${NFD}\na,b`, { header: [NFC, 'x'] }))).toEqual(['b>a']);
});

test('a node keeps its first spelling, and is found by either', () => {
  const graph = new Graph({ links: [{ source: NFD, target: 'a' }] });
  expect(graph.has(NFC)).toBe(true);
  expect(graph.get(NFC).id).toBe(NFD);
  expect(graph.get(NFD)).toBe(graph.get(NFC));
  expect(graph.degreeOf(NFC)).toBe(1);
});

test('a node that is listed in both forms is merged, with a warning', () => {
  const graph = new Graph({
    nodes: [
      { id: NFC, color: 'red', data: { age: 30 } },
      { id: 'a' },
      { id: NFD, label: 'Z', color: 'blue', data: { town: 'Ely' } },
    ],
    links: [{ source: NFD, target: 'b' }],
  });
  expect(ids(graph)).toEqual([NFC, 'a', 'b']);
  expect(graph.nodes[0]).toMatchObject({ label: 'Z', color: 'red', data: { age: 30, town: 'Ely' } });
  expect(graph.warnings).toEqual([
    expect.stringContaining('two Unicode forms'),
    'Links name 1 unlisted nodes, such as "b".',
  ]);
  expect(() => new Graph({ nodes: [{ id: NFD }, { id: NFD }] })).toThrow(failure('duplicate-name'));
});

test('ids that differ only by a no-break space stay two nodes, with a warning', () => {
  const graph = readGraph('source,target\nAnn Lee,Bob\nBob,Ann\u00a0Lee');
  expect(graph.nodes).toHaveLength(3);
  expect(graph.warnings).toEqual([expect.stringMatching(/"Ann Lee" is two nodes/)]);
});
