import * as fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StorageEntries, StoragePort } from '../storage-port.js';

/** A lock that is older than this, in milliseconds, was left by a process that died. */
const STALE_LOCK = 5000;
const EXTENSION = '.bin';

const codeOf = (error: unknown): unknown => (error as { code?: string }).code;

/** Escapes all but lowercase letters, digits and hyphens, so that no key is a path and no two share a file anywhere. */
const escape = (key: string): string =>
  `_${key.replace(/[^a-z\d-]/g, (unit) => `_${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}${EXTENSION}`;
const unescape = (file: string): string =>
  file
    .slice(1, -EXTENSION.length)
    .replace(/_([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Storage in a folder, for Node. Each key is a file, written to a temporary file, flushed and then renamed. */
export class FileStorage implements StoragePort {
  readonly #folder: string;

  /**
   * Creates a storage in a folder.
   *
   * @param folder - The folder's path, relative to the working directory. It is created when it is first needed.
   */
  constructor(folder: string) {
    this.#folder = path.resolve(folder);
  }

  /**
   * Reports that the storage is persistent, since files are never evicted.
   *
   * @returns A promise of `true`.
   */
  persist(): Promise<boolean> {
    return Promise.resolve(true);
  }

  keys(): Promise<string[]> {
    return this.#withLock(() =>
      fs
        .readdirSync(this.#folder)
        .filter((file) => escape(unescape(file)) === file)
        .map(unescape),
    );
  }

  read(keys: readonly string[]): Promise<StorageEntries> {
    return this.#withLock(() => keys.map((key) => this.#read(key)));
  }

  update(keys: readonly string[], change: (old: StorageEntries) => StorageEntries): Promise<void> {
    return this.#withLock(() => {
      const old = keys.map((key) => this.#read(key));
      const changes = change([...old]).flatMap((bytes, i) =>
        bytes === old[i] ? [] : { bytes, file: path.join(this.#folder, escape(keys[i])) },
      );
      try {
        // All are written before any is renamed, so a full disk changes nothing.
        for (const { bytes, file } of changes) if (bytes) fs.writeFileSync(`${file}.new`, bytes, { flush: true });
        for (const { bytes, file } of changes) {
          if (bytes) fs.renameSync(`${file}.new`, file);
          else fs.rmSync(file, { force: true });
        }
      } finally {
        for (const { file } of changes) fs.rmSync(`${file}.new`, { force: true });
      }
    });
  }

  #read(key: string): Uint8Array | undefined {
    const file = path.join(this.#folder, escape(key));
    return fs.existsSync(file) ? new Uint8Array(fs.readFileSync(file)) : undefined;
  }

  /** Runs a task while holding the folder's lock file, which excludes other processes. */
  async #withLock<T>(task: () => T): Promise<T> {
    const lock = path.join(this.#folder, 'lock');
    fs.mkdirSync(this.#folder, { recursive: true });
    for (;;) {
      try {
        fs.writeFileSync(lock, '', { flag: 'wx' });
        break;
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
        const lockedAt = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
        if (Math.abs(Date.now() - lockedAt) > STALE_LOCK) fs.rmSync(lock, { force: true });
        else await sleep(10);
      }
    }
    try {
      return task();
    } finally {
      fs.rmSync(lock, { force: true });
    }
  }
}
