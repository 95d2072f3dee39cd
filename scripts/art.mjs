import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { importsGraph } from '../demos/art/imports.mjs';

export const ART = 'demos/public';

const WRITERS = { 'demos/art/write.mjs': ART, 'demos/lighthouse/art/write.mjs': `${ART}/lighthouse` };
const STAMP = `${ART}/.made-from`;

function hashOfSources() {
  const sources = Object.keys(WRITERS)
    .map(path.dirname)
    .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)));
  const hash = createHash('sha256').update(importsGraph());
  for (const file of [...sources, 'demos/quest/quest.toml', 'package-lock.json']) hash.update(readFileSync(file));
  return hash.digest('hex');
}

/** Makes every model, image, sound and film of the demos, unless nothing that they are made from has changed. */
export async function makeArt() {
  const hash = hashOfSources();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hash) return;
  rmSync(ART, { recursive: true, force: true });
  await Promise.all(Object.entries(WRITERS).map((both) => promisify(execFile)(process.execPath, both)));
  writeFileSync(STAMP, hash);
}
