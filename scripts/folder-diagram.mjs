// node scripts/folder-diagram.mjs   Rewrites the diagram and the table of folders in docs/architecture.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { describeFolders } from './folders.mjs';

const PAGE = 'docs/architecture.md';
const page = readFileSync(PAGE, 'utf8').replace(
  /(<!-- folders -->\n)[^]*(<!-- \/folders -->)/,
  (_, start, end) => `${start}\n${describeFolders()}\n${end}`,
);
writeFileSync(PAGE, await format(page, { parser: 'markdown' }));
