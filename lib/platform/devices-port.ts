/** One gamepad as it is now. Its buttons, from 0 to 1, and its axes, from -1 to 1, are in the W3C's standard order. */
export interface PadReading {
  readonly index: number;
  readonly id: string;
  readonly buttons: readonly number[];
  readonly axes: readonly number[];
}

/** What there is of input beyond keys and pointers. */
export interface DevicesPort {
  /** The gamepads that are connected. It is called before each tick. */
  readPads(): readonly PadReading[];
  /** What a key types on the player's layout, if that is known. */
  keyOf(code: string): string | undefined;
  /** Whether the screen is mainly worked by touch. */
  readonly prefersTouch: boolean;
  /** While this is true, the other mouse button is the game's and opens no menu. */
  keepsRightButton: boolean;
  /** And while this is, Tab does not take the focus off the canvas. Shift+Tab still does. */
  keepsTab: boolean;
  /**
   * Called once, with a function that tells whether a key or a mouse button, such as `'F5'` or `'MouseBack'`, is bound to
   * an action now. The platform then leaves out its own response to that control, such as navigating.
   */
  watchBindings?(isBound: (control: string) => boolean): void;
  /** A CSS cursor, or `''` for the page's own. */
  cursor: string;
  readonly canFullScreen: boolean;
  /** Setting it only asks. */
  fullScreen: boolean;
  destroy(): void;
}
