/** A snapshot of the buttons and axes of one gamepad. */
export interface PadReading {
  /** The gamepad's index, as in `Gamepad.index`. It stays the same while the gamepad is connected. */
  readonly index: number;
  /** The gamepad's product name, as in `Gamepad.id`. */
  readonly id: string;
  /** The value of each button, from 0 to 1, in the W3C standard order. */
  readonly buttons: readonly number[];
  /** The value of each axis, from -1 to 1, in the W3C standard order. */
  readonly axes: readonly number[];
}

/** The port for gamepads, the keyboard layout, the cursor and full screen. */
export interface DevicesPort {
  /**
   * Polls the gamepads. The engine calls it before each tick.
   *
   * @returns A snapshot of each connected gamepad.
   */
  readPads(): readonly PadReading[];
  /**
   * Looks up a key in the player's keyboard layout.
   *
   * @param code - The physical key, as in `KeyboardEvent.code`.
   * @returns The character that the key types, or `undefined` if it is not known.
   */
  keyOf(code: string): string | undefined;
  /** Whether the primary pointer is a touch screen. */
  readonly prefersTouch: boolean;
  /** While this is true, the right mouse button goes to the game and opens no context menu. */
  keepsRightButton: boolean;
  /** While this is true, Tab does not move the focus off the canvas. Shift+Tab still does. */
  keepsTab: boolean;
  /**
   * Tells the platform how to find the controls that the game uses, so that it can suppress their default actions, such
   * as navigating back. The engine calls it once.
   *
   * @param isBound - Returns whether a key or mouse button, such as `'F5'` or `'MouseBack'`, is now bound to an action.
   */
  watchBindings?(isBound: (control: string) => boolean): void;
  /** The CSS cursor over the canvas, or `''` for the page's own cursor. */
  cursor: string;
  /** Whether the platform supports and allows full screen. */
  readonly canFullScreen: boolean;
  /** Whether the game is in full screen. Setting it only sends a request, which the platform may deny. */
  fullScreen: boolean;
  /** Leaves full screen, restores the cursor and removes any event listeners. */
  destroy(): void;
}
