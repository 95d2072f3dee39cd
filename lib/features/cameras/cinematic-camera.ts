import { callable, finite } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { CameraOptions } from '../../scene/camera.js';
import type { Owner } from '../../engine/owner.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { CameraRig, STEER } from './camera-rig.js';
import { checkFocus, placeOf } from './orbit-camera.js';
import type { CameraFocus } from './orbit-camera.js';
import { clamp } from './steering.js';

/** Where a `CinematicCamera` is at one time. */
export interface CameraKey {
  /** In seconds, rising. */
  readonly time: number;
  readonly position: Vec3Like;
  /** Default: that of the nearest key before it that has one. If none has, it looks the way that it goes. */
  readonly lookAt?: Vec3Like;
  /** In degrees. Default: that of the key before. */
  readonly fov?: number;
}

/** What `new CinematicCamera` takes. */
export interface CinematicCameraOptions extends CameraOptions {
  /** Two or more. */
  path: readonly CameraKey[];
  /** Something to keep looking at, in place of the keys' `lookAt`. */
  focus?: CameraFocus;
  /** Starts again at the end. If the last key is where the first is, it passes through there smoothly. */
  loop?: boolean;
  /** Called when a path that does not loop has ended. */
  onEnd?: () => void;
}

/** A key's seven numbers: its position, the point that it looks at, and its angle of view. */
const PARTS = [[0, 1, 2], [3, 4, 5], [6]];

function toRows(path: readonly CameraKey[], fov: number): number[][] {
  const isRising =
    path?.length >= 2 && path.every((key, i) => finite("A key's time", key?.time) > (path[i - 1]?.time ?? -Infinity));
  if (!isRising) throw badArgument("A camera's path", 'two or more keys, with rising times', path);
  let lookAt = path.find((key) => key.lookAt)?.lookAt ?? [0, 0, 0];
  return path.map((key) => {
    lookAt = key.lookAt ?? lookAt;
    fov = key.fov ?? fov;
    if (!(fov > 0 && fov < 180)) throw badArgument("A key's fov, in degrees,", 'between 0 and 180', fov);
    return [...toVec3("A key's position", key.position), ...toVec3("A key's lookAt", lookAt), fov];
  });
}

/**
 * Passes through each key at its time, on a cubic whose speed never jumps. It eases out of the first and into the last.
 *
 * @example new CinematicCamera(this, { path: [{ time: 0, position: [0, 9, 9], lookAt: [0, 0, 0] }, { time: 4, position: [6, 2, 0] }] })
 */
export class CinematicCamera extends CameraRig {
  /** True holds it where it is. It becomes true at the end of a path that does not loop. */
  paused = false;
  readonly #times: number[];
  readonly #rows: number[][];
  readonly #options: Pick<CinematicCameraOptions, 'focus' | 'loop' | 'onEnd'>;
  readonly #looksAhead: boolean;
  readonly #isClosed: boolean;
  #time = 0;

  constructor(owner: Owner, given: CinematicCameraOptions) {
    const { path, focus, loop = false, onEnd, ...options } = { ...given };
    const rows = toRows(path, options.fov ?? 60);
    const settings = { focus: focus && checkFocus(focus), loop, onEnd: onEnd && callable("A camera's onEnd", onEnd) };
    super(owner, { ...options, controls: false });
    this.#times = path.map((key) => key.time);
    this.#rows = rows;
    this.#options = settings;
    this.#looksAhead = !path.some((key) => key.lookAt);
    this.#isClosed = loop && [0, 1, 2].every((axis) => rows[0][axis] === rows[rows.length - 1][axis]);
    this.time = this.#times[0];
  }

  /** The time of its last key. */
  get duration(): number {
    return this.#times[this.#times.length - 1];
  }

  /** Setting it is a cut. */
  get time(): number {
    return this.#time;
  }

  set time(time: number) {
    this.#show(finite("A camera's time", time));
    this.teleport();
  }

  [STEER](dt: number): void {
    const time = this.#time + (this.paused ? 0 : dt);
    if (this.paused || time < this.duration - 1e-9) return this.#show(time);
    const again = time - this.duration + this.#times[0];
    if (this.#isClosed) return this.#show(again);
    if (this.#options.loop) return void (this.time = again);
    this.#show(this.duration);
    this.paused = true;
    this.#options.onEnd?.();
  }

  /** How fast a key's numbers are changing as it is passed: from the keys on each side (Catmull and Rom 1974). */
  #slope(key: number): number[] {
    const times = this.#times;
    const rows = this.#rows;
    const last = this.#times.length - 1;
    const isEnd = key === 0 || key === last;
    if (isEnd && !this.#isClosed) return rows[key].map(() => 0);
    const [before, after] = isEnd ? [last - 1, 1] : [key - 1, key + 1];
    const span = times[after] - times[before] + (isEnd ? times[last] - times[0] : 0);
    // Between two keys with one position, one point to look at or one angle, that holds still.
    const holds = (part: number[]): boolean =>
      [before, after].some((other) => part.every((i) => rows[other][i] === rows[key][i]));
    return PARTS.flatMap((part) => part.map((i) => (holds(part) ? 0 : (rows[after][i] - rows[before][i]) / span)));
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
    const leaving = this.#slope(key);
    const arriving = this.#slope(key + 1);
    return from.map(
      (value, i) =>
        value + t * t * (3 - 2 * t) * (to[i] - value) + span * t * (1 - t) * ((1 - t) * leaving[i] - t * arriving[i]),
    );
  }

  #show(time: number): void {
    this.#time = clamp(time, this.#times[0], this.duration);
    const now = this.#sample(this.#time);
    const { focus } = this.#options;
    let aim = focus ? placeOf(focus) : now.slice(3, 6);
    if (!focus && this.#looksAhead) {
      const [behind, ahead] = [-0.05, 0.05].map((by) => this.#sample(this.#time + by));
      aim = [0, 1, 2].map((axis) => now[axis] + 100 * (ahead[axis] - behind[axis]));
    }
    this.setPosition(now[0], now[1], now[2]);
    if (aim) this.lookAt(aim);
    if (this.fov !== now[6]) this.fov = clamp(now[6], 0.01, 179);
  }
}
