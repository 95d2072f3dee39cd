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

/** The storage name, data version and migrations of a game's {@link Saves}. */
export interface SavesOptions {
  /**
   * The game's name, which separates its saves from those of other games on the same site. From 1 to 100 characters,
   * with no `/`. If it changes, existing saves are no longer found.
   */
  game: string;
  /** The version of the data's layout: an integer of 1 or more. Increase it when the layout changes. @defaultValue 1 */
  version?: number;
  /** For each older version, a function that converts its data to the next version. If omitted, `version` must be 1. */
  migrations?: Readonly<Record<number, (old: never) => unknown>>;
  /** Validates the data after migration, since a player can edit a file. Return false, or throw, to reject it. */
  check?: (data: unknown) => unknown;
  /** Whether to call {@link persistStorage} once a save has been written or imported. @defaultValue `false` */
  persist?: boolean;
}

/** The label of a save, and how {@link Saves.write} handles a conflict. */
export interface WriteOptions {
  /** Text to show in a list of saves. @defaultValue `''` */
  label?: string;
  /**
   * Whether to replace even a save that this engine has not read, or a save from a newer version. The replaced save
   * becomes the slot's previous copy.
   *
   * @defaultValue `false`
   */
  overwrite?: boolean;
  /**
   * Whether a conflict asks the player before the write fails. It applies only with `defineGame`.
   *
   * @defaultValue `true`
   */
  ask?: boolean;
}

const WRITE_OPTIONS = ['label', 'overwrite', 'ask'] as const;

/**
 * A game's save slots, from {@link defineSaves}. No promise here rejects: each resolves with a result whose `ok` says
 * whether it succeeded. A slot's name has from 1 to 100 characters, with no `/`.
 */
export interface Saves<Data> {
  /**
   * Writes data to a slot, and keeps the slot's old save as its previous copy. A failed write also logs a warning.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @param data - The plain data to store. It is copied immediately.
   * @param options - The label, and how to handle a conflict.
   * @returns A promise of the result, which resolves once the data is stored or the write has failed.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name or the label is invalid, or the data contains a
   * value that cannot be stored, such as an entity.
   */
  write(owner: Owner | Assets, slot: string, data: Data, options?: WriteOptions): Promise<WriteResult>;
  /**
   * Reads a slot, and migrates its data to the current version. If the latest copy cannot be used, it reads the
   * previous copy and sets `recovered`.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @returns A promise of the data and its metadata, or of a failure. The reason is `'empty'` if there is no save.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
  read(owner: Owner | Assets, slot: string): Promise<ReadResult<Data>>;
  /**
   * Lists the game's slots, such as for a load menu. It does not run migrations or `check`.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @returns A promise of the slots, newest first, or of a failure.
   */
  list(owner: Owner | Assets): Promise<{ ok: true; slots: SlotInfo[] } | SaveFailure>;
  /**
   * Deletes both copies of a slot. Deleting a slot that does not exist succeeds.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @returns A promise of the result.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
  delete(owner: Owner | Assets, slot: string): Promise<WriteResult>;
  /**
   * Reads a slot as the bytes of a file, which `import` accepts.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @returns A promise of the latest intact copy, whatever its version, or of a failure.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
  export(owner: Owner | Assets, slot: string): Promise<{ ok: true; bytes: Uint8Array } | SaveFailure>;
  /**
   * Stores a file in a slot, if the file is a readable save of this game. The slot's old save becomes its previous
   * copy.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @param file - The contents of a file from `export` or `download`.
   * @returns A promise of the result. After a failure, the slot is unchanged.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
  import(owner: Owner | Assets, slot: string, file: Uint8Array | ArrayBuffer | Blob): Promise<WriteResult>;
  /**
   * Exports a slot to the player's downloads.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @param fileName - The name to suggest. The default is `GAME SLOT.save`.
   * @returns A promise of the result.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
  download(owner: Owner | Assets, slot: string, fileName?: string): Promise<WriteResult>;
  /**
   * Opens the browser's file dialog, and imports the file that the player chooses.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @param slot - The slot's name.
   * @returns A promise of the result. The reason is `'empty'` if the player chose no file.
   * @throws {@link ProsceniumError} `bad-argument` if the slot's name is invalid.
   */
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
 * Defines a save game system with named slots, versioned data and migrations. In a browser, slots are stored in
 * IndexedDB.
 *
 * @param options - The game's name, and the version and migrations of its data.
 * @returns The object that reads and writes the slots.
 * @throws {@link ProsceniumError} `bad-argument` if an option is invalid or a migration is missing, or `unknown-name`
 * for an unknown option.
 * @example
 * ```ts
 * const saves = defineSaves<{ level: number; gold: number }>({ game: 'crates' });
 *
 * // In a scene or an entity:
 * await saves.write(this, 'auto', { level: 3, gold: 10 });
 * const result = await saves.read(this, 'auto');
 * if (result.ok) console.log(result.data.level);
 * ```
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
