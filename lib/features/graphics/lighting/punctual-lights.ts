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

/** Options of {@link PointLight}. */
export interface PointLightOptions extends LightOptions {
  /**
   * The distance at which the light fades to zero, in meters. Default 10. With `Infinity`, the light ends where it is
   * too faint to see.
   */
  range?: number;
  /** Whether the light casts shadows. Only the few lights nearest to the camera get them. Default false. */
  shadows?: boolean;
}

const POINT_LIGHT_OPTIONS = [...LIGHT_OPTIONS, 'range', 'shadows'] as const;

/** Options of {@link SpotLight}. */
export interface SpotLightOptions extends PointLightOptions {
  /** The direction of the light, which sets the node's rotation. Default: along the node's -Z. */
  direction?: Vec3Like;
  /** The angle from the axis at which the light starts to fade, in radians. Default 0. */
  innerAngle?: number;
  /** The angle from the axis to the edge of the cone, up to π/2. Default π/4. */
  outerAngle?: number;
}

const SPOT_LIGHT_OPTIONS = [...POINT_LIGHT_OPTIONS, 'direction', 'innerAngle', 'outerAngle'] as const;

const checkRange = (range: number): number => (range === Infinity ? range : positive("A light's range", range));
const checkShadows = (shadows: boolean): boolean => oneOf("A lamp's shadows", shadows, [true, false]);
/** A file may round π/2 up. */
const checkAngle = (name: string, angle: number, min: number): number =>
  Math.abs(angle - Math.PI / 2) < 1e-6
    ? Math.PI / 2
    : inRange(`A spot light's ${name}, in radians,`, angle, min, Math.PI / 2);
const checkInner = (angle: number): number => checkAngle('innerAngle', angle, 0);
const checkOuter = (angle: number): number => checkAngle('outerAngle', angle, 0.001);
const dataOf = (light: PunctualLight): PunctualLightData => light[SOURCE] as PunctualLightData;

/** A point or spot light, with inverse-square falloff. A scene may have 1,024. The node's scale is ignored. */
export abstract class PunctualLight extends Light {
  static override readonly [OPTION_NAMES]: readonly string[] = POINT_LIGHT_OPTIONS;

  readonly #clusteredLights: ClusteredLights;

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

  get range(): number {
    return dataOf(this).range;
  }

  set range(range: number) {
    dataOf(this).range = checkRange(range);
  }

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
 * Shines in every direction, like a bulb. At an intensity of π, a matte white surface 1 m away is white.
 *
 * @example readonly glow = new PointLight(this, { color: 'orange', intensity: 20, range: 8, parent: this.mesh });
 */
export class PointLight extends PunctualLight {
  static override readonly [OPTION_NAMES]: readonly string[] = POINT_LIGHT_OPTIONS;

  constructor(owner: Owner, options: PointLightOptions = {}) {
    super(owner, options);
  }
}

/**
 * Shines in a cone along the node's -Z, like a flashlight.
 *
 * @example new SpotLight(this, { position: [0, 4, 0], direction: [0, -1, 0], intensity: 50, shadows: true });
 */
export class SpotLight extends PunctualLight {
  static override readonly [OPTION_NAMES]: readonly string[] = SPOT_LIGHT_OPTIONS;

  constructor(owner: Owner, options: SpotLightOptions = {}) {
    checkConstructorOptions(new.target, options, SPOT_LIGHT_OPTIONS, owner);
    const { innerAngle = 0, outerAngle = Math.PI / 4, ...rest } = options;
    const cone = { innerAngle: checkInner(innerAngle), outerAngle: checkOuter(outerAngle) };
    super(owner, rest);
    Object.assign(dataOf(this), cone);
  }

  /** An angle beyond `outerAngle` gives a hard edge. */
  get innerAngle(): number {
    return dataOf(this).innerAngle;
  }

  set innerAngle(angle: number) {
    dataOf(this).innerAngle = checkInner(angle);
  }

  get outerAngle(): number {
    return dataOf(this).outerAngle;
  }

  set outerAngle(angle: number) {
    dataOf(this).outerAngle = checkOuter(angle);
  }

  /** Rotates the node to point along a direction in its parent's space. */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(rotationFacing(direction));
  }
}
