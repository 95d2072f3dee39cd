import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { CONTENTS_PAGE, listPages, readContents, readPage } from '../../scripts/manual.mjs';

const found = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map((match) => match[1]);
const PAGES = listPages();
const LISTED = readContents().flatMap(({ pages }) => pages);

const tokensOf = (file) => new MarkdownIt({ html: true }).parse(readPage(file), {});

/** Returns the anchors that GitHub gives a page's headings. */
function anchorsOf(file) {
  const slugger = new GithubSlugger();
  const headings = tokensOf(file).filter((_, i, tokens) => tokens[i - 1]?.type === 'heading_open');
  return headings.map(({ children }) => slugger.slug(children.map(({ content }) => content).join('')));
}

/** Returns the target of each link and image in a page, in Markdown or in HTML, that is not on another site. */
function linksOf(file) {
  const tokens = tokensOf(file).flatMap((token) => [token, ...(token.children ?? [])]);
  const targets = tokens.flatMap((token) =>
    token.type.startsWith('html')
      ? Array.from(token.content.matchAll(/(?:src|href)="(.*?)"/g), ([, target]) => target)
      : (token.attrGet('href') ?? token.attrGet('src') ?? []),
  );
  return targets
    .filter((target) => !/^https?:/.test(target))
    .map((target) => {
      const [name, anchor] = decodeURI(target).split('#');
      return { target, anchor, file: name ? path.posix.join(file, '..', name) : file };
    });
}

test('each error code has an entry, and each entry a code', () => {
  const codes = found('lib/core/errors.ts', /^ {2}\| '([\w-]+)'/gm);
  expect(codes).toContain('bad-argument');
  expect(found('docs/errors.md', /^\| `([\w-]+)`/gm)).toEqual(codes);
});

test('the table of contents lists each page once, and the README links to each of its groups', () => {
  expect([CONTENTS_PAGE, ...LISTED.map(({ file }) => file)].sort()).toEqual(PAGES);
  const linked = linksOf('README.md').filter(({ file }) => file === CONTENTS_PAGE);
  expect(linked.map(({ anchor }) => anchor)).toEqual(anchorsOf(CONTENTS_PAGE).slice(1));
});

test.each(LISTED)('$file has its title from the table of contents, and then a paragraph', ({ file, title }) => {
  const [, heading, , next] = tokensOf(file);
  expect(heading.content).toBe(title);
  expect(next.type).toBe('paragraph_open');
});

test.each(['README.md', ...PAGES])('every link in %s leads to a file, and to a heading in it', (page) => {
  const isDead = ({ file, anchor }) => !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  expect(linksOf(page).filter(isDead)).toEqual([]);
});

test('the manual links to nothing outside docs/, which is what the package ships, and uses each of its images', () => {
  const files = PAGES.flatMap(linksOf).map(({ file }) => file);
  expect(files.filter((file) => !file.startsWith('docs/'))).toEqual([]);
  const images = readdirSync('docs/images').map((name) => `docs/images/${name}`);
  expect(images.filter((image) => !files.includes(image))).toEqual([]);
});

test('each file of the repository that the manual names exists', () => {
  const named = PAGES.flatMap((page) => found(page, /`((?:lib|glsl|demos|scripts|spec)\/[\w./-]+)`/g));
  expect(named).toContain('demos/city');
  const isPlaceholderOrGenerated = (file) => /NAME|^spec\/bench\/out|^demos\/public/.test(file);
  expect(named.filter((file) => !existsSync(file) && !isPlaceholderOrGenerated(file))).toEqual([]);
});

test('each deprecated type is listed with its replacement', () => {
  const sources = readdirSync('lib', { recursive: true }).filter((name) => path.basename(name) === 'index.ts');
  const aliases = sources.flatMap((name) => found(`lib/${name}`, /@deprecated.*\n +(\w+ as \w+)/g));
  const rows = Array.from(readPage('docs/deprecated.md').matchAll(/^\| `(\w+)` +\| `(\w+)` +\|$/gm));
  expect(aliases.length).toBeGreaterThan(10);
  expect(rows.map(([, oldName, newName]) => `${newName} as ${oldName}`).sort()).toEqual(aliases.sort());
});
