export const RATE = 22050;

/** A mono 16-bit WAV. `wave` maps seconds to a sample from -1 to 1. */
export function wav(seconds, wave) {
  const count = Math.round(seconds * RATE);
  const file = Buffer.alloc(44 + count * 2);
  file.write('RIFF....WAVEfmt ');
  file.writeUInt32LE(file.length - 8, 4);
  // The format chunk: its size; PCM and one channel; samples and bytes a second; bytes a frame and bits a sample.
  [16, 0x10001, RATE, RATE * 2, 0x100002].forEach((word, i) => file.writeUInt32LE(word, 16 + i * 4));
  file.write('data', 36);
  file.writeUInt32LE(count * 2, 40);
  for (let i = 0; i < count; i++) {
    file.writeInt16LE(Math.round(32767 * Math.max(-1, Math.min(1, wave(i / RATE)))), 44 + i * 2);
  }
  return file;
}

/** A plucked note that starts at time 0. The short attack keeps it from clicking. */
export function pluck(hertz, time, decay) {
  if (time < 0) return 0;
  const phase = 2 * Math.PI * hertz * time;
  return (Math.sin(phase) + 0.3 * Math.sin(2 * phase)) * Math.min(1, time * 300) * Math.exp(-time * decay);
}

/** Notes in turn, as semitones from the A at 440 Hz. */
const tune = (notes, step) =>
  wav(notes.length * step + 0.6, (time) =>
    notes.reduce((sum, note, i) => sum + 0.3 * pluck(440 * 2 ** (note / 12), time - i * step, 9), 0),
  );

export const thudSound = () =>
  wav(0.25, (time) => 0.5 * pluck(120, time, 26) + 0.2 * pluck(317, time, 45) + 0.1 * pluck(733, time, 80));
export const scoreSound = () => tune([10, 15], 0.08);
export const winSound = () => tune([3, 7, 10, 15, 19], 0.11);
export const loseSound = () => tune([-2, -3, -5, -9], 0.18);

export const TURN = 2 * Math.PI;

/** From -1 to 1, and the same for the same whole number. */
export function noise(index) {
  const mixed = Math.imul(index ^ (index >>> 15), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) / 2 ** 31;
}

/** Each part makes a whole number of cycles in its second, so that it loops without a click. */
export const hornSound = () =>
  wav(1, (time) =>
    [220, 277, 440, 554, 660].reduce((sum, hertz) => sum + (55 / hertz) * Math.sin(TURN * hertz * time), 0),
  );

export function waterSound() {
  let level = 0;
  return wav(3, (time) => (level += 0.35 * (0.5 * noise(Math.round(time * RATE)) - level)));
}

export const bellsSound = () =>
  wav(3.6, (time) => {
    const hertz = [523, 659, 784][Math.floor(time / 1.2)];
    const since = time % 1.2;
    return 0.45 * pluck(hertz, since, 5) + 0.2 * pluck(2.76 * hertz, since, 8);
  });

/** Four chords, picked out note by note. The last notes ring on over the first, as they will when it loops. */
function picked(chords, step, decay) {
  const notes = chords.flatMap((chord) => [0, 1, 2, 3, 2, 1].map((i) => 220 * 2 ** (chord[i] / 12)));
  return wav(notes.length * step, (time) => {
    const latest = Math.floor(time / step);
    let sum = 0;
    for (let i = latest; i > latest - 8; i--) sum += 0.22 * pluck(notes.at(i), time - i * step, decay);
    return sum;
  });
}

export const daySound = () =>
  picked(
    [
      [3, 7, 10, 15],
      [-2, 5, 10, 14],
      [0, 7, 12, 15],
      [-4, 3, 8, 12],
    ],
    0.22,
    4,
  );
export const nightSound = () =>
  picked(
    [
      [-12, -5, 0, 3],
      [-16, -9, -4, 0],
      [-14, -7, -2, 2],
      [-17, -10, -5, -1],
    ],
    0.36,
    2.2,
  );
