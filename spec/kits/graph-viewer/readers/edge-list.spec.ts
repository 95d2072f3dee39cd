import { readGraph } from 'proscenium/graphs';
import { failure } from '../../../support/games.js';
import { pairs, weighted } from '../../../support/graphs.js';

describe('an edge list', () => {
  const ROWS = [
    ['007', 'Zoë', '1.5'],
    ['7', 'Smith, J', '2'],
    ['Zoë', '“€”', '0.25'],
  ];
  const EXPECTED = ROWS.map(([source, target, weight]) => [source, target, Number(weight)]);
  const table = (rows, separator, quote = (cell) => (cell.includes(separator) ? `"${cell}"` : cell)) =>
    rows.map((row) => row.map(quote).join(separator)).join('\r\n');
  const HEADED = [['source', 'target', 'weight'], ...ROWS];
  const windows1252 = (text) =>
    Uint8Array.from(text, (letter) => ({ '€': 0x80, '“': 0x93, '”': 0x94 })[letter] ?? letter.charCodeAt(0));

  test.each(
    Object.entries({
      'with commas': table(HEADED, ','),
      'with no header': table(ROWS, ','),
      'with tabs': table(HEADED, '\t'),
      'with spaces and comments': `# A network\n% of three\n${table(ROWS, ' ')}`,
      'with a byte order mark': Buffer.from(`\ufeff${table(HEADED, ',')}`),
      'in UTF-16': Buffer.from(`\ufeff${table(HEADED, '\t')}`, 'utf16le'),
      'in big-endian UTF-16': Buffer.from(`\ufeff${table(HEADED, '\t')}`, 'utf16le').swap16(),
      'in Windows-1252': windows1252(table(HEADED, ',')),
      'with semicolons and decimal commas': table(HEADED, ';').replaceAll('.', ','),
      'with a separator line': `sep=|\n${table(HEADED, '|')}`,
      'with every cell quoted': table(HEADED, ',', (cell) => `"${cell}"`),
      'with a title and empty rows': `Who knows whom;;\nMade on Monday;by me;\n;;\n\n${table(HEADED, ';').replaceAll('\r\n', '\n;;\n')}\n\n`,
      'in other letter case, with spaces round its cells': table(
        [['SOURCE', 'Target', 'WEIGHT'], ...ROWS],
        ';',
        (cell) => ` ${cell} `,
      ),
      'in another order, after an empty column': table(
        [['', 'Weight', 'To', 'From'], ...ROWS.map((row) => ['', ...row.toReversed()])],
        ',',
      ),
      'with its header repeated': table([...HEADED.slice(0, 2), ...HEADED.toSpliced(1, 1)], ','),
      'with a header of other words': table([['Person', 'Friend', 'Years'], ...ROWS], ',').replace('Years', 'Value'),
      'with old line ends': table(HEADED, ',').replaceAll('\r\n', '\r'),
    }),
  )('%s is the same graph', (_, file) => {
    const graph = readGraph(file);
    expect(graph.format).toBe('edgelist');
    expect(weighted(graph)).toEqual(EXPECTED);
    expect(graph.nodes.length).toBe(5);
  });

  test("reads NetworkX's dictionaries, Gephi's types, hashtags, and ids that are called start and end", () => {
    expect(readGraph("a b {'weight': 2, 'color': 'red'}\nb c {}").links).toMatchObject([
      { weight: 2, color: 'red' },
      { weight: undefined },
    ]);
    expect(readGraph('Source,Target,Type\na,b,Directed\nb,c,Undirected').links).toMatchObject([
      { directed: true },
      { directed: false },
    ]);
    expect(pairs(readGraph('#cats,#dogs\n#dogs,#mice'))).toEqual(['#cats>#dogs', '#dogs>#mice']);
    expect(pairs(readGraph('#from to\n1 2\n2 3'))).toEqual(['1>2', '2>3']);
    expect(pairs(readGraph('start end\nstart middle\nmiddle end'))).toHaveLength(3);
  });

  test('with no header, an empty column between its ends is passed over, and so is a weight of NaN', () => {
    expect(weighted(readGraph('a,,b,NaN\nb,,c,2'))).toEqual([
      ['a', 'b', undefined],
      ['b', 'c', 2],
    ]);
  });

  test.each([
    ['a,b,NA\nb,c,1\nc,d,2', 'a>b b>c c>d', 0],
    ['X,1\n2,3\n3,4', 'X>1 2>3 3>4', 0],
    ['Report,Q3 2024,\n,,\nboss,worker,hours\na,b,1\nb,c,2', 'a>b b>c', 2],
    [',0,1\n0,a,b\n1,b,c', 'a>b b>c', 1],
    ['"","V1","V2"\n"1","a","b"\n"2","b","c"', 'a>b b>c', 1],
    ['"from" "to" "weight"\n"1" "a" "b" 3\n"2" "b" "c" 4', 'a>b b>c', 0],
    ['% sym\n1\t2 1\n2\t3 1', '1>2 2>3', 0],
    ['% bip\n1 1\n1 2', '1>1 1>2', 1],
    ['(0, 0) (0, 1) {}', '(0, 0)>(0, 1)', 0],
    ['a b # hi\nb c', 'a>b b>c', 0],
  ])('%j has the links %j, and %d warnings', (text, links, warnings) => {
    const graph = readGraph(text);
    expect(pairs(graph).join(' ')).toEqual(links);
    expect(graph.warnings.length).toEqual(warnings);
    expect(graph.links[0].label).toBeUndefined();
  });

  test('is told what it cannot know', () => {
    const text = 'Year,Boss,Worker\n1990,ann,bob\n1991,bob,cy\n';
    expect(pairs(readGraph(text, { header: ['boss', 'worker'] }))).toEqual(['ann>bob', 'bob>cy']);
    expect(readGraph('A,B\nx,y', { header: true }).links.length).toBe(1);
    expect(readGraph('x y', { directed: true }).links[0].directed).toBe(true);
    expect(readGraph('Ann,Bob\na,b\nb,c\nc,d\nd,e\ne,f\nf,a').warnings).toEqual([
      expect.stringMatching(/Line 1 was read as a link/),
    ]);
  });

  test.each([
    ['source,target\na,b\n\nc,\n', /Line 4.*two ends/],
    ['source,target\na,b\n"c,d\ne,f', /Line 3.*quote/],
    ['source;target;weight\na;b;1,234\n', /Line 2.*decimals or thousands/],
    ['source,target,weight\na,b,heavy\n', /Line 2.*"heavy" is not a number/],
    ['target,weight\na,1\nb,2\n', /Line 1.*other end/],
    [';a;b\na;0;1\nb;1;0', /adjacency matrix/],
    ['Id,Label,timeset\n1,Ann,\n2,Bob,', /table of nodes/],
    ['%%MatrixMarket matrix\n4 4 1\n2 1', /Matrix Market/],
    ['"a,b\nc,d\n', /Line 1.*quote/],
    ['just\nwords\n', /no row has two ids/],
    [' \n', /empty/],
    ['PK\x03\x04\x14\0', /as CSV/],
    ['\x89PNG\r\n\x1a\n\0\0', /not text/],
  ])('%j is refused, with its cause', (text, message) => expect(() => readGraph(text)).toThrow(message));

  test('a file past a limit is refused unread', () => {
    expect(() => readGraph('a b\n'.repeat(2_001_000))).toThrow(failure('limit', /2,000,000 links/));
    expect(() => readGraph(new Uint8Array(2 ** 27 + 1))).toThrow(failure('limit', /128 MiB/));
  });
});
