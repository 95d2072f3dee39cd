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
  readonly surface: Surface;
  readonly reducedMotion: boolean;
  /** Whether a debug tool has the game paused. */
  readonly held: boolean;
}

/** An input event, or a line that was run in the debug console. */
export type JournalEvent = RecordedInput | { readonly type: 'command'; readonly line: string };

/** The recorded outcome of one call to the outside world. */
export interface RecordedCall {
  readonly isPromise?: boolean;
  /** For a promise that settled: the tick before which it did, and how many promises had settled before it. */
  tick?: number;
  order?: number;
  value?: unknown;
  error?: { name: string; message: string; code?: ErrorCode; fields?: object };
}

/** The recording of a run of a game. Ticks count from 1, which is the engine's first. */
export interface Journal {
  readonly seed: number | string;
  readonly tickRate: number;
  /** The data that the first scene was given. */
  data: unknown;
  ticks: number;
  /** The state hash of each tick that ran to its end. */
  readonly hashes: ArrayLike<number>;
  /** The ticks before which a scene was entered. */
  readonly entries: number[];
  readonly input: [tick: number, ...events: JournalEvent[]][];
  readonly conditions: [tick: number, conditions: RecordedEnvironment][];
  readonly facts: Map<string, [tick: number, value: string | number | undefined][]>;
  readonly answers: Map<string, RecordedCall[]>;
}

/** Decodes a journal file, so that its content can be inspected. */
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
