import type { VertexFormat } from '../../gpu/device.js';
import type { Shape } from '../../resources/geometry.js';

type IntegerFormat = Exclude<VertexFormat, 'float32'>;
type IntegerArrayClass = new (length: number) => Int8Array | Uint8Array | Int16Array | Uint16Array;

/** For each format: its typed array, the stored value of 1, and the range of stored values. */
const INTEGER_FORMATS: Record<IntegerFormat, readonly [IntegerArrayClass, one: number, min: number, max: number]> = {
  snorm8: [Int8Array, 0x7f, -0x7f, 0x7f],
  unorm8: [Uint8Array, 0xff, 0, 0xff],
  sint8: [Int8Array, 1, -0x80, 0x7f],
  uint8: [Uint8Array, 1, 0, 0xff],
  snorm16: [Int16Array, 0x7fff, -0x7fff, 0x7fff],
  unorm16: [Uint16Array, 0xffff, 0, 0xffff],
  sint16: [Int16Array, 1, -0x8000, 0x7fff],
  uint16: [Uint16Array, 1, 0, 0xffff],
};

/** The formats to try for an attribute: first those that must hold every value exactly, then one that may round. */
interface FormatChoices {
  readonly exact: readonly IntegerFormat[];
  readonly rounded?: IntegerFormat;
}

const UV_CHOICES: FormatChoices = { exact: ['snorm16', 'sint16', 'uint16'], rounded: 'unorm16' };

/**
 * The choices by attribute location. The exact formats are those of KHR_mesh_quantization, so quantized data stays
 * quantized. Positions are never rounded, because that would open cracks between meshes.
 */
const CHOICES: readonly FormatChoices[] = [
  { exact: ['sint8', 'uint8', 'snorm8', 'unorm8', 'sint16', 'uint16', 'snorm16', 'unorm16'] },
  // With fewer than 16 bits, the reflections in a smooth surface would ripple.
  { exact: ['snorm8'], rounded: 'snorm16' },
  UV_CHOICES,
  UV_CHOICES,
  { exact: ['unorm8'], rounded: 'unorm16' },
  { exact: [], rounded: 'snorm8' },
];

/** A fraction of one step of a format. It covers the error of a quantized value that was converted to a float. */
const STEP_TOLERANCE = 0.01;

/** The components and the format of each of a geometry's attributes on the GPU. */
export interface VertexLayout {
  readonly sizes: readonly number[];
  readonly formats: readonly VertexFormat[];
}

/** Returns a shape's attributes by location. */
export function attributesOf({ positions, normals, uvs, uvs1, colors, tangents }: Shape): (Float32Array | undefined)[] {
  return [positions, normals, uvs, uvs1, colors, tangents];
}

function isExact(values: Float32Array, format: IntegerFormat): boolean {
  const [, one, min, max] = INTEGER_FORMATS[format];
  for (let i = 0; i < values.length; i++) {
    const stored = Math.round(values[i] * one);
    if (stored < min || stored > max || Math.fround(stored / one) !== values[i]) return false;
  }
  return true;
}

function isInRange(values: Float32Array, format: IntegerFormat): boolean {
  const [, one, min, max] = INTEGER_FORMATS[format];
  const low = (min - STEP_TOLERANCE) / one;
  const high = (max + STEP_TOLERANCE) / one;
  for (let i = 0; i < values.length; i++) if (values[i] < low || values[i] > high) return false;
  return true;
}

const isZeroOrUnit = (value: number): boolean => value === Math.sign(value);

function compactFormatOf(values: Float32Array, { exact, rounded }: FormatChoices): VertexFormat {
  const fallback = rounded && isInRange(values, rounded) ? rounded : 'float32';
  // Axis-aligned normals and the corners of a texture fit any format without having been quantized. A layout of their
  // own would cost another page, more draw calls and another pipeline in the driver.
  if (values.every(isZeroOrUnit)) return fallback;
  return exact.find((format) => isExact(values, format)) ?? fallback;
}

/** Chooses the layout of a shape's vertices: with `compact`, the smallest that is exact enough, and otherwise floats. */
export function layoutOf(shape: Shape, compact: boolean): VertexLayout {
  const attributes = attributesOf(shape);
  const formats = attributes.map((values, i) => (values && compact ? compactFormatOf(values, CHOICES[i]) : 'float32'));
  const sizes = attributes.map((values, location) => {
    const size = (values?.length ?? 0) / shape.vertexCount;
    // Direct3D and Vulkan have no formats of three bytes or three shorts.
    return size === 3 && formats[location] !== 'float32' ? 4 : size;
  });
  return { sizes, formats };
}

/** Converts an attribute to a format with `size` components. An added fourth component is 1. */
export function packAttribute(
  values: Float32Array,
  vertexCount: number,
  size: number,
  format: VertexFormat,
): Float32Array | Uint32Array {
  if (format === 'float32') return values;
  const [IntegerArray, one] = INTEGER_FORMATS[format];
  const width = values.length / vertexCount;
  const packed = new IntegerArray(vertexCount * size);
  // Unsigned values round up, so that a texture coordinate on the edge between two texels stays in the same texel.
  const bias = format === 'unorm16' ? 1 - STEP_TOLERANCE : 0.5;
  if (width < size) packed.fill(one);
  for (let from = 0, to = 0; from < values.length; from += width, to += size) {
    for (let i = 0; i < width; i++) packed[to + i] = Math.floor(values[from + i] * one + bias);
  }
  return new Uint32Array(packed.buffer);
}
