// One tune, in D: slow and minor at dusk, driven while the flame is guarded, and major once the light is lit.
import { pluck, RATE, TURN } from '../../art/sounds.mjs';
import { hertz } from './sounds.mjs';

const { exp, min, sin } = Math;

/** Voices, from a pitch, the seconds since the note began, and how long it is held. */
const harp = (pitch, time) => 0.09 * pluck(pitch, time, 3);
const bass = (pitch, time) => 0.16 * pluck(pitch, time, 5);
const drum = (pitch, time) => 0.3 * sin((TURN * pitch * (1 - exp(-9 * time))) / 9) * exp(-11 * time);
const held = (time, length, ramp) => min(1, time / ramp) * (time > length ? exp((length - time) / (ramp / 2)) : 1);
const strings = (pitch, time, length) =>
  0.022 *
  held(time, length, 0.7) *
  (sin(TURN * pitch * time) + sin(TURN * 1.004 * pitch * time) + 0.4 * sin(TURN * 2.003 * pitch * time));
const flute = (pitch, time, length) => {
  const phase = TURN * pitch * time + 0.35 * min(1, time) * sin(TURN * 5 * time);
  return 0.11 * held(time, length, 0.07) * (sin(phase) + 0.18 * sin(2 * phase) + 0.06 * sin(3 * phase));
};

/** Bars of six beats: a chord's root and its third, and then each note of the tune with its beats. */
const MINOR = [
  [0, 3, 7, 3, 5, 1, 3, 1, 5, 1],
  [-4, 4, 3, 3, 0, 3],
  [3, 4, 7, 2, 10, 1, 12, 2, 10, 1],
  [-2, 4, 5, 6],
  [0, 3, 7, 3, 12, 2, 14, 1],
  [-4, 4, 15, 3, 12, 2, 8, 1],
  [-5, 3, 7, 2, 5, 1, 2, 3],
  [0, 3, 0, 5],
];

const BRIGHTER = { 3: 4, 8: 9, 10: 11, 15: 16, '-4': -3, '-2': -1 };
const MAJOR = MINOR.map(([, , ...tune], bar) => [
  ...[
    [0, 4],
    [-3, 3],
    [4, 3],
    [-5, 4],
    [0, 4],
    [-3, 3],
    [-5, 4],
    [0, 4],
  ][bar],
  ...tune.map((value, i) => (i % 2 ? value : (BRIGHTER[value] ?? value))),
]);

/** As one of the `LOOPS` of sounds.mjs: what rings past the end is heard over the start. */
function perform(bars, beat, { driven = false, verses = 1 } = {}) {
  const samples = new Float32Array(Math.round(verses * bars.length * 6 * beat * RATE));
  const notes = new Map();
  const play = (voice, note, start, beats = 0) => {
    const first = Math.round(start * beat * RATE);
    const pitch = hertz(note);
    const key = `${voice.name} ${note} ${beats}`;
    const length = Math.ceil((beats * beat + 1.6) * RATE);
    if (!notes.has(key))
      notes.set(
        key,
        new Float64Array(length).map((_, i) => voice(pitch, i / RATE, beats * beat)),
      );
    const sound = notes.get(key);
    for (let i = 0; i < length; i++) samples[(first + i) % samples.length] += sound[i];
  };
  for (let bar = 0; bar < verses * bars.length; bar++) {
    const [root, third, ...tune] = bars[bar % bars.length];
    const start = 6 * bar;
    for (const note of [-12, third - 12, -5]) play(strings, root + note, start, 6);
    [-12, -5, 0, third, 7, third].forEach((note, i) => {
      play(harp, root + note, start + i);
      if (driven) play(i % 3 ? bass : drum, i % 3 ? root - 24 : -14, start + i);
    });
    // Of two verses, the first is the harp's alone.
    for (let i = 0, at = start; i < tune.length && bar >= (verses - 1) * bars.length; at += tune[i + 1], i += 2)
      play(flute, tune[i], at, tune[i + 1] - 0.15);
  }
  const at = (i) => samples[(i + samples.length) % samples.length];
  const echo = Math.round(1.5 * beat * RATE);
  return [
    samples.length / RATE,
    (time) => {
      const i = Math.round(time * RATE);
      return at(i) + 0.3 * at(i - echo) + 0.12 * at(i - 2 * echo);
    },
  ];
}

export const PIECES = {
  dusk: () => perform(MINOR, 0.5, { verses: 2 }),
  vigil: () => perform(MINOR, 0.24, { driven: true }),
  light: () => perform(MAJOR, 0.42),
};
