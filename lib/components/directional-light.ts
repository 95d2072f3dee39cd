import { inRange } from '../base/checks.js';
import { ProsceniumError } from '../base/errors.js';
import { RELEASE } from '../base/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../math/color.js';
import type { Color, Rgba } from '../math/color.js';
import { rotationOf } from '../math/pose.js';
import { toDirection } from '../math/vectors.js';
import type { Quat, Vec3Like } from '../math/vectors.js';
import { MAX_LIGHTS } from '../render/mesh-program.js';
import type { Sun } from '../render/view.js';
import { SLOT } from './posed.js';
import { SceneNode } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';

export interface DirectionalLightOptions extends SceneNodeOptions {
  /** The way the light travels. It sets the node's rotation. Default: along the node's -Z. */
  direction?: Vec3Like;
  /** Default white. */
  color?: Color;
  /** In lux, as in glTF: at π, a matte white surface that faces the light is white. Default 1. */
  intensity?: number;
}

const checkColor = (color: Color): Readonly<Rgba> => Object.freeze(toLinear("A light's color", color));
const checkIntensity = (intensity: number): number => inRange("A light's intensity", intensity, 0);

function facing(direction: Vec3Like): Quat {
  const back = toDirection("A light's direction", direction).map((value) => -value);
  return rotationOf(back, [0, 1, 0]);
}

/**
 * Parallel light, like the sun's. A scene may have 16.
 *
 * @example readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 3 });
 */
export class DirectionalLight extends SceneNode {
  readonly #suns: Sun[];
  readonly #sun: Sun;

  constructor(owner: Owner, { direction, color = 'white', intensity = 1, ...node }: DirectionalLightOptions = {}) {
    const { suns } = stageOf(owner, 'DirectionalLight').world;
    const light = { color: checkColor(color), intensity: checkIntensity(intensity) };
    if (suns.length === MAX_LIGHTS) {
      throw new ProsceniumError('limit', `A scene holds at most ${MAX_LIGHTS} directional lights. Destroy one first.`);
    }
    super(owner, direction ? { ...node, rotation: facing(direction) } : node);
    this.#suns = suns;
    suns.push((this.#sun = { ...light, slot: this[SLOT] }));
  }

  /** Reads as linear RGBA. To change it, assign a whole colour. */
  get color(): Readonly<Rgba> {
    return this.#sun.color;
  }

  set color(color: Color) {
    this.#sun.color = checkColor(color);
  }

  get intensity(): number {
    return this.#sun.intensity;
  }

  set intensity(intensity: number) {
    this.#sun.intensity = checkIntensity(intensity);
  }

  /** Turns the node so that the light travels this way, in its parent's space. */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(facing(direction));
  }

  override [RELEASE](): void {
    this.#suns.splice(this.#suns.indexOf(this.#sun), 1);
    super[RELEASE]();
  }
}
