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

/** Returns, for each folder, the folders that it may import in whole or in part. */
export function importGraphOf(folders) {
  const folderOfImport = (name) => (name.endsWith('.ts') ? folderOf(path.join('lib', name), folders) : name);
  return new Map([...folders].map(([name, { imports }]) => [name, [...new Set(imports.map(folderOfImport))]]));
}

/** Returns a Mermaid diagram of the folders' imports and a table of their purposes, as Markdown. */
export function describeFolders() {
  const folders = readFolders();
  const graph = importGraphOf(folders);
  const reaches = (from, to) => graph.get(from)?.some((next) => next === to || reaches(next, to));
  const depthOf = (name) => 1 + Math.max(0, ...(graph.get(name) ?? []).map(depthOf));
  const names = [...graph.keys()].sort((a, b) => depthOf(a) - depthOf(b));
  // An import that a longer chain already implies is not drawn.
  const isImplied = (from, to) => graph.get(from).some((other) => reaches(other, to));
  const edges = names.flatMap((from) =>
    graph.get(from).flatMap((to) => (isImplied(from, to) ? [] : `  ${from} --> ${to}`)),
  );
  const rows = names.map((name) => `| \`${name}\` | ${folders.get(name).purpose} |`);
  return ['```mermaid', 'flowchart TD', ...edges, '```', '', '| Folder | Purpose |', '| - | - |', ...rows, ''].join(
    '\n',
  );
}
