import { inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { OPTION_NAMES } from '../../core/options.js';
import { SCENE_NODE_OPTIONS, SceneNode, worldOf } from '../../scene/scene-node.js';
import type { SceneNodeOptions } from '../../scene/scene-node.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Scene } from '../../engine/scene.js';

/** @internal */
export const LISTENERS = /* @__PURE__ */ Symbol('listeners');

/**
 * A scene's positional audio settings: the Doppler effect and the active listener.
 *
 * @example
 * ```ts
 * scene.use(Acoustics).speedOfSound = 1480;
 * ```
 */
export class Acoustics {
  /** @internal The active listener comes first. */
  readonly [LISTENERS]: SoundListener[] = [];
  readonly #scene: Scene;
  #dopplerFactor = 1;
  #speedOfSound = 343.3;

  /**
   * Creates a scene's audio settings. Call `scene.use(Acoustics)` instead, so that the scene has only one set.
   *
   * @param owner - The scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is the engine, or `bad-argument` if it is any other
   *   object than a scene.
   */
  constructor(owner: Owner) {
    this.#scene = sceneStateOf(owner, 'Acoustics').scene!;
    if (owner !== this.#scene) throw badArgument('The owner of Acoustics', 'a scene', owner);
  }

  /** Multiplies the speeds that cause the Doppler effect. 0 or more, where 0 turns it off. @defaultValue 1 */
  get dopplerFactor(): number {
    return this.#dopplerFactor;
  }

  set dopplerFactor(factor: number) {
    this.#dopplerFactor = inRange('The Doppler factor', factor, 0);
  }

  /** The speed of sound for the Doppler effect, in meters per second. Greater than 0. @defaultValue 343.3 */
  get speedOfSound(): number {
    return this.#speedOfSound;
  }

  set speedOfSound(speed: number) {
    this.#speedOfSound = positive('The speed of sound', speed);
  }

  /**
   * The node that positional sounds are heard from: the active {@link SoundListener}, or else the active camera. With
   * neither, it is `undefined`, and sounds are heard from the origin.
   */
  get listener(): SceneNode | undefined {
    const { mainView, transforms } = worldOf(this.#scene);
    const camera = mainView && (transforms.handles[mainView.camera.slot] as SceneNode);
    return this[LISTENERS][0] ?? (camera?.[LIFETIME].alive ? camera : undefined);
  }
}

/**
 * The audio listener: the node that positional sounds are heard from, in place of the active camera. Its +X axis points
 * to the right ear. A scene uses its first listener until another is activated.
 *
 * @example
 * ```ts
 * new SoundListener(this, { parent: hero.mesh, inherit: { rotation: false } });
 * ```
 */
export class SoundListener extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = SCENE_NODE_OPTIONS;

  readonly #listeners: SoundListener[];

  /**
   * Adds a listener to the owner's scene. It is active if the scene has no other listener.
   *
   * @param owner - The scene, or an object in the scene. The listener is destroyed with its owner.
   * @param options - The node's transform and parent.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options?: SceneNodeOptions) {
    super(owner, options);
    this.#listeners = this.scene.use(Acoustics)[LISTENERS];
    if (this[LIFETIME].alive) this.#listeners.push(this);
  }

  /** Whether the scene is heard from this listener. */
  get active(): boolean {
    return this.#listeners[0] === this;
  }

  /**
   * Makes this listener the active listener of its scene.
   *
   * @returns This listener, for chaining.
   */
  activate(): this {
    if (this[LIFETIME].alive) this.#listeners.unshift(...this.#listeners.splice(this.#listeners.indexOf(this), 1));
    return this;
  }

  [END](): void {
    this.#listeners.splice(this.#listeners.indexOf(this), 1);
  }
}
