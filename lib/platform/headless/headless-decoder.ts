import type { DecoderSetup, MediaDecoder } from '../decoder-port.js';

/** Codecs reorder frames by no more than this many. */
const MAX_REORDERING = 16;

/** Returns a decoder that outputs black frames and silence, with the right sizes and timestamps. */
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
  const reorderQueue: { time: number; duration: number }[] = [];
  const release = (keep: number): void => {
    reorderQueue.sort((a, b) => a.time - b.time);
    while (reorderQueue.length > keep) output({ ...reorderQueue.shift()!, width, height, pixels });
  };
  return {
    decode({ time, duration, hidden }) {
      if (!hidden) reorderQueue.push({ time, duration });
      release(MAX_REORDERING);
    },
    flush: () => release(0),
  };
}
