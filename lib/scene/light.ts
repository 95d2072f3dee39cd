import { inRange } from '../core/checks.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { lookRotation } from '../core/math/pose.js';
import { toDirection } from '../core/math/vectors.js';
import type { Quat, Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { DirectionalLightData } from '../render/view.js';
import { SLOT } from './transform-node.js';
import { SCENE_NODE_OPTIONS, SceneNode } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';

/** The options that all lights share: those of a scene node, and a color and an intensity. */
export interface LightOptions extends SceneNodeOptions {
  /** The color of the light. @defaultValue `'white'` */
  color?: Color;
  /**
   * The brightness, 0 or more. As in glTF, it is in lux for a directional light, and in candela (lux at 1 m) for a
   * point or spot light.
   *
   * @defaultValue 1
   */
  intensity?: number;
}

export const LIGHT_OPTIONS = [...SCENE_NODE_OPTIONS, 'color', 'intensity'] as const;

/** For subclasses: the key of the renderer's data for the light. */
export const SOURCE = /* @__PURE__ */ Symbol('source');

const checkColor = (color: Color): Readonly<Rgba> => Object.freeze(toLinear("A light's color", color));
const checkIntensity = (intensity: number): number => inRange("A light's intensity", intensity, 0);

/** Returns the rotation that points the -Z axis in a direction. */
export function rotationFacing(direction: Vec3Like): Quat {
  const back = toDirection("A light's direction", direction).map((value) => -value);
  return lookRotation(back, [0, 1, 0]);
}

const AIMED_LIGHT_OPTIONS = [...LIGHT_OPTIONS, 'direction'] as const;

/** The base class of directional, point and spot lights. A light shines only while its node is visible. */
export abstract class Light extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = AIMED_LIGHT_OPTIONS;

  /** @internal */
  readonly [SOURCE]: DirectionalLightData;

  /**
   * Creates a light in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The transform, color and intensity.
   * @param options.direction - The direction in which the light shines, in the parent's space. It replaces `rotation`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: LightOptions & { direction?: Vec3Like }) {
    checkConstructorOptions(new.target, options, AIMED_LIGHT_OPTIONS, owner);
    const { color = 'white', intensity = 1, direction, ...node } = options;
    const light = { color: checkColor(color), intensity: checkIntensity(intensity) };
    super(owner, direction ? { ...node, rotation: rotationFacing(direction) } : node);
    this[SOURCE] = { ...light, slot: this[SLOT] };
  }

  /** The color of the light. It reads back as a frozen array of linear RGBA, so assign a whole color to change it. */
  get color(): Readonly<Rgba> {
    return this[SOURCE].color;
  }

  set color(color: Color) {
    this[SOURCE].color = checkColor(color);
  }

  /** The brightness, 0 or more: lux for a directional light, and candela for a point or spot light. */
  get intensity(): number {
    return this[SOURCE].intensity;
  }

  set intensity(intensity: number) {
    this[SOURCE].intensity = checkIntensity(intensity);
  }
}
