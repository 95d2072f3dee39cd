import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { DevicesPort } from '../../platform/devices-port.js';
import { deviceInputOf } from './device-input-system.js';

/** Applies the newest cursor whose scene or overlay is running. */
class CursorSystem implements System {
  readonly all = new Set<Cursor>();
  readonly #port: DevicesPort | undefined;

  constructor(engine: Owner) {
    this.#port = deviceInputOf(engine).port;
  }

  onTick(): void {
    const top = [...this.all].findLast((cursor) => !cursor[LIFETIME].context.stopped);
    const shape = top?.visible === false ? 'none' : (top?.shape ?? '');
    if (this.#port && this.#port.cursor !== shape) this.#port.cursor = shape;
  }
}

/** The appearance of the mouse cursor that a {@link Cursor} sets. */
export interface CursorOptions {
  /** Whether the cursor is shown over the canvas. @defaultValue `true` */
  visible?: boolean;
  /** A value of the CSS `cursor` property, such as `'crosshair'`. @defaultValue `'default'` */
  shape?: string;
}

const CURSOR_OPTIONS = ['visible', 'shape'] as const;

/**
 * Hides or changes the mouse cursor over the canvas, until the component is destroyed. If there are several, the newest
 * applies. A cursor under a modal overlay does not apply.
 *
 * @example
 * ```ts
 * readonly cursor = new Cursor(this, { shape: 'crosshair' });
 * ```
 */
export class Cursor extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = CURSOR_OPTIONS;

  /** Whether the cursor is shown over the canvas. */
  visible: boolean;
  /** A value of the CSS `cursor` property, such as `'crosshair'`. */
  shape: string;
  readonly #all: Set<Cursor>;

  /**
   * Creates a cursor, which applies from the next tick.
   *
   * @param owner - The object that owns the cursor. The cursor is destroyed with its owner.
   * @param options - The visibility and the shape.
   * @throws {@link ProsceniumError} `bad-argument` if `shape` is not a string.
   */
  constructor(owner: Owner, options: CursorOptions = {}) {
    checkConstructorOptions(new.target, options, CURSOR_OPTIONS, owner);
    const { visible = true, shape = 'default' } = options;
    if (typeof shape !== 'string') throw badArgument("A cursor's shape", 'a CSS cursor', shape);
    super(owner);
    this.visible = visible;
    this.shape = shape;
    this.#all = this[LIFETIME].context.runtime.root.use(CursorSystem).all;
    if (this[LIFETIME].alive) this.#all.add(this);
  }

  [END](): void {
    this.#all.delete(this);
  }
}
