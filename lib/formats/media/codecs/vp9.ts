import { BitReader } from '../bit-reader.js';
import { withProfileName } from './profiles.js';
import type { CodecParameters } from './profiles.js';

/** Each level, with the maximum pixels that it allows per frame and per second. */
const LEVELS = [
  [10, 36_864, 829_440],
  [11, 73_728, 2_764_800],
  [20, 122_880, 4_608_000],
  [21, 245_760, 9_216_000],
  [30, 552_960, 20_736_000],
  [31, 983_040, 36_864_000],
  [40, 2_228_224, 83_558_400],
  [41, 2_228_224, 160_432_128],
  [50, 8_912_896, 311_951_360],
  [51, 8_912_896, 588_251_136],
  [52, 8_912_896, 1_176_502_272],
  [60, 35_651_584, 1_176_502_272],
  [61, 35_651_584, 2_353_004_544],
];

/** Returns the lowest level for a frame size and rate. A VP9 stream states no level, but its codec string needs one. */
export const vp9Level = (pixels: number, fps = 30): number =>
  LEVELS.find(([, maxPixels, rate]) => pixels <= maxPixels && pixels * fps <= rate)?.[0] ?? 62;

/** Reads the parameters from the start of a frame. Only a key frame says whether a high bit depth is 10 or 12. */
export function readVp9Frame(frame: Uint8Array): CodecParameters {
  const reader = new BitReader(frame, 'first VP9 frame');
  if (frame.length < 5 || reader.bits(2) !== 2) return { codec: 'vp9' };
  const profileId = reader.bits(1) + 2 * reader.bits(1);
  const isKey = reader.bits(profileId === 3 ? 3 : 2) === 0;
  const isTwelve = isKey && reader.bits(27) % 2 === 1;
  const highBitDepth = isTwelve ? 12 : 10;
  return withProfileName({ codec: 'vp9', profileId, bitDepth: profileId < 2 ? 8 : highBitDepth });
}
