import { dot } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { Acoustics } from './acoustics.js';

/** Past this many seconds between two looks, what happened between them is not a speed. */
const STALE = 0.5;

/** The shift in pitch between a source and a listener, from how each has moved. */
export class Doppler {
  #last: { source: Vec3; listener: Vec3; time: number } | undefined;
  /** The latest three. Their median is used, so that a jump, such as a teleport or a cut, is never heard. */
  readonly #shifts = [1, 1, 1];

  /** `direction` is a unit vector from the listener to the source, and `time` is the scene's. */
  measure(source: Vec3, listener: Vec3, direction: Vec3, time: number, acoustics: Acoustics): number {
    const last = this.#last;
    const shifts = this.#shifts;
    if (time !== last?.time) this.#last = { source, listener, time };
    if (last && time - last.time > STALE) shifts.fill(1);
    else if (last && time > last.time) {
      const { dopplerFactor, speedOfSound } = acoustics;
      const outwards = (now: Vec3, then: Vec3): number =>
        (dopplerFactor * (dot(now, direction) - dot(then, direction))) / (time - last.time);
      const heard = speedOfSound + outwards(listener, last.listener);
      const sent = speedOfSound + outwards(source, last.source);
      shifts.shift();
      shifts.push(sent > 0 ? Math.min(Math.max(heard / sent, 0.25), 4) : 4);
    }
    return [...shifts].sort((a, b) => a - b)[1];
  }
}
