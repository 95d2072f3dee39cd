import type { RawInput, Surface } from '../../platform/platform.js';

/** A widget, by its accessible name and its index among all interactive widgets. Unlike an id, it is stable across runs. */
export type WidgetAddress = readonly [name: string, index: number];

/** Raw input as a journal stores it. */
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
