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

/** Options of {@link OrbitCamera}. */
export interface OrbitCameraOptions extends CameraRigOptions {
  /** The target to look at. Default: the origin. */
  focus?: CameraFocus;
  /** A world-space offset added to the focus. */
  offset?: Vec3Like;
  /** Default 10. The wheel changes it, within `minDistance` and `maxDistance`. */
  distance?: number;
  minDistance?: number;
  maxDistance?: number;
  /** In radians. With both at 0, the camera looks along -Z; a negative pitch looks down. Default 0 and -0.4. */
  yaw?: number;
  pitch?: number;
  minPitch?: number;
  maxPitch?: number;
  /** Radians per pixel of pointer movement. Default 0.005. */
  sensitivity?: number;
  /** The half-life, in seconds, of the camera's lag behind a moving focus. 0, the default, follows it exactly. */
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
  throw badArgument(`A camera's min${what} and max${what}`, 'numbers, with the first no more than the second', [
    min,
    max,
  ]);
}

/**
 * A camera that orbits a focus. A drag or the `look` action rotates it, and the wheel or a pinch zooms.
 *
 * @example readonly camera = new OrbitCamera(this, { focus: [0, 1, 0], distance: 8 });
 */
export class OrbitCamera extends CameraRig {
  static override readonly [OPTION_NAMES]: readonly string[] = ORBIT_CAMERA_OPTIONS;

  /** These fields may be set at any time. `distance` and `pitch` are clamped to their limits. */
  distance: number;
  yaw: number;
  pitch: number;
  sensitivity: number;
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
   * Converts `[right, up]`, from a stick or the `move` action, to the world `[x, z]` that points that way on screen.
   *
   * @example const [x, z] = this.camera.groundVector(this.actions.vector('move'));
   */
  groundVector(stick: readonly [right: number, up: number]): [x: number, z: number] {
    const right = finite("A vector's right", stick?.[0]);
    const up = finite("A vector's up", stick[1]);
    const sine = sin(this.yaw);
    const cosine = cos(this.yaw);
    return [right * cosine - up * sine, -right * sine - up * cosine];
  }

  /** Cuts to the focus immediately, with no lag and no interpolation. */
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

/** Options of {@link ThirdPersonCamera}. */
export interface ThirdPersonCameraOptions extends OrbitCameraOptions {
  focus: CameraFocus;
  /** The distance kept from walls. Default 0.2. */
  clearance?: number;
  /** The collision groups that block the camera. Default: all. Dynamic bodies and characters never block it. */
  mask?: number;
}

const THIRD_PERSON_CAMERA_OPTIONS = [...ORBIT_CAMERA_OPTIONS, 'clearance', 'mask'] as const;

/** The half-life, in seconds, of the camera's return after a wall has pushed it in. */
const RECOVERY_HALF_LIFE = 0.15;

/**
 * An orbit camera with collision, which keeps walls from hiding its focus. By default it is 5 m from a point 1.5 m
 * above the focus, with a lag of 0.05 s.
 *
 * @example readonly camera = new ThirdPersonCamera(this, { focus: this.character });
 */
export class ThirdPersonCamera extends OrbitCamera {
  static override readonly [OPTION_NAMES]: readonly string[] = THIRD_PERSON_CAMERA_OPTIONS;

  readonly #clearance: number;
  readonly #mask: number;
  #allowedDistance = Infinity;

  constructor(owner: Owner, given: ThirdPersonCameraOptions) {
    checkConstructorOptions(new.target, given, THIRD_PERSON_CAMERA_OPTIONS, owner);
    const { clearance = 0.2, mask = -1, ...options } = { ...given };
    positive("A camera's clearance", clearance);
    super(owner, {
      distance: 5,
      offset: [0, 1.5, 0],
      pitch: -0.3,
      lag: 0.05,
      ...options,
      focus: checkFocus(options.focus),
    });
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
