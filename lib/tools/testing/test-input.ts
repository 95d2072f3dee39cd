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

/** A mouse that a test moves. */
export class TestMouse {
  readonly #platform: HeadlessPlatform;
  readonly #held = new Set<number>();
  #position = { x: 0, y: 0 };

  /** @internal */
  constructor(platform: HeadlessPlatform) {
    this.#platform = platform;
  }

  move(x: number, y: number): this {
    this.#position = checkPosition(x, y);
    this.#platform.send({ type: 'pointermove', ...this.#position });
    return this;
  }

  down(button: MouseButton = 'MouseLeft'): this {
    return this.#change(button, true);
  }

  up(button: MouseButton = 'MouseLeft'): this {
    return this.#change(button, false);
  }

  /** Turns the wheel by some pixels. Positive is toward the user, and scrolls down. */
  wheel(delta: number): this {
    this.#platform.send({ type: 'wheel', delta: finite('A wheel delta', delta) });
    return this;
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

/** A finger that is on the screen. */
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

  move(x: number, y: number): this {
    this.#position = checkPosition(x, y);
    this.#platform.send({ type: 'pointermove', ...this.#position, finger: this.#finger });
    return this;
  }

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

  /** Presses a button. `value` is for an analog trigger. */
  down(button: PadButton, value = 1): this {
    if (!PAD_BUTTONS.includes(button))
      throw new ProsceniumError(
        'unknown-name',
        `No gamepad button is named ${formatValue(button)}. ${suggest(button, PAD_BUTTONS)}`,
      );
    this.#reading.buttons[PAD_BUTTONS.indexOf(button)] = inRange("A button's value", value, 0, 1);
    return this;
  }

  up(button: PadButton): this {
    return this.down(button, 0);
  }

  /** Runs a tick with the button down, and one with it up. */
  async tap(button: PadButton): Promise<void> {
    this.down(button);
    await this.#step();
    this.up(button);
    await this.#step();
  }

  /** Moves a stick. Each axis is from -1 to 1, before the dead zone. */
  stick(side: 'left' | 'right', right: number, up: number): this {
    const at = oneOf('A stick', side, ['left', 'right']) === 'left' ? 0 : 2;
    this.#reading.axes.splice(at, 2, inRange("A stick's right", right, -1, 1), -inRange("A stick's up", up, -1, 1));
    return this;
  }

  disconnect(): void {
    const { devices } = this.#platform;
    devices.pads = devices.pads.filter((pad) => pad !== this.#reading);
  }
}
