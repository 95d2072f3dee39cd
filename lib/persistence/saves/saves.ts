import type { Assets } from '../../resources/assets/assets.js';
import { callable, integer, oneOf } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { checkOptions } from '../../core/options.js';
import type { Owner } from '../../engine/owner.js';
import { SAVE, encodeContainer } from '../../formats/stored/container.js';
import type { Ports } from '../../gpu/ports.js';
import { browserStorage } from '../../platform/browser/browser-storage.js';
import { askForFile, offerFile } from '../../platform/browser/file-exchange.js';
import { portsOf, recorded } from '../../engine/protocols/record.js';
import { conflictsOf } from './conflicts.js';
import { requestPersistence } from './persist-storage.js';
import { checkName, failure, readSave } from './save-file.js';
import type { SaveVersion, SaveFailure } from './save-file.js';
import { Slots } from './slots.js';
import type { ReadResult, SlotInfo, WriteResult } from './slots.js';

/** Options of {@link defineSaves}. */
export interface SavesOptions {
  /** Keeps this game's saves apart from those of others on the same site. Never change it. */
  game: string;
  /** The version of the data's layout, from 1. Default 1. */
  version?: number;
  /** For each older version, a function that converts its data to the next version. */
  migrations?: Readonly<Record<number, (old: never) => unknown>>;
  /** Validates the data after migration, since a player can edit a file. Return false, or throw, to reject it. */
  check?: (data: unknown) => unknown;
  /** Whether to call `persistStorage` once a save has been written or imported. Default false. */
  persist?: boolean;
}

/** Options of {@link Saves.write}. */
export interface WriteOptions {
  /** Text to show in a list of saves. */
  label?: string;
  /** Writes even over a save that this engine has not read, or a newer one. That becomes the previous copy. */
  overwrite?: boolean;
  /** In a game made by `defineGame`: whether a conflict asks the player before the write fails. Default true. */
  ask?: boolean;
}

const WRITE_OPTIONS = ['label', 'overwrite', 'ask'] as const;

/** A game's save slots. No promise here rejects: each resolves with a result, and a failed write also warns. */
export interface Saves<Data> {
  /** Writes a slot. The data is copied at once. It throws for a value that cannot be stored, such as an entity. */
  write(owner: Owner | Assets, slot: string, data: Data, options?: WriteOptions): Promise<WriteResult>;
  /** Reads a slot. If the latest copy cannot be used, it returns the previous copy, and sets `recovered`. */
  read(owner: Owner | Assets, slot: string): Promise<ReadResult<Data>>;
  /** Lists the slots, newest first. */
  list(owner: Owner | Assets): Promise<{ ok: true; slots: SlotInfo[] } | SaveFailure>;
  delete(owner: Owner | Assets, slot: string): Promise<WriteResult>;
  /** Returns a slot as the bytes of a file. */
  export(owner: Owner | Assets, slot: string): Promise<{ ok: true; bytes: Uint8Array } | SaveFailure>;
  /** Puts a file in a slot, if it can be read. The slot's old content becomes the previous copy. */
  import(owner: Owner | Assets, slot: string, file: Uint8Array | ArrayBuffer | Blob): Promise<WriteResult>;
  /** Exports a slot to the player's downloads. */
  download(owner: Owner | Assets, slot: string, fileName?: string): Promise<WriteResult>;
  /** Imports a file that the player chooses. If they choose none, it fails as `'empty'`. */
  upload(owner: Owner | Assets, slot: string): Promise<WriteResult>;
}

function toSaveVersion(options: SavesOptions): SaveVersion {
  checkFields('The options of defineSaves', options, ['game', 'version', 'migrations', 'check', 'persist']);
  const { game, version = 1, migrations = {}, check } = options;
  for (let from = 1; from < integer("The saves' version", version, 1); from++)
    callable(`The migration from version ${from} to ${from + 1}`, migrations[from]);
  return {
    game: checkName("The saves' game", game),
    version,
    migrations,
    check: check && callable("The saves' check", check),
  };
}

/**
 * Declares a game's save slots: the type of their data, its version, and how older ones are brought up to date.
 *
 * @example
 * const saves = defineSaves<{ level: number; gold: number }>({ game: 'crates', version: 2, migrations: { 1: (old: { level: number }) => ({ ...old, gold: 0 }) } });
 * const result = await saves.write(this, 'auto', { level: 3, gold: 10 });
 */
export function defineSaves<Data>(options: SavesOptions): Saves<Data> {
  const saveVersion = toSaveVersion(options);
  const persist = oneOf("The saves' persist", options.persist ?? false, [true, false]);
  const engines = new WeakMap<Ports, Slots<Data>>();
  /** A journal keeps each result, so a replay needs no storage and changes none. */
  const call = <T>(
    owner: Owner | Assets,
    slot: string | undefined,
    task: (slots: Slots<Data>, ports: Ports) => Promise<T>,
  ): Promise<T> => {
    const ports = portsOf(owner);
    if (!engines.has(ports)) engines.set(ports, new Slots(saveVersion, ports.platform.storage ?? browserStorage));
    return recorded(owner, `saves ${saveVersion.game}/${slot ?? ''}`, () => task(engines.get(ports)!, ports));
  };
  const checkSlot = (slot: string): string => checkName("A slot's name", slot);
  const afterWrite = (ports: Ports, result: WriteResult): WriteResult => {
    if (result.ok && persist) void requestPersistence(ports);
    return result;
  };
  const importFile = async (
    slots: Slots<Data>,
    ports: Ports,
    slot: string,
    file: Uint8Array | ArrayBuffer | Blob,
  ): Promise<WriteResult> => {
    const blob = new Blob([file as BlobPart]);
    if (blob.size > SAVE.maxBytes)
      return failure('limit', `The file is over ${SAVE.maxBytes} bytes, the limit for a save.`);
    const bytes = await blob.arrayBuffer().then((buffer) => new Uint8Array(buffer), messageOf);
    if (typeof bytes === 'string') return failure('unavailable', `The file cannot be read (${bytes}).`);
    const result = readSave(saveVersion, 'The file', bytes);
    return result.ok ? afterWrite(ports, await slots.write(slot, bytes, true)) : result;
  };

  return {
    write(owner, slot, data, writeOptions = {}) {
      checkOptions('Saves.write', writeOptions, WRITE_OPTIONS, owner);
      const { label = '', overwrite = false, ask = true } = writeOptions;
      const { game, version } = saveVersion;
      if (typeof label !== 'string') throw badArgument("A save's label", 'a string', label);
      let bytes: Uint8Array | ProsceniumError;
      try {
        bytes = encodeContainer(SAVE, { game, version, time: Date.now(), label, data });
      } catch (error) {
        if (!(error instanceof ProsceniumError) || error.code !== 'limit') throw error;
        bytes = error;
      }
      const prompt = ask ? conflictsOf(owner)?.ask : undefined;
      const attempt = (replaces: boolean): Promise<WriteResult> =>
        call(owner, checkSlot(slot), async (slots, ports) => {
          const result =
            bytes instanceof ProsceniumError
              ? failure('limit', bytes.message)
              : await slots.write(slot, bytes, replaces);
          if (!result.ok && !(prompt && result.reason === 'conflict'))
            ports.platform.warn(`Proscenium: The game was not saved. ${result.message}`);
          return afterWrite(ports, result);
        });
      if (!prompt) return attempt(overwrite);
      return attempt(overwrite).then(async (result) => {
        const isConflict = !result.ok && result.reason === 'conflict';
        return isConflict && (await prompt(`${game}/${slot}`)) ? attempt(true) : result;
      });
    },
    read: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.read(slot)),
    list: (owner) => call(owner, undefined, (slots) => slots.list()),
    delete: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.delete(slot)),
    export: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.bytesOf(slot)),
    import: (owner, slot, file) => call(owner, checkSlot(slot), (slots, ports) => importFile(slots, ports, slot, file)),
    download: (owner, slot, fileName = `${saveVersion.game} ${slot}.save`) =>
      call(owner, checkSlot(slot), async (slots, { platform }) => {
        const result = await slots.bytesOf(slot);
        if (result.ok) offerFile(platform, fileName, result.bytes);
        return result.ok ? { ok: true } : result;
      }),
    upload: (owner, slot) =>
      call(owner, checkSlot(slot), async (slots, ports) => {
        const file = await askForFile(ports.platform);
        return file ? importFile(slots, ports, slot, file) : failure('empty', 'No file was chosen.');
      }),
  };
}
