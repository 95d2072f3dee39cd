import { registerMp3Encoder } from '@mediabunny/mp3-encoder';
import { AudioSample, AudioSampleSource, BufferTarget, Mp3OutputFormat, Output } from 'mediabunny';
import { RATE } from '../../art/sounds.mjs';

/** An MP3 starts a little late, by an amount that depends on its decoder. This is more than any. */
const MARGIN = 0.2;

registerMp3Encoder();

/**
 * Sounds end to end in one mono file, with the sprite of each. A loop runs on through the margin at each end of its
 * sprite, so it has no seam however late the file starts.
 */
export async function soundSheet({ effects = {}, loops = {} }, bitrate) {
  const sprites = {};
  const samples = [];
  for (const [name, [seconds, wave]] of Object.entries({ ...effects, ...loops })) {
    const start = samples.length / RATE + MARGIN;
    const isLoop = name in loops;
    sprites[name] = [start, start + seconds + (isLoop ? 0 : MARGIN / 2)];
    for (let i = -MARGIN * RATE; i < (seconds + MARGIN) * RATE; i++) {
      const time = i / RATE;
      if (isLoop) samples.push(wave((time + seconds) % seconds));
      else samples.push(time < 0 || time > seconds ? 0 : wave(time) * Math.min(1, 30 * (seconds - time)));
    }
  }
  const output = new Output({ format: new Mp3OutputFormat(), target: new BufferTarget() });
  const source = new AudioSampleSource({ codec: 'mp3', bitrate });
  output.addAudioTrack(source);
  await output.start();
  const format = { format: 'f32', numberOfChannels: 1, sampleRate: RATE, timestamp: 0 };
  const sample = new AudioSample({ data: Float32Array.from(samples), ...format });
  await source.add(sample);
  sample.close();
  await output.finalize();
  return { bytes: new Uint8Array(output.target.buffer), sprites };
}
