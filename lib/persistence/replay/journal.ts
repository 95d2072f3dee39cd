import { inRange, integer } from '../../core/checks.js';
import type { ErrorCode } from '../../core/errors.js';
import type { StoredBindings } from '../../features/input/bindings.js';
import { JOURNAL, decodeContainer } from '../../formats/stored/container.js';
import { badFile, faultAt } from '../../formats/file-errors.js';
import { typeOf } from '../../core/type-of.js';
import type { Insets } from '../../platform/accessibility-port.js';
import type { RawInput, Surface } from '../../platform/platform.js';

/** Over four hours, at 60 a second. */
export const MAX_TICKS = 1_000_000;

/** What would be otherwise on another machine. */
export interface RecordedEnvironment {
  readonly surface: Surface;
  readonly insets?: Insets;
  readonly reducedMotion: boolean;
  readonly prefersTouch: boolean;
  readonly canFullScreen: boolean;
  readonly fullScreen: boolean;
  readonly deadZone: number;
  readonly bindings?: StoredBindings;
  /** Whether a debug tool has the game paused. */
  readonly held: boolean;
}

/** A widget, by its name and its place among all that can be worked. */
export type WidgetAddress = readonly [name: string, index: number];

export type JournalEvent =
  | (RawInput & {
      /** What a press landed on, or what was worked through the mirror. */
      readonly widget?: WidgetAddress;
      /** Whether a key was meant for the console. */
      readonly taken?: boolean;
    })
  | { readonly type: 'command'; readonly line: string };

export interface Answer {
  readonly isPromise?: boolean;
  /** Of a promise: the tick before which it settled, if it did, and how many had by then. */
  tick?: number;
  order?: number;
  value?: unknown;
  error?: { name: string; message: string; code?: ErrorCode; fields?: object };
}

/** A run of a game. Ticks count from 1, at the engine's first. */
export interface Journal {
  readonly seed: number | string;
  readonly tickRate: number;
  /** The first scene's. */
  data: unknown;
  ticks: number;
  /** One for each tick that ran to its end. */
  readonly hashes: ArrayLike<number>;
  /** The ticks before which a scene was entered. */
  readonly entries: number[];
  readonly input: [tick: number, ...events: JournalEvent[]][];
  readonly conditions: [tick: number, conditions: RecordedEnvironment][];
  readonly facts: Map<string, [tick: number, value: string | number | undefined][]>;
  readonly answers: Map<string, Answer[]>;
}

/** Opens a journal's file, to look at. */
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
    throw faultAt('Could not read the journal.', cause);
  }
}
