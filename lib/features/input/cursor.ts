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

/** Options of {@link Cursor}. */
export interface CursorOptions {
  /** Default true. */
  visible?: boolean;
  /** A CSS cursor, such as `'crosshair'`. Default `'default'`. */
  shape?: string;
}

const CURSOR_OPTIONS = ['visible', 'shape'] as const;

/**
 * Sets the mouse cursor over the canvas while its owner lives. Under a modal overlay the page's own cursor returns.
 *
 * @example readonly cursor = new Cursor(this, { visible: false });
 */
export class Cursor extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = CURSOR_OPTIONS;

  visible: boolean;
  shape: string;
  readonly #all: Set<Cursor>;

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
