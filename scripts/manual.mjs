// Reads the manual: its pages, its table of contents and its code samples.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The manual's front page, whose headings and tables are its table of contents. */
export const CONTENTS_PAGE = 'docs/README.md';

/** Returns the path of every page of the manual. docs/api holds the API reports, which are not pages. */
export function listPages() {
  const files = readdirSync('docs', { recursive: true }).map((file) => `docs/${file.replaceAll(path.sep, '/')}`);
  return files.filter((file) => file.endsWith('.md') && !file.startsWith('docs/api/')).sort();
}

/** Returns a page's Markdown, with Unix line endings. */
export const readPage = (page) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');

/** Returns the groups of the table of contents in order, each as `{ title, pages: [{ title, file, summary }] }`. */
export function readContents() {
  const sections = readPage(CONTENTS_PAGE).split(/^## /m).slice(1);
  return sections.map((section) => ({
    title: section.slice(0, section.indexOf('\n')),
    pages: Array.from(section.matchAll(/^\| \[(.*?)\]\((.*?)\) *\| (.*?) *\|$/gm), ([, title, link, summary]) => ({
      title,
      file: `docs/${link}`,
      summary,
    })),
  }));
}

const SAMPLE = /^```ts\n([^]*?)^```\n(?:\n<!-- screenshot: (.*) -->\n)?(?:\n!\[.*\]\((.*)\))?/gm;

/**
 * Returns a page's TypeScript code blocks.
 *
 * - `isModule`: the block starts with an import or a file name, so it must run as it is written. Any other block is a
 *   fragment, which may use names that it does not declare.
 * - `file`: the name in a first line such as `// level.ts`, by which the page's other blocks import it.
 * - `screenshot`: the image that directly follows the block, which scripts/screenshots.mjs renders from it, and the
 *   options in a `<!-- screenshot: { … } -->` comment between the two.
 */
export function readSamples(page) {
  const text = readPage(page);
  return Array.from(text.matchAll(SAMPLE), ({ 1: code, 2: options = '{}', 3: image, index }) => {
    const file = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1];
    return {
      page,
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      code,
      file,
      isModule: file !== undefined || code.startsWith('import '),
      screenshot: image && { ...JSON.parse(options), image: path.posix.join(page, '..', image) },
    };
  });
}

/** Returns the one of `samples` that `importer` names with a relative `specifier`, such as './level.js'. */
export function findImportedSample(samples, importer, specifier) {
  const file = `${path.posix.basename(specifier, '.js')}.ts`;
  return samples.find((sample) => sample.page === importer.page && sample.file === file);
}
