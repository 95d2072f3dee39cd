import { finite, inRange, oneOf } from '../../core/checks.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { MOUSE_BUTTONS, PAD_BUTTONS } from '../../features/input/controls.js';
import type { MouseButton, PadButton } from '../../features/input/controls.js';
import type { HeadlessPlatform } from '../../platform/headless/headless-platform.js';

// Simulated input devices for tests. Positions are CSS pixels, and all input takes effect in the next tick.

const checkPosition = (x: number, y: number): { x: number; y: number } => ({
  x: finite('An x', x),
  y: finite('A y', y),
});

/**
 * The simulated mouse of a {@link Game}. It starts at the top left corner, and its input takes effect in the next tick.
 */
export class TestMouse {
  readonly #platform: HeadlessPlatform;
  readonly #held = new Set<number>();
  #position = { x: 0, y: 0 };

  /** @internal */
  constructor(platform: HeadlessPlatform) {
    this.#platform = platform;
  }

  /**
   * Moves the pointer to a point.
   *
   * @param x - The distance from the left edge of the canvas, in CSS pixels.
   * @param y - The distance from the top edge of the canvas, in CSS pixels.
   * @returns This mouse, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
   */
  move(x: number, y: number): this {
    this.#position = checkPosition(x, y);
    this.#platform.send({ type: 'pointermove', ...this.#position });
    return this;
  }

  /**
   * Presses a button at the pointer's position, and holds it.
   *
   * @param button - The button. The default is `'MouseLeft'`.
   * @returns This mouse, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if there is no such button.
   */
  down(button: MouseButton = 'MouseLeft'): this {
    return this.#change(button, true);
  }

  /**
   * Releases a button. It does nothing if the button is not held.
   *
   * @param button - The button. The default is `'MouseLeft'`.
   * @returns This mouse, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if there is no such button.
   */
  up(button: MouseButton = 'MouseLeft'): this {
    return this.#change(button, false);
  }

  /**
   * Turns the mouse wheel.
   *
   * @param delta - The distance, in pixels. A positive value scrolls down.
   * @returns This mouse, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `delta` is not finite.
   */
  wheel(delta: number): this {
    this.#platform.send({ type: 'wheel', delta: finite('A wheel delta', delta) });
    return this;
  }

  /**
   * Presses and releases the left button at a point, with no move event. The pointer then stays at that point.
   *
   * @internal
   */
  click(x: number, y: number): void {
    this.#position = { x, y };
    this.#platform.send({ type: 'pointerdown', x, y, button: 0 });
    this.#platform.send({ type: 'pointerup', x, y, button: 0 });
  }

  #change(name: MouseButton, down: boolean): this {
    const held = this.#held;
    const button = MOUSE_BUTTONS.indexOf(oneOf('A mouse button', name, MOUSE_BUTTONS));
    if (down === held.has(button)) return this;
    held.delete(button);
    if (held.size > 0) this.#platform.send({ type: 'chord', button, down });
    else this.#platform.send({ type: down ? 'pointerdown' : 'pointerup', ...this.#position, button });
    if (down) held.add(button);
    return this;
  }
}

/** A simulated finger on a touch screen, from {@link Game.touch}. Its input takes effect in the next tick. */
export class TestFinger {
  readonly #platform: HeadlessPlatform;
  readonly #finger: number;
  #position: { x: number; y: number };

  /** @internal */
  constructor(platform: HeadlessPlatform, finger: number, x: number, y: number) {
    this.#platform = platform;
    this.#finger = finger;
    this.#position = checkPosition(x, y);
    platform.send({ type: 'pointerdown', x, y, button: 0, finger });
  }

  /**
   * Drags the finger to a point.
   *
   * @param x - The distance from the left edge of the canvas, in CSS pixels.
   * @param y - The distance from the top edge of the canvas, in CSS pixels.
   * @returns This finger, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
   */
  move(x: number, y: number): this {
    this.#position = checkPosition(x, y);
    this.#platform.send({ type: 'pointermove', ...this.#position, finger: this.#finger });
    return this;
  }

  /** Lifts the finger at its current position, which completes a tap or a drag. */
  lift(): void {
    this.#platform.send({ type: 'pointerup', ...this.#position, button: 0, finger: this.#finger });
  }

  /** Cancels the touch, as when the system takes it for its own gesture. */
  cancel(): void {
    this.#platform.send({ type: 'pointercancel', finger: this.#finger });
  }
}

/** A simulated gamepad. Like a real one it is polled once per tick, so a press released before then is missed. */
export class TestPad {
  readonly #platform: HeadlessPlatform;
  readonly #step: () => Promise<void>;
  readonly #reading;

  /** @internal */
  constructor(platform: HeadlessPlatform, index: number, step: () => Promise<void>) {
    this.#platform = platform;
    this.#step = step;
    this.#reading = { index, id: 'Test pad', buttons: PAD_BUTTONS.map(() => 0), axes: [0, 0, 0, 0] };
    platform.devices.pads.push(this.#reading);
  }

  /**
   * Presses a button, and holds it.
   *
   * @param button - The button, such as `'PadA'`.
   * @param value - How far an analog trigger is pressed, from 0 to 1. The default is 1.
   * @returns This gamepad, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such button, or `bad-argument` if the value is out of
   * range.
   */
  down(button: PadButton, value = 1): this {
    if (!PAD_BUTTONS.includes(button))
      throw new ProsceniumError(
        'unknown-name',
        `No gamepad button is named ${formatValue(button)}. ${suggest(button, PAD_BUTTONS)}`,
      );
    this.#reading.buttons[PAD_BUTTONS.indexOf(button)] = inRange("A button's value", value, 0, 1);
    return this;
  }

  /**
   * Releases a button.
   *
   * @param button - The button, such as `'PadA'`.
   * @returns This gamepad, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such button.
   */
  up(button: PadButton): this {
    return this.down(button, 0);
  }

  /**
   * Runs one tick with a button down, and then one tick with it up.
   *
   * @param button - The button, such as `'PadA'`.
   * @returns A promise that resolves after the second tick.
   * @throws {@link ProsceniumError} Rejects with `unknown-name` if there is no such button.
   */
  async tap(button: PadButton): Promise<void> {
    this.down(button);
    await this.#step();
    this.up(button);
    await this.#step();
  }

  /**
   * Moves a stick, and holds it there. The values are raw, before the dead zone is applied.
   *
   * @param side - Which stick to move.
   * @param right - The horizontal position, from -1 (left) to 1 (right).
   * @param up - The vertical position, from -1 (down) to 1 (up).
   * @returns This gamepad, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the side is invalid, or a value is out of range.
   */
  stick(side: 'left' | 'right', right: number, up: number): this {
    const at = oneOf('A stick', side, ['left', 'right']) === 'left' ? 0 : 2;
    this.#reading.axes.splice(at, 2, inRange("A stick's right", right, -1, 1), -inRange("A stick's up", up, -1, 1));
    return this;
  }

  /** Unplugs the gamepad. The game notices in the next tick. */
  disconnect(): void {
    const { devices } = this.#platform;
    devices.pads = devices.pads.filter((pad) => pad !== this.#reading);
  }
}
