import { positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Camera } from '../../scene/camera.js';
import { Component } from '../../engine/component.js';
import { eachFrame } from '../../engine/each-frame.js';
import type { System } from '../../engine/system.js';
import { atan2, cos, sin } from '../../core/math/portable.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** The narrowest aspect ratio that an {@link AspectFit} keeps in view. */
export interface AspectFitOptions {
  /**
   * The aspect ratio (width over height) below which the view is widened. A narrower view shows everything that a view
   * of this aspect ratio would show. Greater than 0.
   *
   * @defaultValue 1
   */
  minAspect?: number;
}

const ASPECT_FIT_OPTIONS = ['minAspect'] as const;

/** Also fits cameras at the start of each tick, so that picking does not depend on frame timing. */
class AspectFitSystem implements System {
  readonly phase = 'input';
  readonly updates = new Set<() => void>();

  onTick(): void {
    for (const update of this.updates) update();
  }
}

/** Returns the vertical field of view, in degrees, of a view that is `zoom` times as tall. */
function widen(fov: number, zoom: number): number {
  const half = (fov * Math.PI) / 360;
  return Math.min(179, (atan2(zoom * sin(half), cos(half)) * 360) / Math.PI);
}

/**
 * Keeps the sides of a scene in view on a narrow screen, such as a phone in portrait orientation, by raising a camera's
 * `fov` and `height`. A value that the game assigns to either property is treated as the value for a wide screen.
 *
 * @example
 * ```ts
 * new AspectFit(this.camera, { minAspect: 4 / 3 });
 * ```
 */
export class AspectFit extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ASPECT_FIT_OPTIONS;

  readonly #camera: Camera;
  readonly #minAspect: number;
  readonly #stopFrames: () => void;
  readonly #updates: Set<() => void>;
  /** The projection settings for a wide screen, and the fitted settings last derived from them. */
  readonly #wide: { fov: number; height: number };
  #fitted: { fov: number; height: number; zoom: number };

  /**
   * Starts fitting a camera to its viewport. Destroying the component restores the camera's own values.
   *
   * @param camera - The camera, which also owns the component. A camera with a render target is left unchanged.
   * @param options - The minimum aspect ratio.
   * @throws {@link ProsceniumError} `bad-argument` if `camera` is not a `Camera`, or if `minAspect` is not greater than
   *   0.
   */
  constructor(camera: Camera, options: AspectFitOptions = {}) {
    checkConstructorOptions(new.target, options, ASPECT_FIT_OPTIONS, camera);
    const { minAspect = 1 } = options;
    if (!(camera instanceof Camera)) throw badArgument('The owner of an AspectFit', 'a Camera', camera);
    positive('minAspect', minAspect);
    super(camera);
    this.#camera = camera;
    this.#minAspect = minAspect;
    this.#wide = { fov: camera.fov, height: camera.height };
    this.#fitted = { ...this.#wide, zoom: 1 };
    this.#stopFrames = eachFrame(this, this.#update);
    this.#updates = this[LIFETIME].context.use(AspectFitSystem).updates.add(this.#update);
    this.#update();
  }

  [END](): void {
    this.#stopFrames();
    this.#updates.delete(this.#update);
    this.#apply(1);
  }

  readonly #update = (): void => {
    const { width, height } = this[LIFETIME].context.runtime.ports.platform.fitSurface();
    const [, , viewportWidth, viewportHeight] = this.#camera.viewport ?? [0, 0, 1, 1];
    const aspect = (width * viewportWidth) / (height * viewportHeight);
    this.#apply(aspect > 0 && !this.#camera.target ? Math.max(1, this.#minAspect / aspect) : 1);
  };

  #apply(zoom: number): void {
    const camera = this.#camera;
    const wide = this.#wide;
    const last = this.#fitted;
    if (zoom === last.zoom && camera.fov === last.fov && camera.height === last.height) return;
    if (camera.fov !== last.fov) wide.fov = camera.fov;
    if (camera.height !== last.height) wide.height = camera.height;
    const projection = { fov: zoom === 1 ? wide.fov : widen(wide.fov, zoom), height: wide.height * zoom };
    camera.setLens(projection);
    this.#fitted = { ...projection, zoom };
  }
}
