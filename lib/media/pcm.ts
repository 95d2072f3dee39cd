import { viewOf } from '../formats/text.js';
import type { DecoderFactory } from './decoders.js';

type Reader = (view: DataView, at: number, isLittleEndian: boolean) => number;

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

const int24: Reader = (view, at, isLittleEndian) =>
  (view.getInt16(at + Number(isLittleEndian), isLittleEndian) << 8) | view.getUint8(isLittleEndian ? at : at + 2);

const SAMPLE_FORMATS: Record<string, readonly [bytes: number, read: Reader] | undefined> = {
  u8: [1, (view, at) => view.getUint8(at) / 128 - 1],
  s8: [1, (view, at) => view.getInt8(at) / 128],
  s16: [2, (view, at, isLittleEndian) => view.getInt16(at, isLittleEndian) / 2 ** 15],
  s24: [3, (view, at, isLittleEndian) => int24(view, at, isLittleEndian) / 2 ** 23],
  s32: [4, (view, at, isLittleEndian) => view.getInt32(at, isLittleEndian) / 2 ** 31],
  f32: [4, (view, at, isLittleEndian) => view.getFloat32(at, isLittleEndian)],
  f64: [8, (view, at, isLittleEndian) => view.getFloat64(at, isLittleEndian)],
  alaw: [1, (view, at) => aLaw(view.getUint8(at))],
  mulaw: [1, (view, at) => muLaw(view.getUint8(at))],
};

/** Returns a decoder for a PCM codec, or `undefined` for any other codec. */
export function pcmDecoder(codec: string): DecoderFactory | undefined {
  const [, name = '', order] = /^pcm_(\w+?)(le|be)?$/.exec(codec) ?? [];
  if (!Object.hasOwn(SAMPLE_FORMATS, name)) return undefined;
  const [size, read] = SAMPLE_FORMATS[name]!;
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
