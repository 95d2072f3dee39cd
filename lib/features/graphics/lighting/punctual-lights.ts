import { inRange, oneOf, positive } from '../../../core/checks.js';
import { ProsceniumError } from '../../../core/errors.js';
import { RELEASE } from '../../../core/lifetime.js';
import { Light, LIGHT_OPTIONS, rotationFacing, SOURCE } from '../../../scene/light.js';
import type { LightOptions } from '../../../scene/light.js';
import { SLOT } from '../../../scene/transform-node.js';
import { sceneOf, sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { MAX_PUNCTUAL_LIGHTS } from './clustered-lights.js';
import type { ClusteredLights } from './clustered-lights.js';
import type { PunctualLightData } from './punctual-light-data.js';
import { LightGrid } from './light-grid.js';

/** The range and shadows of a {@link PointLight}, in addition to the options that all lights share. */
export interface PointLightOptions extends LightOptions {
  /**
   * The distance at which the light fades to zero, in meters. Greater than 0. With `Infinity`, the light ends where it
   * has fallen to 0.001 lux. A short range makes a light cheaper.
   *
   * @defaultValue 10
   */
  range?: number;
  /**
   * Whether the light casts shadows. Only the lights nearest to the camera get shadows, up to the `lampShadows` quality
   * setting.
   *
   * @defaultValue `false`
   */
  shadows?: boolean;
}

const POINT_LIGHT_OPTIONS = [...LIGHT_OPTIONS, 'range', 'shadows'] as const;

/** The direction and cone of a {@link SpotLight}, in addition to the options of a point light. */
export interface SpotLightOptions extends PointLightOptions {
  /**
   * The direction in which the light shines, in the parent's space. It sets the node's rotation. If omitted, the light
   * shines along the node's -Z axis.
   */
  direction?: Vec3Like;
  /** The angle from the axis at which the light starts to fade, in radians, from 0 to π/2. @defaultValue 0 */
  innerAngle?: number;
  /** The angle from the axis to the edge of the cone, in radians, from 0.001 to π/2. @defaultValue `Math.PI / 4` */
  outerAngle?: number;
}

const SPOT_LIGHT_OPTIONS = [...POINT_LIGHT_OPTIONS, 'direction', 'innerAngle', 'outerAngle'] as const;

const checkRange = (range: number): number => (range === Infinity ? range : positive("A light's range", range));
const checkShadows = (shadows: boolean): boolean => oneOf("A light's shadows", shadows, [true, false]);
/** A file may round π/2 up. */
const checkAngle = (name: string, angle: number, min: number): number =>
  Math.abs(angle - Math.PI / 2) < 1e-6
    ? Math.PI / 2
    : inRange(`A spot light's ${name}, in radians,`, angle, min, Math.PI / 2);
const checkInner = (angle: number): number => checkAngle('innerAngle', angle, 0);
const checkOuter = (angle: number): number => checkAngle('outerAngle', angle, 0.001);
const dataOf = (light: PunctualLight): PunctualLightData => light[SOURCE] as PunctualLightData;

/**
 * The base class of {@link PointLight} and {@link SpotLight}. The light falls off with the inverse square of the
 * distance, and ignores the node's scale. A scene may have 1,024 point and spot lights in total.
 */
export abstract class PunctualLight extends Light {
  static override readonly [OPTION_NAMES]: readonly string[] = POINT_LIGHT_OPTIONS;

  readonly #clusteredLights: ClusteredLights;

  /**
   * Adds the light to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The light is destroyed with its owner.
   * @param options - The light's color, intensity, range, shadows and transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `limit` if the scene already has 1,024 point and spot lights.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: PointLightOptions) {
    checkConstructorOptions(new.target, options, POINT_LIGHT_OPTIONS, owner);
    const { range = 10, shadows = false, ...rest } = options;
    sceneStateOf(owner, new.target);
    const { clusteredLights } = sceneOf(owner).use(LightGrid);
    const data = { range: checkRange(range), shadows: checkShadows(shadows), innerAngle: Math.PI, outerAngle: Math.PI };
    if (clusteredLights.lights.length === MAX_PUNCTUAL_LIGHTS) {
      throw new ProsceniumError(
        'limit',
        `A scene holds at most ${MAX_PUNCTUAL_LIGHTS} point and spot lights. Destroy one first.`,
      );
    }
    super(owner, rest);
    this.#clusteredLights = clusteredLights;
    clusteredLights.lights.push(Object.assign(this[SOURCE], data));
    if (shadows) clusteredLights.enableShadows();
  }

  /** The distance at which the light fades to zero, in meters. Greater than 0, or `Infinity`. @defaultValue 10 */
  get range(): number {
    return dataOf(this).range;
  }

  set range(range: number) {
    dataOf(this).range = checkRange(range);
  }

  /**
   * Whether the light casts shadows. The first point or spot light shadow of a scene recompiles the scene's shaders.
   *
   * @defaultValue `false`
   */
  get shadows(): boolean {
    return dataOf(this).shadows;
  }

  set shadows(shadows: boolean) {
    void this[SLOT]; // Throws if the light has been destroyed.
    dataOf(this).shadows = checkShadows(shadows);
    if (shadows) this.#clusteredLights.enableShadows();
  }

  override [RELEASE](): void {
    const { lights } = this.#clusteredLights;
    lights.splice(lights.lastIndexOf(dataOf(this)), 1);
    super[RELEASE]();
  }
}

/**
 * A light that shines in every direction from a point, like a bulb. It is also called an omni light. At an intensity of
 * π, a matte white surface that faces the light from 1 meter away appears white.
 *
 * @example
 * ```ts
 * new PointLight(this, { position: [0, 2, 0], color: 'orange', intensity: 20, range: 8 });
 * ```
 */
export class PointLight extends PunctualLight {
  static override readonly [OPTION_NAMES]: readonly string[] = POINT_LIGHT_OPTIONS;

  /**
   * Adds a point light to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The light is destroyed with its owner.
   * @param options - The light's color, intensity, range, shadows and transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `limit` if the scene already has 1,024 point and spot lights.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: PointLightOptions = {}) {
    super(owner, options);
  }
}

/**
 * A light that shines in a cone along the node's -Z axis, like a flashlight.
 *
 * @example
 * ```ts
 * new SpotLight(this, { position: [0, 4, 0], direction: [0, -1, 0], intensity: 50, shadows: true });
 * ```
 */
export class SpotLight extends PunctualLight {
  static override readonly [OPTION_NAMES]: readonly string[] = SPOT_LIGHT_OPTIONS;

  /**
   * Adds a spot light to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The light is destroyed with its owner.
   * @param options - The light's color, intensity, range, cone, shadows and transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `limit` if the scene already has 1,024 point and spot lights.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: SpotLightOptions = {}) {
    checkConstructorOptions(new.target, options, SPOT_LIGHT_OPTIONS, owner);
    const { innerAngle = 0, outerAngle = Math.PI / 4, ...rest } = options;
    const cone = { innerAngle: checkInner(innerAngle), outerAngle: checkOuter(outerAngle) };
    super(owner, rest);
    Object.assign(dataOf(this), cone);
  }

  /**
   * The angle from the axis at which the light starts to fade, in radians, from 0 to π/2. An angle of `outerAngle` or
   * more gives the cone a hard edge.
   *
   * @defaultValue 0
   */
  get innerAngle(): number {
    return dataOf(this).innerAngle;
  }

  set innerAngle(angle: number) {
    dataOf(this).innerAngle = checkInner(angle);
  }

  /** The angle from the axis to the edge of the cone, in radians, from 0.001 to π/2. @defaultValue `Math.PI / 4` */
  get outerAngle(): number {
    return dataOf(this).outerAngle;
  }

  set outerAngle(angle: number) {
    dataOf(this).outerAngle = checkOuter(angle);
  }

  /**
   * Rotates the node so that the light shines in a direction.
   *
   * @param direction - The direction, in the parent's space. It need not have a length of 1.
   * @returns This light, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the direction is zero or is not three finite numbers.
   */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(rotationFacing(direction));
  }
}
