import type { VertexArrayDescriptor, VertexFormat } from './device.js';

export function bytesPerComponentOf(format: VertexFormat): number {
  if (format === 'float32') return 4;
  return format.endsWith('16') ? 2 : 1;
}

/** Returns the bytes per vertex of each attribute. */
export const stridesOf = ({ sizes, formats }: Pick<VertexArrayDescriptor, 'sizes' | 'formats'>): number[] =>
  sizes.map((size, location) => size * bytesPerComponentOf(formats?.[location] ?? 'float32'));

export const bytesPerIndexOf = ({ indexFormat }: Pick<VertexArrayDescriptor, 'indexFormat'>): number =>
  indexFormat === 'uint16' ? 2 : 4;
