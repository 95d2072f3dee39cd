import { callable, finite } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { CAMERA_OPTIONS } from '../../scene/camera.js';
import type { CameraOptions } from '../../scene/camera.js';
import type { Owner } from '../../engine/owner.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../../core/options.js';
import { CameraRig, UPDATE_RIG } from './camera-rig.js';
import { checkFocus, focusPositionOf } from './orbit-camera.js';
import type { CameraFocus } from './orbit-camera.js';
import { clamp } from './steering.js';

/** A keyframe of a {@link CinematicCamera}. */
export interface CameraKey {
  /** The time at which the camera reaches this key, in seconds. Each key's time must exceed the previous time. */
  readonly time: number;
  /** The camera's position at this key. */
  readonly position: Vec3Like;
  /**
   * The point that the camera looks at. If omitted, it is that of the previous key, or of the first key that has a
   * `lookAt`. If no key has a `lookAt`, the camera looks along its path.
   */
  readonly lookAt?: Vec3Like;
  /** The vertical field of view in degrees, between 0 and 180. If omitted, it is that of the previous key. */
  readonly fov?: number;
}

const KEY_FIELDS = ['time', 'position', 'lookAt', 'fov'] as const;

/** The keyframes and the playback settings of a {@link CinematicCamera}. */
export interface CinematicCameraOptions extends CameraOptions {
  /** The keyframes that the camera passes through. There must be at least two. */
  path: readonly CameraKey[];
  /** A point or an object to keep looking at. If omitted, the camera uses the `lookAt` of the keys. */
  focus?: CameraFocus;
  /**
   * Whether the path restarts at its end. If the first and last keys have the same position, the loop is smooth.
   * Otherwise the camera cuts to the start.
   *
   * @defaultValue `false`
   */
  loop?: boolean;
  /** Called when a path that does not loop has ended. */
  onEnd?: () => void;
}

const CINEMATIC_CAMERA_OPTIONS = [...CAMERA_OPTIONS, 'path', 'focus', 'loop', 'onEnd'] as const;

/** The indices of the channels in a key's seven numbers: position, look-at point and field of view. */
const CHANNELS = [[0, 1, 2], [3, 4, 5], [6]];

function toRows(path: readonly CameraKey[], fov: number): number[][] {
  const isIncreasing =
    path?.length >= 2 && path.every((key, i) => finite("A key's time", key?.time) > (path[i - 1]?.time ?? -Infinity));
  if (!isIncreasing) throw badArgument("A camera's path", 'two or more keys, with increasing times', path);
  let lookAt = path.find((key) => key.lookAt)?.lookAt ?? [0, 0, 0];
  return path.map((key) => {
    checkSpelling('A camera key', key, KEY_FIELDS);
    lookAt = key.lookAt ?? lookAt;
    fov = key.fov ?? fov;
    if (!(fov > 0 && fov < 180)) throw badArgument("A key's fov, in degrees,", 'between 0 and 180', fov);
    return [...toVec3("A key's position", key.position), ...toVec3("A key's lookAt", lookAt), fov];
  });
}

/**
 * A cutscene camera that follows a smooth cubic spline through keyframes. It eases out of the first key and into the
 * last key, and takes no player input.
 *
 * @example
 * ```ts
 * new CinematicCamera(this, {
 *   path: [
 *     { time: 0, position: [0, 9, 9], lookAt: [0, 0, 0] },
 *     { time: 4, position: [6, 2, 0] },
 *   ],
 * }).activate();
 * ```
 */
export class CinematicCamera extends CameraRig {
  static override readonly [OPTION_NAMES]: readonly string[] = CINEMATIC_CAMERA_OPTIONS;

  /** Whether the camera holds its place on the path. It becomes `true` at the end of a path that does not loop. */
  paused = false;
  readonly #times: number[];
  readonly #rows: number[][];
  readonly #options: Pick<CinematicCameraOptions, 'focus' | 'loop' | 'onEnd'>;
  readonly #looksAhead: boolean;
  readonly #isClosed: boolean;
  #time = 0;

  /**
   * Creates a camera at the first key, and starts playing the path.
   *
   * @param owner - The scene, or an object in a scene, that owns the camera. The camera is destroyed with its owner.
   * @param options - The path, and the options of a `Camera`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the path does not have two or more
   *   keys with increasing times. The code is `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, options: CinematicCameraOptions) {
    checkConstructorOptions(new.target, options, CINEMATIC_CAMERA_OPTIONS, owner);
    const { path, focus, loop = false, onEnd, ...rest } = { ...options };
    const rows = toRows(path, rest.fov ?? 60);
    const settings = { focus: focus && checkFocus(focus), loop, onEnd: onEnd && callable("A camera's onEnd", onEnd) };
    super(owner, { ...rest, controls: false });
    this.#times = path.map((key) => key.time);
    this.#rows = rows;
    this.#options = settings;
    this.#looksAhead = !path.some((key) => key.lookAt);
    this.#isClosed = loop && [0, 1, 2].every((axis) => rows[0][axis] === rows[rows.length - 1][axis]);
    this.time = this.#times[0];
  }

  /** The time of the last key, in seconds. */
  get duration(): number {
    return this.#times[this.#times.length - 1];
  }

  /** The current time on the path, in seconds. Setting it cuts to that time, with no interpolation. */
  get time(): number {
    return this.#time;
  }

  set time(time: number) {
    this.#applyTime(finite("A camera's time", time));
    this.teleport();
  }

  [UPDATE_RIG](dt: number): void {
    const time = this.#time + (this.paused ? 0 : dt);
    if (this.paused || time < this.duration - 1e-9) return this.#applyTime(time);
    const wrappedTime = time - this.duration + this.#times[0];
    if (this.#isClosed) return this.#applyTime(wrappedTime);
    if (this.#options.loop) {
      this.time = wrappedTime;
      return;
    }
    this.#applyTime(this.duration);
    this.paused = true;
    this.#options.onEnd?.();
  }

  /** Returns the tangent of each of a key's numbers, from the neighboring keys (Catmull and Rom 1974). */
  #tangent(key: number): number[] {
    const times = this.#times;
    const rows = this.#rows;
    const last = this.#times.length - 1;
    const isEnd = key === 0 || key === last;
    if (isEnd && !this.#isClosed) return rows[key].map(() => 0);
    const before = isEnd ? last - 1 : key - 1;
    const after = isEnd ? 1 : key + 1;
    const span = times[after] - times[before] + (isEnd ? times[last] - times[0] : 0);
    // A channel that is equal in two adjacent keys stays constant between them.
    const isConstant = (channel: number[]): boolean =>
      [before, after].some((other) => channel.every((i) => rows[other][i] === rows[key][i]));
    return CHANNELS.flatMap((channel) =>
      channel.map((i) => (isConstant(channel) ? 0 : (rows[after][i] - rows[before][i]) / span)),
    );
  }

  #sample(time: number): number[] {
    const times = this.#times;
    const key = clamp(
      times.findLastIndex((each) => each <= time),
      0,
      times.length - 2,
    );
    const span = times[key + 1] - times[key];
    const t = clamp((time - times[key]) / span, 0, 1);
    const from = this.#rows[key];
    const to = this.#rows[key + 1];
    const startTangent = this.#tangent(key);
    const endTangent = this.#tangent(key + 1);
    return from.map(
      (value, i) =>
        value +
        t * t * (3 - 2 * t) * (to[i] - value) +
        span * t * (1 - t) * ((1 - t) * startTangent[i] - t * endTangent[i]),
    );
  }

  #applyTime(time: number): void {
    this.#time = clamp(time, this.#times[0], this.duration);
    const now = this.#sample(this.#time);
    const { focus } = this.#options;
    let aim = focus ? focusPositionOf(focus) : now.slice(3, 6);
    if (!focus && this.#looksAhead) {
      const behind = this.#sample(this.#time - 0.05);
      const ahead = this.#sample(this.#time + 0.05);
      aim = [0, 1, 2].map((axis) => now[axis] + 100 * (ahead[axis] - behind[axis]));
    }
    this.setPosition(now[0], now[1], now[2]);
    if (aim) this.lookAt(aim);
    if (this.fov !== now[6]) this.fov = clamp(now[6], 0.01, 179);
  }
}
