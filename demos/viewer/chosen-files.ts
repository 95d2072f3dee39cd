export type Files = [path: string, contents: Blob][];

/** Above this many bytes in all, files are left on the disk and read only as they are needed. */
const MAX_COPIED = 2 ** 28;
const MODEL = /\.(gltf|glb|vrm|obj|smd)$/i;
export const IMAGE = /\.(png|jpe?g|webp|avif|gif|bmp|ico|svg|tga|hdr|pic|ktx2)$/i;
const NEVER_SHOWN = /\.(mtl|bin|txt)$|(^|\/)\./i;

/** A browser cannot read a `File` once it has been overwritten, so the model on show could not be loaded again. */
async function copyToMemory(files: Files): Promise<Files> {
  if (files.reduce((sum, [, { size }]) => sum + size, 0) > MAX_COPIED) return files;
  // A file that cannot be read is reported when it is loaded.
  const copy = (blob: Blob): Promise<Blob> =>
    blob.arrayBuffer().then(
      (bytes) => new Blob([bytes]),
      () => blob,
    );
  return Promise.all(files.map(async ([path, blob]): Promise<Files[number]> => [path, await copy(blob)]));
}

/** Names only rank the files: models first, then images, and what is merely part of a model not at all. */
function candidates(files: Files): string[] {
  // SMD files go last among the models. The largest of them is most likely the mesh that the rest animate.
  const rank = ([name, { size }]: Files[number]): number => (/\.smd$/i.test(name) ? 1 / (1 + size) : 0);
  const names = [...files].sort((a, b) => rank(a) - rank(b) || (a[0] < b[0] ? -1 : 1)).map(([name]) => name);
  const models = names.filter((name) => MODEL.test(name));
  if (models.length === 0) return names.filter((name) => !NEVER_SHOWN.test(name));
  return [...models, ...names.filter((name) => IMAGE.test(name) && !NEVER_SHOWN.test(name))];
}

/** The files that were chosen or dropped together. */
export class ChosenFiles {
  readonly files: Files;
  /** Those that can be shown, likeliest first, less any that have failed. */
  readonly paths: string[];

  private constructor(files: Files) {
    this.files = files;
    this.paths = candidates(files);
  }

  static async read(files: Files): Promise<ChosenFiles> {
    return new ChosenFiles(await copyToMemory(files));
  }

  /** Takes a file that failed off the list, and returns the one to try in its place, if any is left. */
  skip(path: string): string | undefined {
    const index = this.paths.indexOf(path);
    if (index >= 0) this.paths.splice(index, 1);
    return this.paths[index] ?? this.paths.at(0);
  }
}
