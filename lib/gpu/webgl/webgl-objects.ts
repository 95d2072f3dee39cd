import { createBuffer } from './webgl-buffer.js';
import type { GlBuffer } from './webgl-buffer.js';
import { deleteProgram } from './webgl-program.js';
import type { GlProgram } from './webgl-program.js';
import { createFramebuffers, deleteFramebuffers } from './webgl-target.js';
import type { GlTarget } from './webgl-target.js';
import { createTexture } from './webgl-texture.js';
import type { GlTexture } from './webgl-texture.js';
import { createVertexArray, deleteVertexArrays } from './webgl-vertex-array.js';
import type { GlVertexArray } from './webgl-vertex-array.js';

/** A device's handle, with the WebGL `object` that backs it until the context is lost. */
export type GlResource = GlBuffer | GlTexture | GlProgram | GlVertexArray | GlTarget;

/** Creates the empty WebGL object for a handle, from its descriptor alone. */
export function createObject(gl: WebGL2RenderingContext, resource: Exclude<GlResource, GlProgram>): void {
  if (resource.kind === 'buffer') resource.object = createBuffer(gl, resource);
  else if (resource.kind === 'texture') resource.object = createTexture(gl, resource);
  else if (resource.kind === 'target') resource.object = createFramebuffers(gl, resource);
  else resource.object = { plain: createVertexArray(gl, resource) };
}

export function deleteObject(gl: WebGL2RenderingContext, resource: GlResource): void {
  if (!resource.object) return;
  if (resource.kind === 'buffer') gl.deleteBuffer(resource.object);
  else if (resource.kind === 'texture') gl.deleteTexture(resource.object);
  else if (resource.kind === 'program') deleteProgram(gl, resource.object.program);
  else if (resource.kind === 'target') deleteFramebuffers(gl, resource.object);
  else deleteVertexArrays(gl, resource.object);
  resource.object = undefined;
}
