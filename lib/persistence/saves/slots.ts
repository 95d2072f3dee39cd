import { messageOf, formatValue } from '../../core/errors.js';
import type { StorageEntries, StoragePort } from '../../platform/storage-port.js';
import { failure, openSave, readSave } from './save-file.js';
import type { SaveVersion, SaveMetadata, SaveFailure } from './save-file.js';

/** The result of a call that changes a slot, such as {@link Saves.write}. Check `ok` first. */
export type WriteResult = { readonly ok: true } | SaveFailure;

/** The result of {@link Saves.read}. Check `ok` first. */
export type ReadResult<Data> =
  | (SaveMetadata & {
      readonly ok: true;
      /** The saved data, migrated to the current version. */
      readonly data: Data;
      /** Set if this is the previous copy. It says what is wrong with the latest copy. */
      readonly recovered?: SaveFailure;
    })
  | SaveFailure;

/** One slot in the result of {@link Saves.list}. If no copy can be opened, it has only `slot` and `problem`. */
export interface SlotInfo extends Partial<SaveMetadata> {
  /** The slot's name. */
  readonly slot: string;
  /** What is wrong with the latest copy, if anything. */
  readonly problem?: SaveFailure;
}

/** Identifies a write by its length and its checksum. */
const stampOf = (bytes: Uint8Array | undefined): string | undefined =>
  bytes && [bytes.length, ...bytes.subarray(-4)].join();
const titleOf = (slot: string): string => `The save ${formatValue(slot)}`;

function toFailure(error: unknown): SaveFailure {
  const { name, code } = (error ?? {}) as { name?: string; code?: unknown };
  return name === 'QuotaExceededError' || code === 'ENOSPC' || code === 'EDQUOT'
    ? failure('full', 'There is no room left for saves. Delete one, or free some space.')
    : failure('unavailable', `The storage for saves cannot be used (${messageOf(error)}).`);
}

/** One game's slots, as one engine knows them. Each slot is two storage entries: the previous copy and the latest. */
export class Slots<Data> {
  readonly #saveVersion: SaveVersion;
  readonly #storage: StoragePort;
  /** The stamp of each slot's latest copy, as this engine last read or wrote it. */
  readonly #known = new Map<string, string | undefined>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(saveVersion: SaveVersion, storage: StoragePort) {
    this.#saveVersion = saveVersion;
    this.#storage = storage;
  }

  read(slot: string): Promise<ReadResult<Data>> {
    return this.#enqueue(async () => {
      const entries = await this.#storage.read(this.#keysOf(slot));
      const [result, problem] = this.#openNewest(slot, entries, (title, bytes) =>
        readSave<Data>(this.#saveVersion, title, bytes),
      );
      // An intact file that game code failed on must not be overwritten by accident: a fixed game may read it.
      if (problem?.reason === 'unreadable') this.#known.delete(slot);
      else this.#known.set(slot, stampOf(entries[1]));
      return result.ok && problem ? { ...result, recovered: problem } : result;
    });
  }

  /** Returns the latest intact copy, whatever its version. */
  bytesOf(slot: string): Promise<{ ok: true; bytes: Uint8Array } | SaveFailure> {
    return this.#enqueue(async () => {
      const entries = await this.#storage.read(this.#keysOf(slot));
      return this.#openNewest(slot, entries, (title, bytes) => {
        const file = openSave(this.#saveVersion, title, bytes);
        return file.ok || file.reason === 'newer' ? { ok: true as const, bytes } : file;
      })[0];
    });
  }

  write(slot: string, bytes: Uint8Array, overwrite: boolean): Promise<WriteResult> {
    return this.#enqueue(async () => {
      let refusal: SaveFailure | undefined;
      await this.#storage.update(this.#keysOf(slot), ([before, latest]) => {
        const old = latest && openSave(this.#saveVersion, titleOf(slot), latest);
        const newer = old?.ok === false && old.reason === 'newer' ? old : undefined;
        const advice = 'Read it first, write to another slot, or pass { overwrite: true }.';
        if (latest && stampOf(latest) !== this.#known.get(slot))
          refusal = failure(
            'conflict',
            `${titleOf(slot)} differs from what this game last read or wrote: another tab may have written it. ${advice}`,
          );
        refusal = overwrite ? undefined : (newer ?? refusal);
        return refusal ? [before, latest] : [old?.ok || newer ? latest : before, bytes];
      });
      if (!refusal) this.#known.set(slot, stampOf(bytes));
      return refusal ?? { ok: true };
    });
  }

  delete(slot: string): Promise<WriteResult> {
    return this.#enqueue(() =>
      this.#storage.update(this.#keysOf(slot), () => [undefined, undefined]).then(() => ({ ok: true })),
    );
  }

  list(): Promise<{ ok: true; slots: SlotInfo[] } | SaveFailure> {
    return this.#enqueue(async () => {
      const prefix = `${this.#saveVersion.game}/`;
      const keys = (await this.#storage.keys()).filter((key) => key.startsWith(prefix));
      const slots: SlotInfo[] = [];
      for (const slot of new Set(keys.map((key) => key.slice(prefix.length, key.lastIndexOf('/'))).sort())) {
        const entries = await this.#storage.read(this.#keysOf(slot));
        const [file, problem] = this.#openNewest(slot, entries, (title, bytes) =>
          openSave(this.#saveVersion, title, bytes),
        );
        slots.push({
          slot,
          ...(file.ok && { version: file.version, timestamp: file.time, label: file.label }),
          ...(problem && { problem }),
        });
      }
      return { ok: true, slots: slots.sort((a, b) => (b.timestamp ?? 0) - (a.timestamp ?? 0)) };
    });
  }

  #keysOf(slot: string): string[] {
    return ['previous', 'latest'].map((copy) => `${this.#saveVersion.game}/${slot}/${copy}`);
  }

  /** Opens the latest copy, or else the previous copy. It also returns what is wrong with the latest. */
  #openNewest<T extends { ok: true }>(
    slot: string,
    [before, latest]: StorageEntries,
    open: (title: string, bytes: Uint8Array) => T | SaveFailure,
  ): [T | SaveFailure, problem?: SaveFailure] {
    const first = latest
      ? open(titleOf(slot), latest)
      : failure(before ? 'damaged' : 'empty', `${titleOf(slot)} does not exist.`);
    if (first.ok) return [first];
    const second = before && open(titleOf(slot), before);
    return [second?.ok ? second : first, first];
  }

  /** Calls take effect in the order that they were made, so a game's own two writes never conflict. */
  #enqueue<T>(task: () => Promise<T>): Promise<T | SaveFailure> {
    const result = this.#queue.then(task).catch(toFailure);
    this.#queue = result;
    return result;
  }
}
