import { positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Camera } from '../../scene/camera.js';
import { Component } from '../../engine/component.js';
import { eachFrame } from '../../engine/each-frame.js';
import type { System } from '../../engine/system.js';
import { atan2, cos, sin } from '../../core/math/portable.js';

/** What `new AspectFit` takes. */
export interface AspectFitOptions {
  /** Width over height. A narrower view shows all that a view of this shape would. Above 0. Default 1. */
  minAspect?: number;
}

/** Fits cameras at the start of a tick too, so that what the game picks does not depend on when frames fell. */
class AspectFits implements System {
  readonly phase = 'input';
  readonly updates = new Set<() => void>();

  onTick(): void {
    for (const update of this.updates) update();
  }
}

/** A vertical angle in degrees, for a view that is `zoom` times as high. */
function widen(fov: number, zoom: number): number {
  const half = (fov * Math.PI) / 360;
  return Math.min(179, (atan2(zoom * sin(half), cos(half)) * 360) / Math.PI);
}

/**
 * Keeps the sides of a scene in view on a narrow screen, such as an upright phone, by raising its camera's `fov` and
 * `height`. A value that the game assigns to either is taken as the one for a wide screen.
 *
 * @example new AspectFit(this.camera, { minAspect: 4 / 3 });
 */
export class AspectFit extends Component {
  readonly #camera: Camera;
  readonly #minAspect: number;
  readonly #stopFrames: () => void;
  readonly #updates: Set<() => void>;
  /** The lens for a wide screen, and what was last made of it. */
  readonly #wide: { fov: number; height: number };
  #fitted: { fov: number; height: number; zoom: number };

  /** @param camera Its owner. One that draws to a render target is left as it is. */
  constructor(camera: Camera, { minAspect = 1 }: AspectFitOptions = {}) {
    if (!(camera instanceof Camera)) throw badArgument('The owner of an AspectFit', 'a Camera', camera);
    positive('minAspect', minAspect);
    super(camera);
    this.#camera = camera;
    this.#minAspect = minAspect;
    this.#wide = { fov: camera.fov, height: camera.height };
    this.#fitted = { ...this.#wide, zoom: 1 };
    this.#stopFrames = eachFrame(this, this.#update);
    this.#updates = this[LIFETIME].context.use(AspectFits).updates.add(this.#update);
    this.#update();
  }

  [END](): void {
    this.#stopFrames();
    this.#updates.delete(this.#update);
    this.#apply(1);
  }

  readonly #update = (): void => {
    const { width, height } = this[LIFETIME].context.runtime.ports.platform.fitSurface();
    const [, , across, down] = this.#camera.viewport ?? [0, 0, 1, 1];
    const aspect = (width * across) / (height * down);
    this.#apply(aspect > 0 && !this.#camera.target ? Math.max(1, this.#minAspect / aspect) : 1);
  };

  #apply(zoom: number): void {
    const camera = this.#camera;
    const wide = this.#wide;
    const last = this.#fitted;
    if (zoom === last.zoom && camera.fov === last.fov && camera.height === last.height) return;
    if (camera.fov !== last.fov) wide.fov = camera.fov;
    if (camera.height !== last.height) wide.height = camera.height;
    const lens = { fov: zoom === 1 ? wide.fov : widen(wide.fov, zoom), height: wide.height * zoom };
    camera.setLens(lens);
    this.#fitted = { ...lens, zoom };
  }
}
