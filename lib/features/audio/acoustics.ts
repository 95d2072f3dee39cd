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
 * A scene's spatial audio settings: the Doppler effect and the active listener.
 *
 * @example scene.use(Acoustics).speedOfSound = 1480;
 */
export class Acoustics {
  /** @internal The active listener comes first. */
  readonly [LISTENERS]: SoundListener[] = [];
  readonly #scene: Scene;
  #dopplerFactor = 1;
  #speedOfSound = 343.3;

  constructor(owner: Owner) {
    this.#scene = sceneStateOf(owner, 'Acoustics').scene!;
    if (owner !== this.#scene) throw badArgument('What uses Acoustics', 'a scene', owner);
  }

  /** Scales velocities for the Doppler effect. Default 1; 0 turns the effect off. */
  get dopplerFactor(): number {
    return this.#dopplerFactor;
  }

  set dopplerFactor(factor: number) {
    this.#dopplerFactor = inRange('The Doppler factor', factor, 0);
  }

  /** In meters per second. Default 343.3. */
  get speedOfSound(): number {
    return this.#speedOfSound;
  }

  set speedOfSound(speed: number) {
    this.#speedOfSound = positive('The speed of sound', speed);
  }

  /** The scene's active `SoundListener`, or else its active camera. With neither, sound is heard from the origin. */
  get listener(): SceneNode | undefined {
    const { mainView, transforms } = worldOf(this.#scene);
    const camera = mainView && (transforms.handles[mainView.camera.slot] as SceneNode);
    return this[LISTENERS][0] ?? (camera?.[LIFETIME].alive ? camera : undefined);
  }
}

/**
 * The audio listener for spatial sound, with +X to its right. A scene uses its first until another is activated.
 *
 * @example new SoundListener(this, { parent: this.hero.mesh, inherit: { rotation: false } });
 */
export class SoundListener extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = SCENE_NODE_OPTIONS;

  readonly #listeners: SoundListener[];

  constructor(owner: Owner, options?: SceneNodeOptions) {
    super(owner, options);
    this.#listeners = this.scene.use(Acoustics)[LISTENERS];
    if (this[LIFETIME].alive) this.#listeners.push(this);
  }

  get active(): boolean {
    return this.#listeners[0] === this;
  }

  activate(): this {
    if (this[LIFETIME].alive) this.#listeners.unshift(...this.#listeners.splice(this.#listeners.indexOf(this), 1));
    return this;
  }

  [END](): void {
    this.#listeners.splice(this.#listeners.indexOf(this), 1);
  }
}
