import type { DecoderSetup, MediaDecoder } from '../decoder-port.js';

/** Codecs put frames out of order by no more than this. */
const MAX_REORDERING = 16;

/** Gives black pictures and silence, of the right sizes and at the right times. */
export function blankDecoder({ stream, output }: DecoderSetup): MediaDecoder {
  if (stream.type === 'audio') {
    const { sampleRate, channels } = stream;
    return {
      decode({ time, duration }) {
        const silence = (): Float32Array => new Float32Array(Math.round(duration * sampleRate));
        output({ time, duration, sampleRate, channels: Array.from({ length: channels }, silence) });
      },
    };
  }
  const { width, height } = stream;
  const pixels = new Uint8Array(4 * width * height);
  for (let alpha = 3; alpha < pixels.length; alpha += 4) pixels[alpha] = 255;
  const held: { time: number; duration: number }[] = [];
  const release = (keep: number): void => {
    held.sort((a, b) => a.time - b.time);
    while (held.length > keep) output({ ...held.shift()!, width, height, pixels });
  };
  return {
    decode({ time, duration, hidden }) {
      if (!hidden) held.push({ time, duration });
      release(MAX_REORDERING);
    },
    flush: () => release(0),
  };
}
