/** The format of the data on a link between elements. An omitted field is not known yet, or does not matter. */
export type MediaFormat =
  | { readonly type: 'bytes' }
  | {
      /** Compressed packets, as a demuxer outputs them. */
      readonly type: 'encoded-audio' | 'encoded-video';
      /** The codec's name as `discover` reports it, such as `'vp9'`. */
      readonly codec?: string;
    }
  | {
      readonly type: 'audio';
      /** The sample rate, in hertz. */
      readonly sampleRate?: number;
      /** The number of audio channels. */
      readonly channels?: number;
    }
  | {
      readonly type: 'video';
      /** The width of a frame, in pixels. */
      readonly width?: number;
      /** The height of a frame, in pixels. */
      readonly height?: number;
    }
  | { readonly type: 'text' };

export function formatsMatch(a: MediaFormat, b: MediaFormat): boolean {
  const other: Record<string, unknown> = b;
  return Object.entries(a).every(([field, value]) => value === undefined || (other[field] ?? value) === value);
}

/** Returns a description such as `audio (sampleRate 48000, channels 2)`. */
export function describeFormat({ type, ...fields }: MediaFormat): string {
  const known = Object.entries(fields).filter(([, value]) => value !== undefined);
  return known.length > 0 ? `${type} (${known.map((field) => field.join(' ')).join(', ')})` : type;
}
