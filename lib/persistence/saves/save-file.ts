import { badArgument, messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { SAVE, decodeContainer } from '../../formats/stored/container.js';
import { badFile } from '../../formats/file-errors.js';

/** Why a save was not read or written. docs/saves.md says what to do about each. */
export type SaveProblem = 'empty' | 'damaged' | 'newer' | 'unreadable' | 'conflict' | 'full' | 'limit' | 'unavailable';

/** Why a save could not be read or written. */
export interface SaveFailure {
  readonly ok: false;
  readonly reason: SaveProblem;
  /** For a log. It may be reworded. */
  readonly message: string;
}

/** What is known of a save, apart from its data. */
export interface SaveMetadata {
  /** The game's, when it was written. */
  readonly version: number;
  /** When it was written, as from `Date.now()`. */
  readonly timestamp: number;
  readonly label: string;
}

export interface SaveFile extends Omit<SaveMetadata, 'timestamp'> {
  readonly time: number;
  readonly game: string;
  readonly data: unknown;
}

/** What says whether a file is one that a game can use. */
export interface SaveVersion {
  readonly game: string;
  readonly version: number;
  readonly migrations: Readonly<Record<number, (old: never) => unknown>>;
  readonly check: ((data: unknown) => unknown) | undefined;
}

/** Of a game or a slot, which become parts of a storage key. */
export function checkName(what: string, name: string): string {
  if (typeof name === 'string' && name.length > 0 && name.length <= 100 && !name.includes('/')) return name;
  throw badArgument(what, 'from 1 to 100 characters, with no "/"', name);
}

export const failure = (reason: SaveProblem, message: string): SaveFailure => ({ ok: false, reason, message });

/** A file as it was written. It runs none of the game's code. */
export function openSave(
  { game, version }: SaveVersion,
  title: string,
  bytes: Uint8Array,
): (SaveFile & { ok: true }) | SaveFailure {
  try {
    const file = (decodeContainer(SAVE, bytes) ?? {}) as SaveFile;
    if (
      !Number.isInteger(file.version) ||
      file.version < 1 ||
      typeof file.label !== 'string' ||
      !Number.isFinite(file.time)
    )
      throw badFile('It lacks its version, label or time.');
    if (file.game !== game) throw badFile(`It is a save of another game, ${formatValue(file.game)}.`);
    if (file.version <= version) return { ...file, ok: true };
    return failure(
      'newer',
      `${title} is from version ${file.version} of the game, and this is version ${version}. Update the game.`,
    );
  } catch (error) {
    const code = error instanceof ProsceniumError && error.code;
    return failure(
      code === 'unsupported' ? 'newer' : code === 'limit' ? 'limit' : 'damaged',
      `${title} cannot be read. ${messageOf(error)}`,
    );
  }
}

/** A file with its data brought up to this version, and checked. */
export function readSave<Data>(
  edition: SaveVersion,
  title: string,
  bytes: Uint8Array,
): (SaveMetadata & { ok: true; data: Data }) | SaveFailure {
  const file = openSave(edition, title, bytes);
  if (!file.ok) return file;
  let { data } = file;
  let from = file.version;
  try {
    for (; from < edition.version; from++) {
      data = edition.migrations[from](data as never);
      if (data === undefined) throw new Error('it returned nothing');
    }
    if (edition.check?.(data) === false) throw new Error('it returned false');
  } catch (error) {
    const step = from < edition.version ? `the migration from version ${from}` : "the game's check";
    return failure('unreadable', `${title} did not pass ${step}: ${messageOf(error)}`);
  }
  return { ok: true, data: data as Data, version: file.version, timestamp: file.time, label: file.label };
}
