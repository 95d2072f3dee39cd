import { inRange, integer, oneOf, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkFields } from '../core/look-up.js';
import { typeOf } from '../core/type-of.js';
import type { Samples } from '../platform/audio-stream.js';
import type { DecodedFrame } from '../platform/decoder-port.js';

/** The format of the data that a game pushes into an {@link AppSource}: file bytes, audio samples or video frames. */
export type AppFormat =
  | { readonly type: 'bytes' }
  | {
      readonly type: 'audio';
      /** The sample rate in hertz, from 3,000 to 384,000. */
      readonly sampleRate: number;
      /** The number of audio channels, from 1 to 8. */
      readonly channels: number;
    }
  | {
      readonly type: 'video';
      /** The width of a frame in pixels, from 1 to 16,384. */
      readonly width: number;
      /** The height of a frame in pixels, from 1 to 16,384. */
      readonly height: number;
      /** The frame rate, in frames per second. Greater than 0. @defaultValue 30 */
      readonly fps?: number;
    };

/**
 * The data of one push into an {@link AppSource}. The bytes of a file, or the RGBA bytes of a video frame with the top
 * row first, are a byte array. Audio is an interleaved `Float32Array` or `Int16Array`, or one `Float32Array` for each
 * channel.
 */
export type AppData =
  Uint8Array | Uint8ClampedArray | ArrayBuffer | Float32Array | Int16Array | readonly Float32Array[];

/** @internal A copy of pushed data, before it is given a time. */
export interface Pushed {
  readonly size: number;
  /** In seconds; or for bytes, in bytes. */
  readonly duration: number;
  readonly content: { bytes: Uint8Array } | Omit<Samples | DecodedFrame, 'time' | 'duration'>;
}

const FIELDS = { bytes: [], audio: ['sampleRate', 'channels'], video: ['width', 'height', 'fps'] };

/** @internal */
export function checkAppFormat(format: AppFormat): AppFormat {
  oneOf("The type of an AppSource's format", format?.type, ['bytes', 'audio', 'video']);
  checkFields("An AppSource's format", format, ['type', ...FIELDS[format.type]]);
  if (format.type === 'audio') {
    inRange('A sample rate', format.sampleRate, 3000, 384_000);
    integer('The number of channels', format.channels, 1, 8);
  } else if (format.type === 'video') {
    for (const side of [format.width, format.height]) integer("A video frame's width and height", side, 1, 16_384);
    positive("A video's fps", format.fps ?? 30);
  }
  return Object.freeze({ ...format });
}

function toChannels(data: AppData, count: number): Float32Array[] {
  const list = data as Float32Array[];
  const isPlanar =
    Array.isArray(data) && list.length === count && list.every((each) => typeOf(each) === 'Float32Array');
  if (isPlanar && list.every(({ length }) => length === list[0].length)) return list.map((each) => each.slice());
  const samples = data as Float32Array;
  const scale = { Float32Array: 1, Int16Array: 2 ** -15 }[typeOf(data)];
  if (!scale || samples.length % count !== 0) {
    const forms = `a Float32Array or an Int16Array of ${count} interleaved channels, or ${count} Float32Arrays of one length`;
    throw badArgument('Pushed audio', forms, data);
  }
  return Array.from({ length: count }, (_, channel) =>
    new Float32Array(samples.length / count).map((_, i) => samples[i * count + channel] * scale),
  );
}

/** @internal */
export function toPushed(format: AppFormat, data: AppData): Pushed {
  if (format.type === 'audio') {
    const channels = toChannels(data, format.channels);
    const { sampleRate } = format;
    // A single NaN would silence the whole Web Audio graph.
    if (!channels.every((samples) => samples.every(Number.isFinite))) throw badArgument('Pushed audio', 'finite', data);
    const size = channels.length * channels[0].length * (typeOf(data) === 'Int16Array' ? 2 : 4);
    return { size, duration: channels[0].length / sampleRate, content: { sampleRate, channels } };
  }
  if (!/^(Uint8(Clamped)?Array|ArrayBuffer)$/.test(typeOf(data)))
    throw badArgument(`Pushed ${format.type}`, 'a Uint8Array or an ArrayBuffer', data);
  const bytes = new Uint8Array(ArrayBuffer.isView(data) ? data : (data as ArrayBuffer).slice(0));
  if (format.type === 'bytes') return { size: bytes.length, duration: bytes.length, content: { bytes } };
  const { width, height, fps = 30 } = format;
  if (bytes.length !== 4 * width * height)
    throw badArgument('A pushed video frame', `${4 * width * height} bytes, four per pixel`, bytes.length);
  return { size: bytes.length, duration: 1 / fps, content: { width, height, pixels: bytes } };
}
