import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { DevicesPort } from '../../platform/devices-port.js';
import { hubOf } from './device-input-system.js';

/** Shows the newest of the cursors whose scenes and overlays are running. */
class Cursors implements System {
  readonly all = new Set<Cursor>();
  readonly #port: DevicesPort | undefined;

  constructor(engine: Owner) {
    this.#port = hubOf(engine).port;
  }

  onTick(): void {
    const top = [...this.all].findLast((cursor) => !cursor[LIFETIME].context.stopped);
    const shape = top?.visible === false ? 'none' : (top?.shape ?? '');
    if (this.#port && this.#port.cursor !== shape) this.#port.cursor = shape;
  }
}

/** What `new Cursor` takes. */
export interface CursorOptions {
  /** Default true. */
  visible?: boolean;
  /** A CSS cursor, such as `'crosshair'`. Default `'default'`. */
  shape?: string;
}

/**
 * The mouse's cursor over the canvas, for as long as its owner lasts. Under a modal overlay the page's own comes back.
 *
 * @example readonly cursor = new Cursor(this, { visible: false });
 */
export class Cursor extends Component {
  visible: boolean;
  shape: string;
  readonly #all: Set<Cursor>;

  constructor(owner: Owner, { visible = true, shape = 'default' }: CursorOptions = {}) {
    if (typeof shape !== 'string') throw badArgument("A cursor's shape", 'a CSS cursor', shape);
    super(owner);
    this.visible = visible;
    this.shape = shape;
    this.#all = this[LIFETIME].context.runtime.root.use(Cursors).all;
    if (this[LIFETIME].alive) this.#all.add(this);
  }

  [END](): void {
    this.#all.delete(this);
  }
}
