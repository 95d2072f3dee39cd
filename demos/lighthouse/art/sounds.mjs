import { noise, pluck, RATE, TURN } from '../../art/sounds.mjs';

const { exp, floor, min, sin } = Math;

/** Semitones from the D above middle C. */
export const hertz = (note) => 293.66 * 2 ** (note / 12);

const swelling = (time, rise, decay) => (time < 0 ? 0 : min(1, time / rise) * exp(-time * decay));

/** Noise with little above `pitch` hertz. It is a function of time alone, so it can repeat every `period` seconds. */
function rumble(time, pitch, period = 1000) {
  const at = time * pitch;
  const count = Math.round(period * pitch);
  const share = 0.5 - 0.5 * Math.cos(Math.PI * (at % 1));
  return noise(pitch + (floor(at) % count)) * (1 - share) + noise(pitch + ((floor(at) + 1) % count)) * share;
}

const chime = (notes, step, decay) => (time) =>
  notes.reduce((sum, note, i) => sum + 0.22 * pluck(hertz(note), time - i * step, decay), 0);

/** A tone that slides from one pitch, by so many hertz a second. */
const glide = (time, from, rate) => sin(TURN * time * (from + (rate * time) / 2));

/** Each as its seconds and its wave. */
export const EFFECTS = {
  step: [0.12, (t) => 0.5 * rumble(t, 900) * swelling(t, 0.004, 45)],
  gather: [0.9, chime([12, 19, 24], 0.06, 8)],
  drink: [
    0.9,
    (t) =>
      0.25 * glide(t % 0.15, 300, 1500) * swelling(t % 0.15, 0.01, 30) * (t < 0.45) + chime([7, 12], 0.1, 9)(t - 0.4),
  ],
  flare: [0.5, (t) => (0.45 * rumble(t, 700) + 0.2 * rumble(t, 3100)) * swelling(t, 0.06, 10)],
  kindle: [2.6, (t) => 0.5 * rumble(t, 260) * swelling(t, 0.25, 2.6) + chime([-12, 0, 7, 12, 16], 0.13, 2.6)(t)],
  hiss: [0.6, (t) => 0.3 * (glide(t, 500, 900) + glide(t, 512, 930)) * sin((Math.PI * t) / 0.6) ** 2 * t],
  strike: [0.3, (t) => 0.4 * glide(t, 900, -2000) * swelling(t, 0.003, 20)],
  dispel: [1, chime([26, 22, 19, 14], 0.05, 8)],
  hurt: [0.45, (t) => (0.5 * glide(t, 200, -300) + 0.3 * rumble(t, 1200)) * swelling(t, 0.004, 12)],
  splash: [0.8, (t) => (0.4 * rumble(t, 2500) + 0.4 * rumble(t, 500)) * swelling(t, 0.02, 7)],
  clunk: [0.4, (t) => 0.5 * pluck(90, t, 18) + 0.25 * pluck(240, t - 0.07, 25)],
  creak: [
    1.2,
    (t) =>
      0.22 * (((t * (70 + 25 * t + 2 * sin(9 * t))) % 1) - 0.5) * (1 + sin(TURN * 620 * t)) * sin((Math.PI * t) / 1.2),
  ],
  bell: [
    2.4,
    (t) => [1, 2, 2.4, 3, 4.2].reduce((sum, ratio) => sum + (0.25 / ratio) * pluck(440 * ratio, t, 1.6 + ratio), 0),
  ],
  fail: [2.2, chime([3, 0, -5, -12], 0.28, 3.5)],
  horn: [
    3,
    (t) =>
      [1, 1.5, 2, 3, 4].reduce((sum, ratio) => sum + (0.22 / ratio) * sin(TURN * hertz(-17) * ratio * t), 0) *
      min(1, 4 * t, 3 - t),
  ],
};

/** Each wave repeats after its seconds. */
export const LOOPS = {
  surf: [
    9,
    (t) =>
      [1, 2].reduce(
        (sum, k) =>
          sum +
          (0.16 * rumble(t, 420 * k * k, 9) * (1.15 + sin((TURN * t) / 4.5 - k)) * (1.2 + 0.3 * sin((TURN * t) / 9))) /
            k,
        0,
      ),
  ],
  fire: [
    3,
    (t) =>
      0.25 * rumble(t, 180, 3) +
      0.4 * (noise(floor(t * 30) % 90) > 0.55) * noise(Math.round((t % 3) * RATE)) * exp(-14 * ((t * 30) % 1)),
  ],
  hum: [
    2,
    (t) => 0.16 * (sin(TURN * 415 * t) + sin(TURN * 418 * t) + 0.5 * sin(TURN * 587 * t + 2 * sin(TURN * 5 * t))),
  ],
  winch: [1, (t) => 0.25 * pluck(310, t % 0.125, 60) + 0.25 * rumble(t, 120, 1)],
};
