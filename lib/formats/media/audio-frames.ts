import { AAC_CHANNELS, AAC_RATES } from './codecs/aac.js';

/** The header of one frame of MPEG audio or of AAC in ADTS. */
export interface AudioFrame {
  readonly codec: 'mp1' | 'mp2' | 'mp3' | 'aac';
  readonly length: number;
  readonly samples: number;
  readonly sampleRate: number;
  readonly channels: number;
  /** For AAC. */
  readonly objectType?: number;
  /** For MPEG audio, in bits per second. */
  readonly bitrate?: number;
}

export const FRAME_HEADER = 7;

/** In kilobits per second: for MPEG-1 layers I, II and III, then MPEG-2 layer I, then MPEG-2 layers II and III. */
const BITRATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

function adtsFrame([, b, c, d, e, f, g]: Uint8Array): AudioFrame | undefined {
  const sampleRate = AAC_RATES[(c >> 2) & 15];
  const length = ((d & 3) << 11) | (e << 3) | (f >> 5);
  if (b < 0xf0 || !sampleRate || length <= FRAME_HEADER) return undefined;
  const channels = AAC_CHANNELS[((c & 1) << 2) | (d >> 6)];
  return { codec: 'aac', length, samples: 1024 * (1 + (g & 3)), sampleRate, channels, objectType: 1 + (c >> 6) };
}

function mpegFrame([, b, c, d]: Uint8Array): AudioFrame | undefined {
  const version = (b >> 3) & 3;
  const layer = 4 - ((b >> 1) & 3);
  const sampleRate = [44100, 48000, 32000][(c >> 2) & 3] / [4, NaN, 2, 1][version];
  const isMpeg1 = version === 3;
  const mpeg2Row = layer === 1 ? 3 : 4;
  const bitrate = 1000 * BITRATES[isMpeg1 ? layer - 1 : mpeg2Row][(c >> 4) - 1];
  if (!sampleRate || !bitrate) return undefined;
  let samples = 1152;
  if (layer === 1) samples = 384;
  else if (layer === 3 && !isMpeg1) samples = 576;
  const slot = layer === 1 ? 4 : 1;
  const length = slot * (Math.floor((samples * bitrate) / (8 * slot * sampleRate)) + ((c >> 1) & 1));
  const codec = (['mp1', 'mp2', 'mp3'] as const)[layer - 1];
  return { codec, length, samples, sampleRate, channels: d >> 6 === 3 ? 1 : 2, bitrate };
}

export function frameAt(bytes: Uint8Array, at: number): AudioFrame | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0 || at + FRAME_HEADER > bytes.length) return undefined;
  return (bytes[at + 1] & 6 ? mpegFrame : adtsFrame)(bytes.subarray(at, at + FRAME_HEADER));
}

export const hasSameFormat = (frame: AudioFrame | undefined, other: AudioFrame): frame is AudioFrame =>
  frame?.codec === other.codec && frame.sampleRate === other.sampleRate;

/** Returns where four consecutive frames start, as a header or two can occur by chance. A short file may have fewer. */
export function findFrames(bytes: Uint8Array, isWhole: boolean): number | undefined {
  for (let start = bytes.indexOf(0xff); start >= 0; start = bytes.indexOf(0xff, start + 1)) {
    const first = frameAt(bytes, start);
    if (!first) continue;
    let at = start;
    let count = 0;
    for (; count < 4; count++) {
      const frame = frameAt(bytes, at);
      if (!hasSameFormat(frame, first)) break;
      at += frame.length;
    }
    const isAll = isWhole && start === 0 && (count > 1 ? at + FRAME_HEADER > bytes.length : at === bytes.length);
    if (count === 4 || isAll) return start;
  }
  return undefined;
}
