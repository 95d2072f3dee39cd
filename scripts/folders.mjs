import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/**
 * Reads every folder.json in lib/. Each gives a folder's `purpose`, and the other folders or files that it may import. A
 * folder with no folder.json is a part of its parent.
 *
 * @returns A map from a path such as `features/ui` to that folder's declaration.
 */
export function readFolders() {
  const files = readdirSync('lib', { recursive: true }).filter((file) => path.basename(file) === 'folder.json');
  const nameOf = (file) => path.dirname(file).replaceAll(path.sep, '/');
  return new Map(files.sort().map((file) => [nameOf(file), JSON.parse(readFileSync(path.join('lib', file), 'utf8'))]));
}

/** The declared folder that holds a file. It is `proscenium` for a file of lib/ itself, and undefined for any other. */
export function folderOf(file, folders) {
  const parts = path.relative('lib', file).split(path.sep).slice(0, -1);
  if (parts.length === 0) return 'proscenium';
  while (parts.length > 0 && !folders.has(parts.join('/'))) parts.pop();
  return parts.join('/') || undefined;
}
