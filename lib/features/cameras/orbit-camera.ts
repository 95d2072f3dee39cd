import * as vec3 from 'gl-matrix/vec3';
import { finite, inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkPoseSource } from '../../scene/follow-system.js';
import type { PoseSource } from '../../scene/follow-system.js';
import { CameraCollisionHook } from '../../scene/camera-collision-hook.js';
import { SceneNode } from '../../scene/scene-node.js';
import { playerActions } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import { checkBits } from '../physics/limits.js';
import type { Owner } from '../../engine/owner.js';
import type { Input } from '../../engine/input/input.js';
import { cos, pow, sin } from '../../core/math/portable.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { CAMERA_RIG_OPTIONS, CameraRig, UPDATE_RIG } from './camera-rig.js';
import type { CameraRigOptions } from './camera-rig.js';
import { clamp, smoothingFactor, MAX_PITCH, pinchDistanceOf, lookDeltaOf } from './steering.js';

/** A camera's target: a point in the world, or a node, body or character to follow. */
export type CameraFocus = Vec3Like | PoseSource;

/** The target, angles, zoom range and smoothing of an {@link OrbitCamera}. */
export interface OrbitCameraOptions extends CameraRigOptions {
  /** The point, node, body or character that the camera orbits. @defaultValue `[0, 0, 0]` */
  focus?: CameraFocus;
  /** An offset in world space that is added to the focus, in meters. @defaultValue `[0, 0, 0]` */
  offset?: Vec3Like;
  /** The initial distance from the focus, in meters. Greater than 0. @defaultValue 10 */
  distance?: number;
  /** The closest that the camera can zoom, in meters. If omitted, it is `distance` divided by 20. */
  minDistance?: number;
  /** The farthest that the camera can zoom, in meters. If omitted, it is `distance` multiplied by 20. */
  maxDistance?: number;
  /** The initial angle counterclockwise about +Y, in radians. At 0, the camera looks along -Z. @defaultValue 0 */
  yaw?: number;
  /** The initial angle of the view above the horizon, in radians. A negative pitch looks down. @defaultValue -0.4 */
  pitch?: number;
  /** The lowest pitch, in radians. If omitted, it is 0.01 short of straight down. */
  minPitch?: number;
  /** The highest pitch, in radians. If omitted, it is 0.01 short of straight up. */
  maxPitch?: number;
  /** The rotation speed, in radians per pixel of pointer movement. @defaultValue 0.005 */
  sensitivity?: number;
  /**
   * The time in which the camera closes half of its lag behind a moving focus, in seconds. At 0, it follows the focus
   * exactly.
   *
   * @defaultValue 0
   */
  lag?: number;
}

const ORBIT_CAMERA_OPTIONS = [
  ...CAMERA_RIG_OPTIONS,
  'focus',
  'offset',
  'distance',
  'minDistance',
  'maxDistance',
  'yaw',
  'pitch',
  'minPitch',
  'maxPitch',
  'sensitivity',
  'lag',
] as const;

/** @internal */
export const LIMIT_DISTANCE = /* @__PURE__ */ Symbol('limit distance');

/** @internal */
export function checkFocus(focus: CameraFocus): CameraFocus {
  return typeof (focus as Vec3Like)?.length === 'number'
    ? toVec3('A focus', focus as Vec3Like)
    : checkPoseSource(focus as PoseSource);
}

/** @internal Returns the world position of a focus, or undefined if it has been destroyed. */
export function focusPositionOf(focus: CameraFocus): Vec3 | undefined {
  if ((focus as Partial<Owner>)[LIFETIME]?.alive === false) return undefined;
  if (focus instanceof SceneNode) return toVec3('A focus', focus.getWorldPosition());
  return toVec3('A focus', 'getPosition' in focus ? focus.getPosition() : focus);
}

function checkRange(what: string, min: number, max: number): [number, number] {
  if (min <= max) return [min, max];
  throw badArgument(`A camera's min${what} and max${what}`, 'numbers, with the minimum no greater than the maximum', [
    min,
    max,
  ]);
}

/**
 * A camera with orbit controls. A drag, a locked pointer or the `look` action rotates it around a focus, and the wheel
 * or a pinch zooms. It computes its own position and rotation in every tick.
 *
 * @example
 * ```ts
 * readonly camera = new OrbitCamera(this, { focus: [0, 1, 0], distance: 8 });
 * ```
 */
export class OrbitCamera extends CameraRig {
  static override readonly [OPTION_NAMES]: readonly string[] = ORBIT_CAMERA_OPTIONS;

  /** The distance from the focus, in meters. Each tick clamps it between `minDistance` and `maxDistance`. */
  distance: number;
  /** The angle counterclockwise about +Y, in radians. At 0, the camera looks along -Z. */
  yaw: number;
  /** The angle of the view above the horizon, in radians. Each tick clamps it between `minPitch` and `maxPitch`. */
  pitch: number;
  /** The rotation speed, in radians per pixel of pointer movement. */
  sensitivity: number;
  /** The time in which the camera closes half of its lag behind a moving focus, in seconds. */
  lag: number;
  readonly #offset: Vec3;
  readonly #distanceRange: [number, number];
  readonly #pitchRange: [number, number];
  readonly #actions = new Actions(this, { look: playerActions.look });
  /** The distance between two pinching fingers in the last tick. */
  #pinchDistance: number | undefined;
  #focus: CameraFocus;
  /** The point that the camera looks at, which lags behind the focus. */
  #center: Vec3;
  #teleports: number | undefined;

  /**
   * Creates an orbit camera that looks at its focus.
   *
   * @param owner - The scene, or an object in a scene, that owns the camera. The camera is destroyed with its owner.
   * @param options - The focus, angles and zoom range, and the options of a `Camera`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: OrbitCameraOptions = {}) {
    checkConstructorOptions(new.target, options, ORBIT_CAMERA_OPTIONS, owner);
    const {
      focus = [0, 0, 0],
      offset = [0, 0, 0],
      distance = 10,
      yaw = 0,
      pitch = -0.4,
      sensitivity = 0.005,
      lag = 0,
    } = options;
    const {
      minDistance = distance / 20,
      maxDistance = distance * 20,
      minPitch = -MAX_PITCH,
      maxPitch = MAX_PITCH,
    } = options;
    positive("A camera's distance", distance);
    finite("A camera's yaw", yaw);
    finite("A camera's pitch", pitch);
    const distanceRange = checkRange('Distance', minDistance, maxDistance);
    const pitchRange = checkRange('Pitch', minPitch, maxPitch);
    const shift = toVec3("A camera's offset", offset);
    finite("A camera's sensitivity", sensitivity);
    inRange("A camera's lag", lag, 0);
    const checked = checkFocus(focus);
    super(owner, options);
    this.distance = distance;
    this.yaw = yaw;
    this.pitch = pitch;
    this.#distanceRange = distanceRange;
    this.#pitchRange = pitchRange;
    this.sensitivity = sensitivity;
    this.lag = lag;
    this.#offset = shift;
    this.#focus = checked;
    this.#center = focusPositionOf(checked) ?? [0, 0, 0];
    this.#teleports = (checked as PoseSource).teleports;
    this.#updatePose((_center, _back, wanted) => wanted);
  }

  /** The target to look at. If it is destroyed, the camera keeps looking at its last position. */
  get focus(): CameraFocus {
    return this.#focus;
  }

  set focus(focus: CameraFocus) {
    this.#focus = checkFocus(focus);
  }

  /**
   * Converts movement input to a direction on the ground that is relative to the camera, for
   * `CharacterController.walk`.
   *
   * @param stick - The input as `[right, up]`, such as the value of the `move` action.
   * @returns The world direction as `[x, z]`, with the same length as the input.
   * @throws {@link ProsceniumError} `bad-argument` if the input is not two finite numbers.
   * @example
   * ```ts
   * const [x, z] = this.camera.groundVector(this.actions.vector('move'));
   * ```
   */
  groundVector(stick: readonly [right: number, up: number]): [x: number, z: number] {
    const right = finite("The first value of groundVector's stick", stick?.[0]);
    const up = finite("The second value of groundVector's stick", stick[1]);
    const sine = sin(this.yaw);
    const cosine = cos(this.yaw);
    return [right * cosine - up * sine, -right * sine - up * cosine];
  }

  /**
   * Cuts to the focus immediately, with no lag and no interpolation.
   *
   * @returns This camera, for chaining.
   */
  snap(): this {
    this.#center = focusPositionOf(this.#focus) ?? this.#center;
    this.#updatePose((...ray) => this[LIMIT_DISTANCE](...ray, Infinity));
    return this.teleport();
  }

  [UPDATE_RIG](dt: number, input: Input | undefined): void {
    if (input) {
      const [right, down] = lookDeltaOf(input, this.#actions.vector('look'), this.sensitivity, dt);
      const pinchDistance = pinchDistanceOf(input);
      this.yaw -= right;
      this.pitch -= down;
      if (pinchDistance && this.#pinchDistance) this.distance *= this.#pinchDistance / pinchDistance;
      this.#pinchDistance = pinchDistance;
      this.distance *= pow(2, clamp(input.pointer.wheel / 600, -8, 8));
    }
    const goal = focusPositionOf(this.#focus) ?? this.#center;
    const blend = smoothingFactor(this.lag, dt);
    this.#center = blend === 1 ? goal : vec3.lerp([0, 0, 0], this.#center, goal, blend);
    this.#updatePose((...ray) => this[LIMIT_DISTANCE](...ray, dt));
    // With no lag, the camera must teleport when its focus does, or the focus would leave the view between two ticks.
    const { teleports } = this.#focus as PoseSource;
    if (teleports !== this.#teleports && blend === 1) this.teleport();
    this.#teleports = teleports;
  }

  /** @internal Returns how far from the center the camera may be. */
  [LIMIT_DISTANCE](_center: Vec3, _back: Vec3, wanted: number, _dt: number): number {
    return wanted;
  }

  #updatePose(limitDistance: (center: Vec3, back: Vec3, wanted: number) => number): void {
    this.pitch = clamp(this.pitch, ...this.#pitchRange);
    const { pitch } = this;
    const center = vec3.add([0, 0, 0], this.#center, this.#offset);
    const back: Vec3 = [sin(this.yaw) * cos(pitch), -sin(pitch), cos(this.yaw) * cos(pitch)];
    this.distance = clamp(this.distance, ...this.#distanceRange);
    const distance = limitDistance(center, back, this.distance);
    this.setPosition(vec3.scaleAndAdd([0, 0, 0], center, back, distance)).setEuler(pitch, this.yaw, 0);
  }
}

/**
 * The target and the collision settings of a {@link ThirdPersonCamera}. Four defaults differ from those of an orbit
 * camera: `distance` is 5, `offset` is `[0, 1.5, 0]`, `pitch` is -0.3 and `lag` is 0.05.
 */
export interface ThirdPersonCameraOptions extends OrbitCameraOptions {
  /** The character, body, node or point that the camera follows. */
  focus: CameraFocus;
  /** The distance that the camera keeps from walls, in meters. Greater than 0. @defaultValue 0.2 */
  clearance?: number;
  /**
   * The collision groups that block the camera, as a 32-bit mask. Dynamic bodies, triggers and characters never block
   * it. If omitted, all groups block it.
   */
  mask?: number;
}

const THIRD_PERSON_CAMERA_OPTIONS = [...ORBIT_CAMERA_OPTIONS, 'clearance', 'mask'] as const;

/** The half-life, in seconds, of the camera's return after a wall has pushed it in. */
const RECOVERY_HALF_LIFE = 0.15;

/**
 * A follow camera: an orbit camera with collision, also called a spring arm. When a static or kinematic body is between
 * the camera and its focus, the camera moves in at once, and it eases back out afterward.
 *
 * @example
 * ```ts
 * readonly camera = new ThirdPersonCamera(this, { focus: this.character });
 * ```
 */
export class ThirdPersonCamera extends OrbitCamera {
  static override readonly [OPTION_NAMES]: readonly string[] = THIRD_PERSON_CAMERA_OPTIONS;

  readonly #clearance: number;
  readonly #mask: number;
  #allowedDistance = Infinity;

  /**
   * Creates a follow camera that looks at its focus.
   *
   * @param owner - The scene, or an object in a scene, that owns the camera. The camera is destroyed with its owner.
   * @param options - The focus and the collision settings, and the options of an `OrbitCamera`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options: ThirdPersonCameraOptions) {
    checkConstructorOptions(new.target, options, THIRD_PERSON_CAMERA_OPTIONS, owner);
    const { clearance = 0.2, mask = -1, ...rest } = { ...options };
    const { distance = 5, offset = [0, 1.5, 0], pitch = -0.3, lag = 0.05 } = rest;
    positive("A camera's clearance", clearance);
    checkBits("A camera's mask", mask);
    super(owner, { ...rest, distance, offset, pitch, lag, focus: checkFocus(rest.focus) });
    this.#clearance = clearance;
    this.#mask = mask;
    this.snap();
  }

  /** @internal The camera moves in instantly, so that it is never inside a wall, and eases back out. */
  override [LIMIT_DISTANCE](center: Vec3, back: Vec3, wanted: number, dt: number): number {
    const freeDistance =
      this.scene.use(CameraCollisionHook).cast?.(center, back, wanted, this.#clearance, this.#mask, this.focus) ??
      wanted;
    const movesIn = freeDistance <= this.#allowedDistance || dt === Infinity;
    this.#allowedDistance = movesIn
      ? freeDistance
      : this.#allowedDistance + (freeDistance - this.#allowedDistance) * smoothingFactor(RECOVERY_HALF_LIFE, dt);
    return this.#allowedDistance;
  }
}
