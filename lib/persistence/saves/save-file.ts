import { badArgument, messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { SAVE, decodeContainer } from '../../formats/stored/container.js';
import { badFile } from '../../formats/file-errors.js';

/** The reason that a save was not read or written. The manual's "Saving and loading" page explains each reason. */
export type SaveProblem = 'empty' | 'damaged' | 'newer' | 'unreadable' | 'conflict' | 'full' | 'limit' | 'unavailable';

/** The result of a save operation that failed. `describeSaveFailure` turns it into a sentence for the player. */
export interface SaveFailure {
  /** Always false, which distinguishes a failure from a success. */
  readonly ok: false;
  /** The category of the failure, for the game to branch on. */
  readonly reason: SaveProblem;
  /** A description for a log. Its wording may change between releases. */
  readonly message: string;
}

/** The metadata of a save. */
export interface SaveMetadata {
  /** The game's save version when it was written. */
  readonly version: number;
  /** When the save was written, in milliseconds since 1970, as from `Date.now()`. */
  readonly timestamp: number;
  /** The `label` that was passed to `write`, or an empty string. */
  readonly label: string;
}

export interface SaveFile extends Omit<SaveMetadata, 'timestamp'> {
  readonly time: number;
  readonly game: string;
  readonly data: unknown;
}

/** A game's identity and save version, which decide whether it can use a file. */
export interface SaveVersion {
  readonly game: string;
  readonly version: number;
  readonly migrations: Readonly<Record<number, (old: never) => unknown>>;
  readonly check: ((data: unknown) => unknown) | undefined;
}

/** Checks the name of a game or a slot, which becomes part of a storage key. */
export function checkName(what: string, name: string): string {
  if (typeof name === 'string' && name.length > 0 && name.length <= 100 && !name.includes('/')) return name;
  throw badArgument(what, 'from 1 to 100 characters, with no "/"', name);
}

export const failure = (reason: SaveProblem, message: string): SaveFailure => ({ ok: false, reason, message });

function problemOf(error: unknown): SaveProblem {
  const code = error instanceof ProsceniumError && error.code;
  if (code === 'unsupported') return 'newer';
  return code === 'limit' ? 'limit' : 'damaged';
}

/** Decodes a save as it was written. It runs none of the game's code. */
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
    return failure(problemOf(error), `${title} cannot be read. ${messageOf(error)}`);
  }
}

/** Decodes a save, migrates its data to the current version, and runs the game's check. */
export function readSave<Data>(
  saveVersion: SaveVersion,
  title: string,
  bytes: Uint8Array,
): (SaveMetadata & { ok: true; data: Data }) | SaveFailure {
  const file = openSave(saveVersion, title, bytes);
  if (!file.ok) return file;
  let { data } = file;
  let from = file.version;
  try {
    for (; from < saveVersion.version; from++) {
      data = saveVersion.migrations[from](data as never);
      if (data === undefined) throw new Error('it returned nothing');
    }
    if (saveVersion.check?.(data) === false) throw new Error('it returned false');
  } catch (error) {
    const step = from < saveVersion.version ? `the migration from version ${from}` : "the game's check";
    return failure('unreadable', `${title} did not pass ${step}: ${messageOf(error)}`);
  }
  return { ok: true, data: data as Data, version: file.version, timestamp: file.time, label: file.label };
}
