/** A snapshot of one gamepad. Its buttons, from 0 to 1, and its axes, from -1 to 1, are in the W3C standard order. */
export interface PadReading {
  readonly index: number;
  readonly id: string;
  readonly buttons: readonly number[];
  readonly axes: readonly number[];
}

/** The port for gamepads, the keyboard layout, the cursor and full screen. */
export interface DevicesPort {
  /** Returns the connected gamepads. It is called before each tick. */
  readPads(): readonly PadReading[];
  /** Returns the character that a key types on the player's layout, if it is known. */
  keyOf(code: string): string | undefined;
  /** Whether the primary pointer is a touch screen. */
  readonly prefersTouch: boolean;
  /** While this is true, the right mouse button goes to the game and opens no context menu. */
  keepsRightButton: boolean;
  /** While this is true, Tab does not move the focus off the canvas. Shift+Tab still does. */
  keepsTab: boolean;
  /**
   * Called once, with a function that returns whether a key or mouse button, such as `'F5'` or `'MouseBack'`, is now
   * bound to an action. The platform then suppresses its default response to that control, such as navigating.
   */
  watchBindings?(isBound: (control: string) => boolean): void;
  /** A CSS cursor, or `''` for the page's own. */
  cursor: string;
  readonly canFullScreen: boolean;
  /** Setting it only sends a request, which the platform may refuse. */
  fullScreen: boolean;
  destroy(): void;
}
