/** The format of the data on a link between elements. An omitted field is not known yet, or does not matter. */
export type MediaFormat =
  | { readonly type: 'bytes' }
  | { readonly type: 'encoded-audio' | 'encoded-video'; readonly codec?: string }
  | { readonly type: 'audio'; readonly sampleRate?: number; readonly channels?: number }
  | { readonly type: 'video'; readonly width?: number; readonly height?: number }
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
