import type { GpuVertexArray, InstanceAttributes, VertexFormat } from '../device.js';
import { stridesOf } from '../vertex-formats.js';
import { bindBuffer } from './webgl-buffer.js';
import type { GlBuffer } from './webgl-buffer.js';

/** The WebGL objects behind a vertex array. There are two, so that no draw has to enable or disable attributes. */
interface VertexArrayObjects {
  readonly plain: WebGLVertexArrayObject;
  /** The same vertices with instance attributes. It is created on first use. */
  instanced?: WebGLVertexArrayObject;
  /** The attributes that `instanced` points to now. */
  instanceAttributes?: InstanceAttributes;
}

export type GlVertexArray = GpuVertexArray & { object?: VertexArrayObjects };

const COMPONENT_TYPES = {
  float32: 'FLOAT',
  snorm8: 'BYTE',
  unorm8: 'UNSIGNED_BYTE',
  sint8: 'BYTE',
  uint8: 'UNSIGNED_BYTE',
  snorm16: 'SHORT',
  unorm16: 'UNSIGNED_SHORT',
  sint16: 'SHORT',
  uint16: 'UNSIGNED_SHORT',
} as const satisfies Record<VertexFormat, string>;

const BYTES_PER_VEC4 = 16;

/**
 * Creates and binds a vertex array whose attributes lie one after another in its buffer, not interleaved. twgl builds
 * a vertex array from one program's attributes. Here the locations are fixed, so that one serves every program.
 */
export function createVertexArray(gl: WebGL2RenderingContext, descriptor: GpuVertexArray): WebGLVertexArrayObject {
  const { vertices, sizes, formats } = descriptor;
  const indices: GlBuffer = descriptor.indices;
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices.object ?? null);
  bindBuffer(gl, vertices);
  const strides = stridesOf(descriptor);
  const capacity = vertices.size / strides.reduce((sum, stride) => sum + stride, 0);
  let offset = 0;
  sizes.forEach((size, location) => {
    if (size === 0) return;
    const format = formats?.[location] ?? 'float32';
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, gl[COMPONENT_TYPES[format]], format.includes('norm'), 0, offset);
    offset += strides[location] * capacity;
  });
  return vertexArray;
}

/**
 * Binds a vertex array together with instance attributes, and returns the bound object. WebGL2 has no base instance, so
 * the attributes are pointed at the first instance of each draw.
 */
export function bindInstanced(
  gl: WebGL2RenderingContext,
  vertexArray: GlVertexArray,
  attributes: InstanceAttributes,
  bound: WebGLVertexArrayObject | null | undefined,
): WebGLVertexArrayObject {
  const objects = vertexArray.object!;
  const { buffer, byteOffset, location, count } = attributes;
  objects.instanced ??= createVertexArray(gl, vertexArray);
  if (bound !== objects.instanced) gl.bindVertexArray(objects.instanced);

  let current = objects.instanceAttributes;
  if (current?.location !== location || current.count !== count) {
    for (let i = 0; current && i < current.count; i++) gl.disableVertexAttribArray(current.location + i);
    for (let i = 0; i < count; i++) {
      gl.enableVertexAttribArray(location + i);
      gl.vertexAttribDivisor(location + i, 1);
    }
    current = { ...attributes, byteOffset: -1 };
    objects.instanceAttributes = current;
  }
  if (current.buffer !== buffer || current.byteOffset !== byteOffset) {
    current.buffer = buffer;
    current.byteOffset = byteOffset;
    bindBuffer(gl, buffer);
    for (let i = 0; i < count; i++)
      gl.vertexAttribPointer(location + i, 4, gl.FLOAT, false, count * BYTES_PER_VEC4, byteOffset + i * BYTES_PER_VEC4);
  }
  return objects.instanced;
}

export function deleteVertexArrays(gl: WebGL2RenderingContext, { plain, instanced }: VertexArrayObjects): void {
  gl.deleteVertexArray(plain);
  if (instanced) gl.deleteVertexArray(instanced);
}
