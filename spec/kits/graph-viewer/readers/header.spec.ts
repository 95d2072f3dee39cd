import { readGraph } from 'proscenium/graphs';
import { pairs } from '../../../support/graphs.js';

const STAFF = 'Ann,Bob\nCy,Bob\nBob,Dee\n';
const STAFF_LINKS = ['Ann>Bob', 'Cy>Bob', 'Bob>Dee'];

test.each([
  ['Employee', 'Manager'],
  ['employee_name', 'Reports To'],
  ['childId', 'parentId'],
  ['SENDER', 'RECIPIENT'],
  ['Mitarbeiter', 'Vorgesetzter'],
  ['Wrestler 1', 'Wrestler 2'],
  ['isotope_a', 'isotope_b'],
  ['V1', 'V2'],
])('%s,%s is guessed to be a header, with a warning', (source, target) => {
  const graph = readGraph(`${source},${target}\n${STAFF}`);
  expect(pairs(graph)).toEqual(STAFF_LINKS);
  expect(graph.header).toEqual({ columns: [source, target], source, target });
  expect(graph.warnings).toEqual([expect.stringContaining(`Line 1 was read as a header, with "${source}"`)]);
});

test('a header is guessed under a title, over one link, and beside other columns', () => {
  expect(pairs(readGraph(`Staff list\n\nEmployee,Manager\n${STAFF}`))).toEqual(STAFF_LINKS);
  expect(pairs(readGraph(`Employee list,Company,\nEmployee,Manager,Team\nAnn,Bob,Sales`))).toEqual(['Ann>Bob']);
  expect(readGraph('Employee;Manager;Team\nAnn;Bob;Sales').links[0].data).toEqual({ Team: 'Sales' });
});

test('a guessed header may have its weights first', () => {
  const { links } = readGraph('Weight,Employee,Manager\n1.5,Ann,Bob\n2,Cy,Bob');
  expect(links[0]).toMatchObject({ source: { id: 'Ann' }, target: { id: 'Bob' }, weight: 1.5 });
});

test('words over ids that all have a digit or an @ are a header', () => {
  expect(pairs(readGraph('Ship,Berth\nS-1,B-7\nS-2,B-7'))).toEqual(['S-1>B-7', 'S-2>B-7']);
  expect(readGraph('Who,Whom\na@x.example,b@x.example\nb@x.example,c@x.example').links).toHaveLength(2);
});

test.each([
  ['names like the others', `Eve,Fay\n${STAFF}`, 'Eve>Fay'],
  ['numbered like the others', 'n1,n2\nn3,n4\nn4,n5', 'n1>n2'],
  ['column names that are nodes too', 'Employee,Manager\nManager,Director', 'Employee>Manager'],
])('a first row of %s stays a link, with a warning', (_, text, first) => {
  const graph = readGraph(text);
  expect(pairs(graph)[0]).toBe(first);
  expect(graph.header).toBeUndefined();
  expect(graph.warnings).toEqual([expect.stringContaining('Line 1 was read as a link')]);
});

test('a first row whose names are in other links needs no warning', () => {
  expect(readGraph(STAFF).warnings).toEqual([]);
});

test('the header option overrides the guess, with no warning', () => {
  const asLink = readGraph(`Employee,Manager\n${STAFF}`, { header: false });
  expect(pairs(asLink)).toEqual(['Employee>Manager', ...STAFF_LINKS]);
  expect(asLink.warnings).toEqual([]);
  const reversed = readGraph(`Employee,Manager\n${STAFF}`, { header: ['manager', 'employee'] });
  expect(pairs(reversed)).toEqual(['Bob>Ann', 'Bob>Cy', 'Dee>Bob']);
  expect(reversed.header).toEqual({ columns: ['Employee', 'Manager'], source: 'Manager', target: 'Employee' });
});

test('the row of a root, which has no parent, adds no link', () => {
  const graph = readGraph(`Employee,Manager\nDee,\n${STAFF}`);
  expect(pairs(graph)).toEqual(STAFF_LINKS);
  expect(graph.warnings[1]).toBe('Line 2 has only "Dee", and adds no link.');
});
