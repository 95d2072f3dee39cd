import { inRange, oneOf, positive } from '../../../core/checks.js';
import { ProsceniumError } from '../../../core/errors.js';
import { RELEASE } from '../../../core/lifetime.js';
import { facing, Light, SOURCE } from '../../../scene/light.js';
import type { LightOptions } from '../../../scene/light.js';
import { SLOT } from '../../../scene/transform-node.js';
import { sceneOf, stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { MAX_LAMPS } from './clustered-lights.js';
import type { ClusteredLights } from './clustered-lights.js';
import type { PunctualLightData } from './punctual-light-data.js';
import { LightGrid } from './light-grid.js';

/** What `new PointLight` takes. */
export interface PointLightOptions extends LightOptions {
  /** Where its light has faded to nothing, in metres. Default 10. With `Infinity`, where it gets too faint to see. */
  range?: number;
  /** Default false. Those of the few lamps nearest to the camera are drawn. */
  shadows?: boolean;
}

/** What `new SpotLight` takes. */
export interface SpotLightOptions extends PointLightOptions {
  /** The way it points. It sets the node's rotation. Default: along the node's -Z. */
  direction?: Vec3Like;
  /** From its axis to where it starts to fade, in radians. Default 0. */
  innerAngle?: number;
  /** From its axis to its edge, up to π/2. Default π/4. */
  outerAngle?: number;
}

const checkRange = (range: number): number => (range === Infinity ? range : positive("A light's range", range));
const checkShadows = (shadows: boolean): boolean => oneOf("A lamp's shadows", shadows, [true, false]);
/** A file may round π/2 up. */
const checkAngle = (name: string, angle: number, least: number): number =>
  Math.abs(angle - Math.PI / 2) < 1e-6
    ? Math.PI / 2
    : inRange(`A spot light's ${name}, in radians,`, angle, least, Math.PI / 2);
const checkInner = (angle: number): number => checkAngle('innerAngle', angle, 0);
const checkOuter = (angle: number): number => checkAngle('outerAngle', angle, 0.001);
const sourceOf = (lamp: PunctualLight): PunctualLightData => lamp[SOURCE] as PunctualLightData;

/** A light at a place, which fades with the square of the distance. A scene may have 1,024, and its scale does not count. */
export abstract class PunctualLight extends Light {
  readonly #field: ClusteredLights;

  constructor(owner: Owner, { range = 10, shadows = false, ...options }: PointLightOptions) {
    stageOf(owner, new.target);
    const { field } = sceneOf(owner).use(LightGrid);
    const own = { range: checkRange(range), shadows: checkShadows(shadows), innerAngle: Math.PI, outerAngle: Math.PI };
    if (field.lamps.length === MAX_LAMPS) {
      throw new ProsceniumError(
        'limit',
        `A scene holds at most ${MAX_LAMPS} point and spot lights. Destroy one first.`,
      );
    }
    super(owner, options);
    this.#field = field;
    field.lamps.push(Object.assign(this[SOURCE], own));
    if (shadows) field.allowShadows();
  }

  get range(): number {
    return sourceOf(this).range;
  }

  set range(range: number) {
    sourceOf(this).range = checkRange(range);
  }

  get shadows(): boolean {
    return sourceOf(this).shadows;
  }

  set shadows(shadows: boolean) {
    void this[SLOT]; // which throws if the light has gone
    sourceOf(this).shadows = checkShadows(shadows);
    if (shadows) this.#field.allowShadows();
  }

  override [RELEASE](): void {
    const { lamps } = this.#field;
    lamps.splice(lamps.lastIndexOf(sourceOf(this)), 1);
    super[RELEASE]();
  }
}

/**
 * Light in every direction, like a bulb's. At an intensity of π, a matte white surface 1 m away is white.
 *
 * @example readonly glow = new PointLight(this, { color: 'orange', intensity: 20, range: 8, parent: this.mesh });
 */
export class PointLight extends PunctualLight {
  constructor(owner: Owner, options: PointLightOptions = {}) {
    super(owner, options);
  }
}

/**
 * Light in a cone along its -Z, like a torch's.
 *
 * @example new SpotLight(this, { position: [0, 4, 0], direction: [0, -1, 0], intensity: 50, shadows: true });
 */
export class SpotLight extends PunctualLight {
  constructor(owner: Owner, { innerAngle = 0, outerAngle = Math.PI / 4, ...options }: SpotLightOptions = {}) {
    const cone = { innerAngle: checkInner(innerAngle), outerAngle: checkOuter(outerAngle) };
    super(owner, options);
    Object.assign(sourceOf(this), cone);
  }

  /** One beyond `outerAngle` gives a hard edge. */
  get innerAngle(): number {
    return sourceOf(this).innerAngle;
  }

  set innerAngle(angle: number) {
    sourceOf(this).innerAngle = checkInner(angle);
  }

  get outerAngle(): number {
    return sourceOf(this).outerAngle;
  }

  set outerAngle(angle: number) {
    sourceOf(this).outerAngle = checkOuter(angle);
  }

  /** Turns the node so that it points this way, in its parent's space. */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(facing(direction));
  }
}
