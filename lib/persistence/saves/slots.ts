import { messageOf, formatValue } from '../../core/errors.js';
import type { Entries, StoragePort } from '../../platform/storage-port.js';
import { failure, openSave, readSave } from './save-file.js';
import type { SaveVersion, SaveMetadata, SaveFailure } from './save-file.js';

/** Whether a change to a slot was made. Check `ok` first. */
export type WriteResult = { readonly ok: true } | SaveFailure;

/** What `Saves.read` gives. Check `ok` first. */
export type ReadResult<Data> =
  | (SaveMetadata & {
      readonly ok: true;
      readonly data: Data;
      /** If this is the copy before the latest: what is wrong with that one. */
      readonly recovered?: SaveFailure;
    })
  | SaveFailure;

/** A slot, as a menu would show it. Where no copy can be opened, it has only its `problem`. */
export interface SlotInfo extends Partial<SaveMetadata> {
  readonly slot: string;
  /** What is wrong with the latest copy, if anything. */
  readonly problem?: SaveFailure;
}

/** Tells one write from another: its length and its checksum. */
const stampOf = (bytes: Uint8Array | undefined): string | undefined =>
  bytes && [bytes.length, ...bytes.subarray(-4)].join();
const titleOf = (slot: string): string => `The save ${formatValue(slot)}`;

function toFailure(error: unknown): SaveFailure {
  const { name, code } = (error ?? {}) as { name?: string; code?: unknown };
  return name === 'QuotaExceededError' || code === 'ENOSPC' || code === 'EDQUOT'
    ? failure('full', 'There is no room left for saves. Delete one, or free some space.')
    : failure('unavailable', `The storage for saves cannot be used (${messageOf(error)}).`);
}

/** One game's slots, as one engine knows them. Each is two entries: the copy before the latest, and the latest. */
export class Slots<Data> {
  readonly #edition: SaveVersion;
  readonly #storage: StoragePort;
  /** The stamp of each slot's latest copy, as this engine last read or wrote it. */
  readonly #known = new Map<string, string | undefined>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(edition: SaveVersion, storage: StoragePort) {
    this.#edition = edition;
    this.#storage = storage;
  }

  read(slot: string): Promise<ReadResult<Data>> {
    return this.#inTurn(async () => {
      const entries = await this.#storage.read(this.#keysOf(slot));
      const [result, problem] = this.#best(slot, entries, (title, bytes) =>
        readSave<Data>(this.#edition, title, bytes),
      );
      // A sound file that the game's own code failed on must not be written over unawares: a fix may yet read it.
      if (problem?.reason === 'unreadable') this.#known.delete(slot);
      else this.#known.set(slot, stampOf(entries[1]));
      return result.ok && problem ? { ...result, recovered: problem } : result;
    });
  }

  /** The latest copy that is sound, whatever its version. */
  bytesOf(slot: string): Promise<{ ok: true; bytes: Uint8Array } | SaveFailure> {
    return this.#inTurn(async () => {
      const entries = await this.#storage.read(this.#keysOf(slot));
      return this.#best(slot, entries, (title, bytes) => {
        const file = openSave(this.#edition, title, bytes);
        return file.ok || file.reason === 'newer' ? { ok: true as const, bytes } : file;
      })[0];
    });
  }

  write(slot: string, bytes: Uint8Array, overwrite: boolean): Promise<WriteResult> {
    return this.#inTurn(async () => {
      let refusal: SaveFailure | undefined;
      await this.#storage.update(this.#keysOf(slot), ([before, latest]) => {
        const old = latest && openSave(this.#edition, titleOf(slot), latest);
        const newer = old?.ok === false && old.reason === 'newer' ? old : undefined;
        const advice = 'Read it first, write to another slot, or pass { overwrite: true }.';
        if (latest && stampOf(latest) !== this.#known.get(slot))
          refusal = failure(
            'conflict',
            `${titleOf(slot)} is not as this game last saw it: another tab may have written it. ${advice}`,
          );
        refusal = overwrite ? undefined : (newer ?? refusal);
        return refusal ? [before, latest] : [old?.ok || newer ? latest : before, bytes];
      });
      if (!refusal) this.#known.set(slot, stampOf(bytes));
      return refusal ?? { ok: true };
    });
  }

  delete(slot: string): Promise<WriteResult> {
    return this.#inTurn(() =>
      this.#storage.update(this.#keysOf(slot), () => [undefined, undefined]).then(() => ({ ok: true })),
    );
  }

  list(): Promise<{ ok: true; slots: SlotInfo[] } | SaveFailure> {
    return this.#inTurn(async () => {
      const prefix = `${this.#edition.game}/`;
      const keys = (await this.#storage.keys()).filter((key) => key.startsWith(prefix));
      const slots: SlotInfo[] = [];
      for (const slot of new Set(keys.map((key) => key.slice(prefix.length, key.lastIndexOf('/'))).sort())) {
        const entries = await this.#storage.read(this.#keysOf(slot));
        const [file, problem] = this.#best(slot, entries, (title, bytes) => openSave(this.#edition, title, bytes));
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
    return ['previous', 'latest'].map((copy) => `${this.#edition.game}/${slot}/${copy}`);
  }

  /** The latest copy if it opens, and else the one before; and what is wrong with the latest. */
  #best<T extends { ok: true }>(
    slot: string,
    [before, latest]: Entries,
    open: (title: string, bytes: Uint8Array) => T | SaveFailure,
  ): [T | SaveFailure, problem?: SaveFailure] {
    const first = latest
      ? open(titleOf(slot), latest)
      : failure(before ? 'damaged' : 'empty', `${titleOf(slot)} is not there.`);
    if (first.ok) return [first];
    const second = before && open(titleOf(slot), before);
    return [second?.ok ? second : first, first];
  }

  /** Calls take effect in the order that they were made, so a game's own two writes never conflict. */
  #inTurn<T>(task: () => Promise<T>): Promise<T | SaveFailure> {
    return (this.#queue = this.#queue.then(task).catch(toFailure));
  }
}
