import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const found = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map((match) => match[1]);
const PAGES = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

test('each error code has an entry, and each entry a code', () => {
  const codes = found('lib/core/errors.ts', /^ {2}\| '([\w-]+)'/gm);
  expect(codes).toContain('bad-argument');
  expect(found('docs/errors.md', /^\| `([\w-]+)`/gm)).toEqual(codes);
});

test('the README lists every page, and every link leads to a file', () => {
  expect(found('README.md', /^\| \[.*\]\((.*?)\)/gm).sort()).toEqual(PAGES);
  const targetsOf = (page) => found(page, /(?:\]\(|<img src=")([^)#":]+)[)#"]/g).map((to) => path.join(page, '..', to));
  expect(['README.md', ...PAGES].flatMap(targetsOf).filter((file) => !existsSync(file))).toEqual([]);
});
