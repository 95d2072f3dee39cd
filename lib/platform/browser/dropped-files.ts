type Found = [path: string, contents: Blob][];

async function filesUnder(entry: FileSystemEntry): Promise<Found> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Found = [];
  // A folder is read a batch at a time, until one comes back empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) found.push(...(await filesUnder(child)));
  }
}

/**
 * Collects the files of a drag-and-drop event for `mountFiles`, including the contents of dropped folders. Call it in
 * the `drop` event handler itself, because the browser empties the transfer afterward.
 *
 * @param transfer - The event's `dataTransfer`.
 * @returns A promise of each file with its relative path. The list is empty if `transfer` is `null`.
 */
export async function droppedFiles(transfer: DataTransfer | null): Promise<[path: string, contents: Blob][]> {
  if (!transfer) return [];
  const { items, files } = transfer;
  const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return Array.from(files, (file) => [file.name, file]);
  return (await Promise.all(entries.map(filesUnder))).flat();
}
