import fc from 'fast-check';
import * as P from 'proscenium';
import { Graph, loadGraph, readGraph, writeGraph } from 'proscenium/graphs';
import { folderOf } from '../../../support/files.js';
import { bare, failure } from '../../../support/games.js';
import { ids, pairs, weighted } from '../../../support/graphs.js';

describe('a graph', () => {
  const graph = new Graph({
    nodes: [{ id: 'a', label: 'Renée' }, { id: 'rene' }, { id: 'b', label: 'Irene' }, { id: 'c', label: 'Renegade' }],
    links: ['ab', 'ba', 'aa', 'ac'].map(([source, target]) => ({ source, target })),
  });

  test('knows degrees and neighbours, with loops and parallel links', () => {
    expect(graph.degreeOf('a')).toBe(4);
    expect(graph.degreeOf('rene')).toBe(0);
    expect(graph.neighborsOf('a').map(({ id }) => id)).toEqual(['b', 'c']);
    expect(graph.linksOf('b').map(({ index }) => index)).toEqual([0, 1]);
  });

  test('finds by name: the whole, then the start, then any part, whatever the case and accents', () => {
    expect(graph.find(' RENE').map(({ id }) => id)).toEqual(['rene', 'a', 'c', 'b']);
    expect(graph.find('')).toEqual([]);
    expect(graph.find('rene', 1).length).toBe(1);
  });

  test('refuses what it cannot hold', () => {
    for (const nodes of [
      [{ id: 7 }],
      [null],
      [{ id: 'a', position: [1] }],
      [{ id: 'a', position: [NaN, 0] }],
      [{ id: 'a', size: 0 }],
    ])
      expect(() => new Graph({ nodes })).toThrow(failure('bad-argument'));
    expect(() => new Graph({ nodes: [{ id: 'a' }, { id: 'a' }] })).toThrow(failure('duplicate-name', /"a"/));
    expect(() => graph.get('rena')).toThrow(failure('unknown-name', /"rene"/));
    expect(() => graph.get(new Graph({ nodes: [{ id: 'a' }] }).nodes[0])).toThrow(failure('bad-argument'));
  });
});

describe('DOT', () => {
  test.each([
    ['digraph { a -> b -> c; d }', 'a b c d', 'a>b b>c'],
    ['graph { {a b} -- {c; d} [w=1,];; }', 'a b c d', 'a>c a>d b>c b>d'],
    ['digraph { a -> subgraph s { b; c -> d } }', 'a b c d', 'c>d a>b a>c a>d'],
    ['digraph { {rank=same; a} -> b, c }', 'a b c', 'a>b a>c'],
    ['strict graph { a -- b; b -- a; a -- a }', 'a b', 'a>b a>a'],
    ['strict digraph { a -> b; b -> a; a -> b }', 'a b', 'a>b b>a'],
    ['digraph { a -> b; a -> b }', 'a b', 'a>b a>b'],
    ['DiGraph "x" { Node [a=b] [c=d] 007 -> 7 -> -1.5; "7" -> node1 }', '007 7 -1.5 node1', '007>7 7>-1.5 7>node1'],
    [
      '# 1 "x"\n/* graph { */ digraph { "a" + "b":p:n -> "c\\"\\\nd" // -> e\n "node" -> Ёж }',
      'ab c"d node Ёж',
      'ab>c"d node>Ёж',
    ],
    ['digraph { __proto__ -> constructor [__proto__=1] }', '__proto__ constructor', '__proto__>constructor'],
  ])('%j', (text, nodes, links) => {
    const graph = readGraph(text);
    expect(graph.format).toBe('dot');
    expect(ids(graph).join(' ')).toEqual(nodes);
    expect(pairs(graph).join(' ')).toEqual(links);
  });

  test('defaults hold for what is made after them in their own scope; labels become plain; clusters and places are kept', () => {
    const { nodes, links } = readGraph(String.raw`digraph {
      a; node [color=red]; edge [penwidth=3]
      subgraph cluster_x { node [fillcolor=gold, label="\N!\n&amp;"]; b; a }
      c [pos="10,20!", width=0.5, height=1, label=<<table><tr><td><b>o</b>ne</td><td>&lt;two&gt;</td></tr></table>>]
      d [shape=record, label="<f0> left|{mid|<f2> right}"]
      a -> b [weight=2.5, dir=none]
    }`);
    expect(nodes).toMatchObject([
      { label: 'a', color: undefined, cluster: 'cluster_x' },
      { label: 'b! &', color: 'gold', cluster: 'cluster_x' },
      { label: 'one <two>', color: 'red', position: [10, 20], size: [36, 72], cluster: undefined },
      { label: 'left mid right' },
    ]);
    expect(links).toMatchObject([{ weight: 2.5, width: 3, directed: false }]);
  });

  test.each([
    ['digraph {\n a -- b }', /Line 2.*"->"/],
    ['digraph {\n\n a -> }', /Line 3.*a name/],
    ['digraph {\n a [label="x] }', /Line 2.*quote/],
    ['digraph { a /* ', /comment/],
    ['digraph { a -> b', /the file ends/],
    ['digraph { a -> b$ }', /"\$"/],
  ])('%j is refused', (text, message) => expect(() => readGraph(text)).toThrow(failure('bad-file', message)));

  test('a few words that ask for 9,000,000 links, and subgraphs without end, are refused', () => {
    const crowd = (letter) => `{ ${Array.from({ length: 3000 }, (_, i) => letter + i).join(' ')} }`;
    for (const body of [`${crowd('a')} -> ${crowd('b')}`, '{'.repeat(1e5)])
      expect(() => readGraph(`digraph { ${body} }`)).toThrow(failure('limit'));
  });
});

describe('GraphML', () => {
  const wrap = (body, head = '') =>
    `<?xml version="1.0"?>${head}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">${body}</graphml>`;

  test('has typed data with defaults, mixed directions, nested graphs and what yEd writes', () => {
    const graph = readGraph(
      wrap(`<key id="c" for="node" attr.name="color"><default>gold</default></key>
        <key id="w" for="edge" attr.name="weight" attr.type="double"/><key id="z" for="node" attr.name="zip"/>
        <graph edgedefault="undirected">
          <edge source="007" target="7" directed="true"><data key="w">1.5</data></edge>
          <node id="007"><data key="z">01234</data><data key="c"><![CDATA[red]]></data></node>
          <node id="7"><graph><node id="R&amp;D"/></graph></node>
          <node id="y"><data key="g"><y:ShapeNode><y:Geometry x="10" y="20" width="4" height="8"/><y:NodeLabel>Why</y:NodeLabel></y:ShapeNode></data></node>
          <edge source="7" target="R&#38;D"/>
        </graph>`),
    );
    expect(graph.directed).toBe(false);
    expect(graph.get('007')).toMatchObject({ color: 'red', data: { zip: '01234' } });
    expect(graph.get('R&D')).toMatchObject({ color: 'gold', cluster: '7' });
    expect(graph.get('y')).toMatchObject({ label: 'Why', position: [12, -24], size: [4, 8] });
    expect(graph.links).toMatchObject([{ directed: true, weight: 1.5 }, { directed: false }]);
    expect(graph.warnings).toEqual([]);
  });

  test('never fetches or expands an entity', () => {
    const fetching = jest.spyOn(globalThis, 'fetch');
    const laughs = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
    const secret = `file://${folderOf({ secret: 'hidden' })}/secret`;
    for (const entities of [`<!ENTITY e0 "ha">${laughs}`, `<!ENTITY e30 SYSTEM "${secret}">`])
      expect(() => readGraph(wrap('<graph><node id="&e30;"/></graph>', `<!DOCTYPE graphml [${entities}]>`))).toThrow(
        failure('bad-file', /Entities of a DTD are not read/),
      );
    expect(ids(readGraph(wrap('<graph><node id="a"/></graph>', '<!DOCTYPE graphml SYSTEM "graphml.dtd">')))).toEqual([
      'a',
    ]);
    expect(fetching).not.toHaveBeenCalled();
    fetching.mockRestore();
  });

  test.each([
    [wrap('<graph>\n<node/></graph>'), 'bad-file', /Line 2.*no id/],
    [wrap('<graph><node id="a"/></graph>').slice(0, -12), 'bad-file', /well-formed/],
    [wrap('<a>'.repeat(1e5)), 'limit', /deep/],
    ['<?xml version="1.0"?><gexf/>', 'unsupported', /"gexf"/],
  ])('a bad one is refused (%#)', (text, code, message) =>
    expect(() => readGraph(text)).toThrow(failure(code, message)),
  );
});

describe('JSON', () => {
  test("may start with comments, and have Python's NaN", () => {
    const graph = readGraph('// Saved today\n{"links": [{"source": "NaN", "target": "b", "weight": NaN}]}');
    expect(graph.format).toBe('json');
    expect(weighted(graph)).toEqual([['NaN', 'b', undefined]]);
  });

  test.each([
    [
      'NetworkX',
      { directed: false, graph: {}, nodes: [{ id: 1 }, { id: '01' }], edges: [{ source: 1, target: '01' }] },
      '1>01',
    ],
    ['D3, by index', { nodes: [{ name: 'x' }, { name: 'y' }], links: [{ source: 1, target: 0 }] }, '1>0'],
    [
      'graphology',
      { nodes: [{ key: 'a', attributes: {} }, { key: 'b' }], edges: [{ key: 'e', source: 'a', target: 'b' }] },
      'a>b',
    ],
    [
      'Cytoscape',
      { elements: { nodes: [{ data: { id: 'a' } }], edges: [{ data: { source: 'a', target: 'a' } }] } },
      'a>a',
    ],
  ])('as %s writes it', (_, json, link) => {
    expect(readGraph(JSON.stringify(json))).toMatchObject({ format: 'json', warnings: [] });
    expect(pairs(readGraph(JSON.stringify(json)))).toEqual([link]);
  });

  test.each([
    ['{"nodes": [', /not valid JSON/],
    ['{"name": "x"}', /no "nodes"/],
    ['{"nodes": [], "links": [{"source": "a"}]}', /link 1/],
    ['{"nodes": [{"id": 12345678901234567890}]}', /between quotes/],
    ['{"nodes": [{"id": "a"}, {"id": "a"}]}', /Two nodes/],
  ])('%s is refused', (text, message) => expect(() => readGraph(text)).toThrow(failure('bad-file', message)));
});

describe("TazGraph's formats", () => {
  test('in its text, links count rows, and the counts in the headers are not believed', () => {
    const graph = readGraph(
      'Total number of nodes: 9\r\n10\t1.5 -2\t4x6\r\n5 3 4\r\n7 0 0\r\n\r\nTotal number of links: 0\r\n1\t0 2\r\n2 2 1\r\n',
    );
    expect(graph.format).toBe('tazgraph');
    expect(pairs(graph)).toEqual(['10>7', '7>5']);
    expect(graph.nodes[0]).toMatchObject({ position: [1.5, -2], size: [4, 6] });
    expect(pairs(readGraph('First\na 0 0\nb 1 1\n\nSecond\n0 1 0'))).toEqual(['b>a']);
    expect(() => readGraph('2 nodes\na 0 0\nb 1 1\n\nlinks\n0 1 2')).toThrow(
      failure('bad-file', /Line 6.*no node in row 2/),
    );
    expect(() => readGraph('2 nodes\na 0 0\nb 1 oops\n')).toThrow(failure('bad-file', /Line 3/));
    expect(readGraph('from to weight\n1 2 3\n\n2 3 4').format).toBe('edgelist');
  });

  test('in its JSON, nodes are keyed by id', () => {
    const graph = readGraph(
      '{"graph":{"nodes":{"007":{"metadata":{"x":1,"y":2}},"7":{"metadata":{"x":3,"y":4}}},"edges":[{"source":"007","target":7}]}}',
    );
    expect(graph.format).toBe('tazgraph-json');
    expect(pairs(graph)).toEqual(['007>7']);
    expect(graph.get('007').position).toEqual([1, 2]);
  });
});

test.each(['json', 'tazgraph', 'tazgraph-json'])('whatever is written as %s reads back the same', (format) => {
  const number = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value + 0);
  const id =
    format === 'tazgraph'
      ? fc.stringMatching(/^[!-~é]{1,5}$/)
      : fc.oneof(fc.string(), fc.constantFrom('__proto__', '007', '7'));
  const more =
    format === 'tazgraph'
      ? {}
      : {
          label: fc.string({ minLength: 1 }),
          cluster: fc.constantFrom('x', undefined),
          color: fc.constantFrom('red', undefined),
        };
  const node = fc.record({
    id,
    position: fc.tuple(number, number),
    size: fc.constantFrom(undefined, [2, 3.5]),
    ...more,
  });
  const property = fc.property(
    fc.uniqueArray(node, { minLength: 1, selector: ({ id }) => id }),
    fc.array(fc.tuple(fc.nat(), fc.nat())),
    (nodes, ends) => {
      const links = ends.map(([a, b]) => ({ source: nodes[a % nodes.length].id, target: nodes[b % nodes.length].id }));
      const graph = new Graph({ nodes, links, directed: true });
      const again = readGraph(writeGraph(graph, format));
      expect(again.format).toEqual(format);
      expect(again.directed).toBe(true);
      expect(again.nodes.length).toEqual(nodes.length);
      expect(pairs(again)).toEqual(pairs(graph));
      for (const each of nodes) expect(again.get(each.id)).toMatchObject({ ...each });
    },
  );
  fc.assert(property, { seed: 11, numRuns: 150 });
});

test('writing takes new positions over old, keeps other data, and refuses an id that its text cannot hold', () => {
  const graph = readGraph('digraph { "a b" [pos="1,2", age=9]; "a b" -> c [weight=2, kind=x] }');
  const again = readGraph(writeGraph(graph, 'json', { positions: [5, 6, 7, 0, 0, 0] }));
  expect(again.nodes[0]).toMatchObject({ position: [5, 6, 7], data: { age: '9' } });
  expect(again.links[0]).toMatchObject({ weight: 2, data: { kind: 'x' } });
  expect(() => writeGraph(graph, 'tazgraph')).toThrow(failure('bad-argument', /"a b".*JSON/));
});

test('a damaged file of any format gives a graph or an error of ours', () => {
  const graph = readGraph('digraph { a [pos="1,2"]; a -> b -> c [weight=2]; subgraph cluster { "d" -> <e> } }');
  const xml =
    '<graphml><key id="k" attr.name="x" attr.type="int"/><graph><node id="a"><data key="k">1</data></node><edge source="a" target="a"/></graph></graphml>';
  const files = [
    'digraph { a [pos="1,2"]; a -> {b c} [w=<x>] }',
    xml,
    'from;to;weight\n"a";b;1,5\n',
    ...['json', 'tazgraph', 'tazgraph-json'].map((format) => writeGraph(graph, format)),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...'"<>{}[],;:\n 0-', 'null', '1e999')), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom(...files), edits, (text, edits) => {
    for (const [at, length, insert] of edits)
      text = text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length);
    try {
      return readGraph(text) instanceof Graph;
    } catch (error) {
      return error instanceof P.ProsceniumError;
    }
  });
  fc.assert(property, { seed: 11, numRuns: 3000 });
});

test('loadGraph takes a reader of your own, and names the file in an error', async () => {
  const { scene } = await bare({ root: folderOf({ 'a.chain': 'chain abc', 'bad.dot': 'graph {' }) });
  const chain = {
    name: 'chain',
    accepts: (text) => text.startsWith('chain '),
    read: (text) => ({ links: [...text.slice(7)].map((target, i) => ({ source: text[6 + i], target })) }),
  };
  const graph = await loadGraph(P.assetsOf(scene), 'a.chain', { readers: [chain] });
  expect(graph.format).toBe('chain');
  expect(pairs(graph)).toEqual(['a>b', 'b>c']);
  await expect(loadGraph(P.assetsOf(scene), 'bad.dot')).rejects.toThrow(failure('bad-file', /bad\.dot.*Line 1/));
});

test('data is not lost for having the name of a field', () => {
  const nodes = [{ id: 'a', data: { size: 'XL', x: 'east', id: 5n } }];
  const graph = new Graph({ nodes, links: [{ source: 'a', target: 'a', data: { source: 'Reuters' } }] });
  const again = readGraph(writeGraph(graph, 'json'));
  expect(again.nodes[0].data).toEqual({ size: 'XL', x: 'east', id_: '5' });
  expect(again.links[0].data).toEqual({ source_: 'Reuters' });
});
