import { viewOf } from '../formats/text.js';
import type { DecoderFactory } from './decoders.js';

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

/** ITU-T G.711: a sign, three bits of exponent and four of mantissa. */
function aLaw(byte: number): number {
  const exponent = ((byte ^ 0x55) >> 4) & 7;
  const mantissa = (byte ^ 0x55) & 15;
  const size = exponent === 0 ? (mantissa << 4) + 8 : ((mantissa << 4) + 0x108) << (exponent - 1);
  return (byte & 0x80 ? size : -size) / 2 ** 15;
}

function muLaw(byte: number): number {
  const size = ((((~byte & 15) << 3) + 0x84) << ((~byte >> 4) & 7)) - 0x84;
  return (byte & 0x80 ? size : -size) / 2 ** 15;
}

const int24: Reader = (view, at, isLittle) =>
  (view.getInt16(at + Number(isLittle), isLittle) << 8) | view.getUint8(isLittle ? at : at + 2);

const KINDS: Record<string, readonly [bytes: number, read: Reader] | undefined> = {
  u8: [1, (view, at) => view.getUint8(at) / 128 - 1],
  s8: [1, (view, at) => view.getInt8(at) / 128],
  s16: [2, (view, at, isLittle) => view.getInt16(at, isLittle) / 2 ** 15],
  s24: [3, (view, at, isLittle) => int24(view, at, isLittle) / 2 ** 23],
  s32: [4, (view, at, isLittle) => view.getInt32(at, isLittle) / 2 ** 31],
  f32: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  f64: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
  alaw: [1, (view, at) => aLaw(view.getUint8(at))],
  mulaw: [1, (view, at) => muLaw(view.getUint8(at))],
};

/** The decoder of uncompressed sound, for a codec that is such. */
export function pcmDecoder(codec: string): DecoderFactory | undefined {
  const [, name = '', order] = /^pcm_(\w+?)(le|be)?$/.exec(codec) ?? [];
  if (!Object.hasOwn(KINDS, name)) return undefined;
  const [size, read] = KINDS[name]!;
  return ({ stream, output }) => ({
    decode({ time, bytes }) {
      if (stream.type !== 'audio') return;
      const view = viewOf(bytes);
      const { sampleRate, channels: count } = stream;
      const length = Math.floor(bytes.length / size / count);
      const channels = Array.from({ length: count }, (_, channel) => {
        const samples = new Float32Array(length);
        for (let i = 0; i < length; i++) samples[i] = read(view, (i * count + channel) * size, order !== 'be');
        return samples;
      });
      output({ time, duration: length / sampleRate, sampleRate, channels });
    },
  });
}
