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
import { CameraRig, STEER } from './camera-rig.js';
import type { CameraRigOptions } from './camera-rig.js';
import { clamp, easing, MAX_PITCH, spreadOf, turnOf } from './steering.js';

/** A point in the world, or a node, a body or a character, wherever it goes. */
export type CameraFocus = Vec3Like | PoseSource;

/** What `new OrbitCamera` takes. */
export interface OrbitCameraOptions extends CameraRigOptions {
  /** What it looks at. Default: the origin. */
  focus?: CameraFocus;
  /** Added to the focus, in the world. */
  offset?: Vec3Like;
  /** Default 10. The wheel changes it, within `minDistance` and `maxDistance`. */
  distance?: number;
  minDistance?: number;
  maxDistance?: number;
  /** In radians. At 0 and 0 it looks along -Z; a negative pitch looks down. Default 0 and -0.4. */
  yaw?: number;
  pitch?: number;
  minPitch?: number;
  maxPitch?: number;
  /** Radians for each pixel that the pointer moves. Default 0.005. */
  sensitivity?: number;
  /** The seconds in which it closes half of the way to a focus that has moved. 0, the default, locks it on. */
  lag?: number;
}

/** @internal */
export const CLEAR = /* @__PURE__ */ Symbol('clear');

/** @internal */
export function checkFocus(focus: CameraFocus): CameraFocus {
  return typeof (focus as Vec3Like)?.length === 'number'
    ? toVec3('A focus', focus as Vec3Like)
    : checkPoseSource(focus as PoseSource);
}

/** @internal Where a focus is, unless it has gone. */
export function placeOf(focus: CameraFocus): Vec3 | undefined {
  if ((focus as Partial<Owner>)[LIFETIME]?.alive === false) return undefined;
  return toVec3(
    'A focus',
    focus instanceof SceneNode ? focus.getWorldPosition() : 'getPosition' in focus ? focus.getPosition() : focus,
  );
}

function checkRange(what: string, min: number, max: number): [number, number] {
  if (min <= max) return [min, max];
  throw badArgument(`A camera's min${what} and max${what}`, 'numbers, with the first no more than the second', [
    min,
    max,
  ]);
}

/**
 * Circles a focus: a drag or the `look` action turns it, and the wheel or a pinch brings it nearer.
 *
 * @example readonly camera = new OrbitCamera(this, { focus: [0, 1, 0], distance: 8 });
 */
export class OrbitCamera extends CameraRig {
  /** These may be set at any time. The first three are kept within their limits. */
  distance: number;
  yaw: number;
  pitch: number;
  sensitivity: number;
  lag: number;
  readonly #offset: Vec3;
  readonly #distances: [number, number];
  readonly #pitches: [number, number];
  readonly #actions = new Actions(this, { look: playerActions.look });
  /** Of two fingers, in the last tick. */
  #spread: number | undefined;
  #focus: CameraFocus;
  /** Where it is looking, which lags behind the focus. */
  #centre: Vec3;
  #teleports: number | undefined;

  constructor(owner: Owner, options: OrbitCameraOptions = {}) {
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
    const numbers = [
      positive("A camera's distance", distance),
      finite("A camera's yaw", yaw),
      finite("A camera's pitch", pitch),
    ];
    const ranges = [checkRange('Distance', minDistance, maxDistance), checkRange('Pitch', minPitch, maxPitch)];
    const shift = toVec3("A camera's offset", offset);
    finite("A camera's sensitivity", sensitivity);
    inRange("A camera's lag", lag, 0);
    const checked = checkFocus(focus);
    super(owner, options);
    [this.distance, this.yaw, this.pitch] = numbers;
    [this.#distances, this.#pitches] = ranges;
    this.sensitivity = sensitivity;
    this.lag = lag;
    this.#offset = shift;
    this.#focus = checked;
    this.#centre = placeOf(checked) ?? [0, 0, 0];
    this.#teleports = (checked as PoseSource).teleports;
    this.#pose((_centre, _back, wanted) => wanted);
  }

  /** If it goes, the camera stays looking where it was. */
  get focus(): CameraFocus {
    return this.#focus;
  }

  set focus(focus: CameraFocus) {
    this.#focus = checkFocus(focus);
  }

  /**
   * Turns `[right, up]`, as a stick or the `move` action gives it, into the `[x, z]` that goes that way on the screen.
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

  /** Cuts to its focus at once, with no lag and no interpolation. */
  snap(): this {
    this.#centre = placeOf(this.#focus) ?? this.#centre;
    this.#pose((...ray) => this[CLEAR](...ray, Infinity));
    return this.teleport();
  }

  [STEER](dt: number, input: Input | undefined): void {
    if (input) {
      const [right, down] = turnOf(input, this.#actions.vector('look'), this.sensitivity, dt);
      const spread = spreadOf(input);
      this.yaw -= right;
      this.pitch -= down;
      if (spread && this.#spread) this.distance *= this.#spread / spread;
      this.#spread = spread;
      this.distance *= pow(2, clamp(input.pointer.wheel / 600, -8, 8));
    }
    const [goal = this.#centre, share] = [placeOf(this.#focus), easing(this.lag, dt)];
    this.#centre =
      share === 1 ? goal : (this.#centre.map((value, axis) => value + (goal[axis] - value) * share) as Vec3);
    this.#pose((...ray) => this[CLEAR](...ray, dt));
    // Locked on to something that jumps, it must jump too, or the thing would leave the picture between two ticks.
    const { teleports } = this.#focus as PoseSource;
    if (teleports !== this.#teleports && share === 1) this.teleport();
    this.#teleports = teleports;
  }

  /** @internal How far back it may be. */
  [CLEAR](_centre: Vec3, _back: Vec3, wanted: number, _dt: number): number {
    return wanted;
  }

  #pose(clear: (centre: Vec3, back: Vec3, wanted: number) => number): void {
    const pitch = (this.pitch = clamp(this.pitch, ...this.#pitches));
    const centre = this.#centre.map((value, axis) => value + this.#offset[axis]) as Vec3;
    const back: Vec3 = [sin(this.yaw) * cos(pitch), -sin(pitch), cos(this.yaw) * cos(pitch)];
    const distance = clear(centre, back, (this.distance = clamp(this.distance, ...this.#distances)));
    this.setPosition(centre.map((value, axis) => value + back[axis] * distance)).setEuler(pitch, this.yaw, 0);
  }
}

/** What `new ThirdPersonCamera` takes. */
export interface ThirdPersonCameraOptions extends OrbitCameraOptions {
  focus: CameraFocus;
  /** How far it keeps from walls. Default 0.2. */
  clearance?: number;
  /** The groups of the bodies that it stays in front of. Default: all. Dynamic bodies and characters never count. */
  mask?: number;
}

/** The seconds in which a camera that a wall has pushed in goes half of the way back. */
const RECOVERY = 0.15;

/**
 * An orbit camera that keeps walls from coming between it and its focus. By default it is 5 m back, from a point 1.5 m
 * above the focus, with a lag of 0.05 s.
 *
 * @example readonly camera = new ThirdPersonCamera(this, { focus: this.character });
 */
export class ThirdPersonCamera extends OrbitCamera {
  readonly #clearance: number;
  readonly #mask: number;
  #room = Infinity;

  constructor(owner: Owner, given: ThirdPersonCameraOptions) {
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

  /** @internal It comes in at once, so that it is never in a wall, and goes out gently. */
  override [CLEAR](centre: Vec3, back: Vec3, wanted: number, dt: number): number {
    const free =
      this.scene.use(CameraCollisionHook).cast?.(centre, back, wanted, this.#clearance, this.#mask, this.focus) ??
      wanted;
    const isIn = free <= this.#room || dt === Infinity;
    return (this.#room = isIn ? free : this.#room + (free - this.#room) * easing(RECOVERY, dt));
  }
}
