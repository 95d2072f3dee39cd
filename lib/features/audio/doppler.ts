import * as vec3 from 'gl-matrix/vec3';
import type { Vec3 } from '../../core/math/vectors.js';
import type { Acoustics } from './acoustics.js';

/** Positions sampled more than this many seconds apart are not used to estimate a velocity. */
const MAX_SAMPLE_GAP = 0.5;

/** Computes the Doppler pitch shift between a source and a listener from their movement. */
export class Doppler {
  #last: { source: Vec3; listener: Vec3; time: number } | undefined;
  /** The last three shifts. Their median is used, so that a jump, such as a teleport or a camera cut, is inaudible. */
  readonly #shifts = [1, 1, 1];

  /** Returns the pitch factor. `direction` is a unit vector from listener to source, and `time` is scene time. */
  measure(source: Vec3, listener: Vec3, direction: Vec3, time: number, acoustics: Acoustics): number {
    const last = this.#last;
    const shifts = this.#shifts;
    if (time !== last?.time) this.#last = { source, listener, time };
    if (last && time - last.time > MAX_SAMPLE_GAP) shifts.fill(1);
    else if (last && time > last.time) {
      const { dopplerFactor, speedOfSound } = acoustics;
      const radialSpeed = (now: Vec3, then: Vec3): number =>
        (dopplerFactor * (vec3.dot(now, direction) - vec3.dot(then, direction))) / (time - last.time);
      const listenerTerm = speedOfSound + radialSpeed(listener, last.listener);
      const sourceTerm = speedOfSound + radialSpeed(source, last.source);
      shifts.shift();
      shifts.push(sourceTerm > 0 ? Math.min(Math.max(listenerTerm / sourceTerm, 0.25), 4) : 4);
    }
    return [...shifts].sort((a, b) => a - b)[1];
  }
}
