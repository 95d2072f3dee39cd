import { createBufferFromTypedArray } from 'twgl.js';
import type { BufferDescriptor, GpuBuffer } from '../device.js';

export type GlBuffer = GpuBuffer & { object?: WebGLBuffer };

const BINDING_POINTS = { vertex: 'ARRAY_BUFFER', index: 'ELEMENT_ARRAY_BUFFER', uniform: 'UNIFORM_BUFFER' } as const;

/**
 * Returns a buffer's binding point. For an index buffer it unbinds the vertex array, which would otherwise adopt it.
 */
function prepareBindingPoint(gl: WebGL2RenderingContext, { usage }: BufferDescriptor): GLenum {
  if (usage === 'index') gl.bindVertexArray(null);
  return gl[BINDING_POINTS[usage]];
}

/** Binds a buffer for writing, and returns its binding point. */
export function bindBuffer(gl: WebGL2RenderingContext, buffer: GlBuffer): GLenum {
  const bindingPoint = prepareBindingPoint(gl, buffer);
  gl.bindBuffer(bindingPoint, buffer.object ?? null);
  return bindingPoint;
}

export function createBuffer(gl: WebGL2RenderingContext, descriptor: BufferDescriptor): WebGLBuffer {
  const usageHint = descriptor.usage === 'uniform' ? gl.DYNAMIC_DRAW : gl.STATIC_DRAW;
  // twgl hands its data to `bufferData`, which also takes a size, and then uploads nothing.
  return createBufferFromTypedArray(gl, descriptor.size, prepareBindingPoint(gl, descriptor), usageHint);
}
