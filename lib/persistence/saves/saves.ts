import type { Assets } from '../../resources/assets/assets.js';
import { callable, integer, oneOf } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import type { Owner } from '../../engine/owner.js';
import { SAVE, encodeContainer } from '../../formats/stored/container.js';
import type { Ports } from '../../gpu/ports.js';
import { browserStorage } from '../../platform/browser/browser-storage.js';
import { askForFile, offerFile } from '../../platform/browser/file-exchange.js';
import { portsOf, recorded } from '../replay/outside.js';
import { conflictsOf } from './conflicts.js';
import { requestPersistence } from './persistence.js';
import { checkName, failure, readSave } from './save-file.js';
import type { SaveVersion, SaveFailure } from './save-file.js';
import { Slots } from './slots.js';
import type { ReadResult, SlotInfo, WriteResult } from './slots.js';

/** What `defineSaves` takes. */
export interface SavesOptions {
  /** Keeps this game's saves apart from those of others on the same site. Never change it. */
  game: string;
  /** Of the data, from 1. Default 1. */
  version?: number;
  /** For each older version, what makes the next version's data of it. */
  migrations?: Readonly<Record<number, (old: never) => unknown>>;
  /** Sees the data once it has been migrated. Return false, or throw, to refuse it: a player can edit a file. */
  check?: (data: unknown) => unknown;
  /** Whether to call `persistStorage` once a save has been written or imported. Default false. */
  persist?: boolean;
}

/** What `Saves.write` takes. */
export interface WriteOptions {
  /** For a list of saves to show. */
  label?: string;
  /** Writes even over a save that this engine has not read, or a newer one. That becomes the previous copy. */
  overwrite?: boolean;
  /** In a game made by `defineGame`: whether a conflict asks the player before the write fails. Default true. */
  ask?: boolean;
}

/** Anything of an engine's, or the assets that a `static load` is given. */
type User = Owner | Assets;

/** A game's save slots. No promise here rejects: each gives a result, and a write that fails is a warning too. */
export interface Saves<Data> {
  /** The data is copied at once. It throws for what cannot be stored, such as an entity. */
  write(owner: User, slot: string, data: Data, options?: WriteOptions): Promise<WriteResult>;
  /** If the latest copy cannot be used, it gives the one before, and says so. */
  read(owner: User, slot: string): Promise<ReadResult<Data>>;
  /** Newest first. */
  list(owner: User): Promise<{ ok: true; slots: SlotInfo[] } | SaveFailure>;
  delete(owner: User, slot: string): Promise<WriteResult>;
  /** A slot as a file. */
  export(owner: User, slot: string): Promise<{ ok: true; bytes: Uint8Array } | SaveFailure>;
  /** Puts a file in a slot, if it can be read. What was there becomes the previous copy. */
  import(owner: User, slot: string, file: Uint8Array | ArrayBuffer | Blob): Promise<WriteResult>;
  /** `export`, to the player's downloads; and `import`, of a file that they choose. If they choose none, that is `'empty'`. */
  download(owner: User, slot: string, fileName?: string): Promise<WriteResult>;
  upload(owner: User, slot: string): Promise<WriteResult>;
}

function toEdition(options: SavesOptions): SaveVersion {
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
  const edition = toEdition(options);
  const persist = oneOf("The saves' persist", options.persist ?? false, [true, false]);
  const engines = new WeakMap<Ports, Slots<Data>>();
  /** A journal keeps each result, so a replay needs no storage and changes none. */
  const call = <T>(
    owner: User,
    slot: string | undefined,
    task: (slots: Slots<Data>, ports: Ports) => Promise<T>,
  ): Promise<T> => {
    const ports = portsOf(owner);
    if (!engines.has(ports)) engines.set(ports, new Slots(edition, ports.platform.storage ?? browserStorage));
    return recorded(owner, `saves ${edition.game}/${slot ?? ''}`, () => task(engines.get(ports)!, ports));
  };
  const checkSlot = (slot: string): string => checkName("A slot's name", slot);
  const afterWrite = (ports: Ports, result: WriteResult): WriteResult => {
    if (result.ok && persist) void requestPersistence(ports);
    return result;
  };
  const admit = async (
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
    const result = readSave(edition, 'The file', bytes);
    return result.ok ? afterWrite(ports, await slots.write(slot, bytes, true)) : result;
  };

  return {
    write(owner, slot, data, { label = '', overwrite = false, ask = true } = {}) {
      const { game, version } = edition;
      if (typeof label !== 'string') throw badArgument("A save's label", 'text', label);
      let bytes: Uint8Array | ProsceniumError;
      try {
        bytes = encodeContainer(SAVE, { game, version, time: Date.now(), label, data });
      } catch (error) {
        if (!(error instanceof ProsceniumError) || error.code !== 'limit') throw error;
        bytes = error;
      }
      const question = ask ? conflictsOf(owner)?.ask : undefined;
      const attempt = (replaces: boolean): Promise<WriteResult> =>
        call(owner, checkSlot(slot), async (slots, ports) => {
          const result =
            bytes instanceof ProsceniumError
              ? failure('limit', bytes.message)
              : await slots.write(slot, bytes, replaces);
          if (!result.ok && !(question && result.reason === 'conflict'))
            ports.platform.warn(`Proscenium: The game was not saved. ${result.message}`);
          return afterWrite(ports, result);
        });
      if (!question) return attempt(overwrite);
      return attempt(overwrite).then(async (result) => {
        const isConflict = !result.ok && result.reason === 'conflict';
        return isConflict && (await question(`${game}/${slot}`)) ? attempt(true) : result;
      });
    },
    read: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.read(slot)),
    list: (owner) => call(owner, undefined, (slots) => slots.list()),
    delete: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.delete(slot)),
    export: (owner, slot) => call(owner, checkSlot(slot), (slots) => slots.bytesOf(slot)),
    import: (owner, slot, file) => call(owner, checkSlot(slot), (slots, ports) => admit(slots, ports, slot, file)),
    download: (owner, slot, fileName = `${edition.game} ${slot}.save`) =>
      call(owner, checkSlot(slot), async (slots, { platform }) => {
        const result = await slots.bytesOf(slot);
        if (result.ok) offerFile(platform, fileName, result.bytes);
        return result.ok ? { ok: true } : result;
      }),
    upload: (owner, slot) =>
      call(owner, checkSlot(slot), async (slots, ports) => {
        const file = await askForFile(ports.platform);
        return file ? admit(slots, ports, slot, file) : failure('empty', 'No file was chosen.');
      }),
  };
}
