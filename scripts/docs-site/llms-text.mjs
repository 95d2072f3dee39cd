// The manual for coding assistants, as https://llmstxt.org describes it.
import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { listPages, readContents, readPage } from '../manual.mjs';

/** Where the site keeps the manual's Markdown. */
const FOLDER = 'docs/manual';

const INTRODUCTION = `# Proscenium

> A WebGL2 scene-graph game engine for TypeScript, with physics, audio and UI built in. The flow of a game is a typed
> state machine of scenes, each object is destroyed with its owner, and a whole game runs deterministically in Jest.

Its API is not that of three.js or of any other engine, so do not guess names. Read "Core ideas" first. The installed
package has this manual in \`node_modules/proscenium/docs\`, and its type declarations have a doc comment for every member.
`;

const urlOf = (file) => path.posix.join(FOLDER, path.posix.relative('docs', file));

/** Returns a page's Markdown with its links made relative to the site's root. */
function rebaseLinks(file) {
  const rebase = (target) =>
    target.startsWith('#') ? urlOf(file) + target : urlOf(path.posix.join(file, '..', target));
  const linkOrCode = /```[^]*?```|`[^`\n]*`|\]\((?!\w+:)(.*?)\)/g;
  return readPage(file).replace(linkOrCode, (whole, target) => (target ? `](${rebase(target)})` : whole));
}

/** Writes llms.txt, which links to each page as Markdown, and llms-full.txt, which contains them all. */
export function writeLlmsText(site) {
  for (const file of [...listPages(), 'docs/images']) cpSync(file, path.join(site, urlOf(file)), { recursive: true });
  const groups = readContents();
  const toItem = ({ title, file, summary }) => `- [${title}](${urlOf(file)}): ${summary}`;
  const sections = groups.map(({ title, pages }) => `## ${title}\n\n${pages.map(toItem).join('\n')}\n`);
  writeFileSync(path.join(site, 'llms.txt'), [INTRODUCTION, ...sections].join('\n'));
  const files = groups.flatMap(({ pages }) => pages.map(({ file }) => file));
  writeFileSync(path.join(site, 'llms-full.txt'), [INTRODUCTION, ...files.map(rebaseLinks)].join('\n'));
}
