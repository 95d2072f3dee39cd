import type { RawInput, Surface } from '../../platform/platform.js';

/**
 * Identifies a widget in a replay journal, by its accessible name and its index among all interactive widgets. Unlike a
 * widget's id, it is the same in every run.
 */
export type WidgetAddress = readonly [name: string, index: number];

/** A raw input event as a replay journal stores it. */
export type RecordedInput = RawInput & {
  /** The widget that a press landed on, or that was operated through the accessibility tree. */
  readonly widget?: WidgetAddress;
  /** Whether a key was meant for the debug console. */
  readonly taken?: boolean;
};

/** What a feature contributes to a journal as it is recorded. Each such feature exports one from its recording.ts. */
export interface RecordingAdapter<Environment> {
  /** Returns the feature's state that would differ on another machine. It is called before each tick. */
  readEnvironment(surface: Surface): Environment;
  /** Returns an event as the journal should store it, or `undefined` to leave it out. */
  translateInput?(event: RawInput): RecordedInput | undefined;
}
