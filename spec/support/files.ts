import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary folder with these files in it. An object is written as JSON. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'proscenium-'));
  folders.push(folder);
  for (const [name, contents] of Object.entries(files)) {
    const isBytes = typeof contents === 'string' || ArrayBuffer.isView(contents);
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), isBytes ? contents : JSON.stringify(contents));
  }
  return folder;
}
