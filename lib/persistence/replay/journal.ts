import { inRange, integer } from '../../core/checks.js';
import type { ErrorCode } from '../../core/errors.js';
import type { RecordedInput } from '../../engine/protocols/recording-adapter.js';
import type { DeviceEnvironment } from '../../features/input/recording.js';
import type { UiEnvironment } from '../../features/ui/recording.js';
import { JOURNAL, decodeContainer } from '../../formats/stored/container.js';
import { badFile, wrapFileError } from '../../formats/file-errors.js';
import { typeOf } from '../../core/type-of.js';
import type { Surface } from '../../platform/platform.js';

/** Over four hours, at 60 ticks per second. */
export const MAX_TICKS = 1_000_000;

/** The state of the player's machine, which would differ on the machine that replays. */
export interface RecordedEnvironment extends DeviceEnvironment, UiEnvironment {
  /** The size and pixel ratio of the canvas. */
  readonly surface: Surface;
  /** Whether the player's system asks for reduced motion. */
  readonly reducedMotion: boolean;
  /** Whether a debug tool has the game paused. */
  readonly held: boolean;
}

/** An input event, or a line that was run in the debug console. */
export type JournalEvent =
  | RecordedInput
  | {
      readonly type: 'command';
      /** The text of the console command. */
      readonly line: string;
    };

/** The recorded outcome of one call to the outside world, such as through `recorded` or to a save slot. */
export interface RecordedCall {
  /** Whether the call returned a promise. */
  readonly isPromise?: boolean;
  /** For a promise that settled, the tick before which it settled. */
  tick?: number;
  /** For a promise that settled, how many recorded promises had settled before it. */
  order?: number;
  /** The result, if the call succeeded. */
  value?: unknown;
  /** The error, if the call threw or its promise rejected. */
  error?: {
    /** The error's name, such as `'TypeError'`. */
    name: string;
    /** The error's message. */
    message: string;
    /** The error's code, if it was a `ProsceniumError`. */
    code?: ErrorCode;
    /** The error's own properties that are strings, numbers or booleans. */
    fields?: object;
  };
}

/** The recording of one run of a game, as {@link readJournal} returns it. Ticks count from 1. */
export interface Journal {
  /** The engine's random seed. */
  readonly seed: number | string;
  /** The engine's ticks per second. */
  readonly tickRate: number;
  /** The data that the first scene was given. */
  data: unknown;
  /** The number of ticks that were recorded. */
  ticks: number;
  /** The state hash of each tick that ran to its end. */
  readonly hashes: ArrayLike<number>;
  /** The ticks before which a scene was entered. */
  readonly entries: number[];
  /** The input events and console commands of each tick that had any. */
  readonly input: [tick: number, ...events: JournalEvent[]][];
  /** The state of the player's machine in the first tick, and in each tick in which it changed. */
  readonly conditions: [tick: number, conditions: RecordedEnvironment][];
  /** The values that the engine read from outside, such as text widths, by name. Each has an entry for every change. */
  readonly facts: Map<string, [tick: number, value: string | number | undefined][]>;
  /** The outcomes of calls to the outside world, by name and in call order. */
  readonly answers: Map<string, RecordedCall[]>;
}

/**
 * Decodes a journal file, so that its contents can be inspected.
 *
 * @param bytes - The file, as from `Recorder.toBytes`.
 * @returns The decoded journal.
 * @throws {@link ProsceniumError} `bad-file` if the file is damaged or is not a journal, `unsupported` if a later
 * format version wrote it, or `limit` if it is too large.
 */
export function readJournal(bytes: Uint8Array): Journal {
  try {
    const journal = decodeContainer(JOURNAL, bytes) as Journal;
    const { ticks, tickRate, hashes, entries, input, conditions, facts, answers } = journal;
    integer('Its ticks', ticks, 0, MAX_TICKS);
    inRange('Its tick rate', tickRate, 1, 1000);
    const tables = [facts, answers].every((table) => typeOf(table) === 'Map');
    const lists = tables && [
      entries,
      input,
      ...input,
      conditions,
      ...conditions,
      ...facts.values(),
      ...answers.values(),
    ];
    if (typeOf(hashes) !== 'Uint32Array' || !lists || !lists.every(Array.isArray))
      throw badFile('Some of its lists are missing.');
    return journal;
  } catch (cause) {
    throw wrapFileError('Could not read the journal.', cause);
  }
}
