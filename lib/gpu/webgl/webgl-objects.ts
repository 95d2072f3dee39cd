import type { Wrap } from '../../formats/model-data.js';
import type { ImageEncoding } from '../../platform/bitmap.js';
import type * as Gpu from '../device.js';
import { deleteProgram } from './webgl-program.js';
import type { GlProgram } from './webgl-program.js';

// Handles, each with the WebGL object that stands behind it for the life of one context.
export type GlBuffer = Gpu.GpuBuffer & { object?: WebGLBuffer };
export type GlTexture = Gpu.GpuTexture & { object?: WebGLTexture };
export type GlVertexArray = Gpu.GpuVertexArray & { object?: WebGLVertexArrayObject };
export type GlTarget = Gpu.GpuTarget & { object?: Framebuffers };
export type GlResource = GlBuffer | GlTexture | GlProgram | GlVertexArray | GlTarget;

interface Framebuffers {
  /** The textures', and then any multisampled one. The last is drawn to. */
  frames: WebGLFramebuffer[];
  buffers: WebGLRenderbuffer[];
  /** The attachment points of `buffers`, in the framebuffer that is drawn to. */
  bufferPoints: GLenum[];
  /** The attachment points of the color textures. */
  colorPoints: GLenum[];
}

type Gl = WebGL2RenderingContext;

const storageOf = (gl: Gl, format: Gpu.TextureFormat): GLenum =>
  ({
    rgba8: gl.RGBA8,
    srgba8: gl.SRGB8_ALPHA8,
    rgba16f: gl.RGBA16F,
    depth: gl.DEPTH_COMPONENT24,
    rgba32f: gl.RGBA32F,
    r32ui: gl.R32UI,
  })[format];

/** Each encoding's linear and sRGB internal formats, and the extensions that have them. */
const ENCODINGS: Record<ImageEncoding, readonly [GLenum, GLenum, ...extensions: string[]]> = {
  rgb9e5: [0x8c3d, 0x8c3d],
  astc: [0x93b0, 0x93d0, 'WEBGL_compressed_texture_astc'],
  bc3: [0x83f3, 0x8c4f, 'WEBGL_compressed_texture_s3tc', 'WEBGL_compressed_texture_s3tc_srgb'],
  bc7: [0x8e8c, 0x8e8d, 'EXT_texture_compression_bptc'],
  etc1: [0x9274, 0x9275, 'WEBGL_compressed_texture_etc'],
  etc2: [0x9278, 0x9279, 'WEBGL_compressed_texture_etc'],
};

/** Returns whether it could. A restored context starts with every extension off again. */
export const enableStorage = (gl: Gl, storage: ImageEncoding | 'rgba16f'): boolean =>
  storage === 'rgba16f'
    ? !!(gl.getExtension('EXT_color_buffer_float') ?? gl.getExtension('EXT_color_buffer_half_float'))
    : ENCODINGS[storage].slice(2).every((name) => gl.getExtension(name as string));

export const internalFormat = (gl: Gl, { format, encoding }: GlTexture): GLenum =>
  encoding ? ENCODINGS[encoding][format === 'srgba8' ? 1 : 0] : storageOf(gl, format);

/** Binds a buffer for writing, and returns its target. An index buffer would otherwise join the bound vertex array. */
export function bindBuffer(gl: Gl, { usage, object }: GlBuffer): GLenum {
  const target = { vertex: gl.ARRAY_BUFFER, index: gl.ELEMENT_ARRAY_BUFFER, uniform: gl.UNIFORM_BUFFER }[usage];
  if (usage === 'index') gl.bindVertexArray(null);
  gl.bindBuffer(target, object ?? null);
  return target;
}

function buildTexture(gl: Gl, texture: GlTexture): void {
  const { format, width, height, mipmaps, encoding } = texture;
  const wrap = (mode: Wrap = 'clamp'): GLenum =>
    ({ repeat: gl.REPEAT, clamp: gl.CLAMP_TO_EDGE, mirror: gl.MIRRORED_REPEAT })[mode];
  const linear = texture.filter === 'linear';
  const magnify = linear ? gl.LINEAR : gl.NEAREST;
  const levels = mipmaps ? (texture.levels ?? 32 - Math.clz32(Math.max(width, height))) : 1;
  if (encoding || format === 'rgba16f') enableStorage(gl, encoding ?? 'rgba16f');
  gl.bindTexture(gl.TEXTURE_2D, (texture.object = gl.createTexture()));
  gl.texStorage2D(gl.TEXTURE_2D, levels, internalFormat(gl, texture), width, height);
  const minify = linear ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_LINEAR;
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, mipmaps ? minify : magnify);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, magnify);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrap(texture.wrapU));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrap(texture.wrapV));
  if (linear && format === 'depth') gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
}

/**
 * Whether the renderer is, or may be, Mesa's software rasterizer. Its anisotropic filter visits each texel under a pixel,
 * which for a far, repeating texture can take minutes.
 */
export function mayBeLlvmpipe(gl: Gl): boolean {
  let renderer = gl.getParameter(gl.RENDERER) as string;
  // Firefox gives the name at once, and warns of this extension.
  const debugInfo = renderer === 'WebKit WebGL' && gl.getExtension('WEBGL_debug_renderer_info');
  if (debugInfo) renderer = gl.getParameter(debugInfo.UNMASKED_RENDERER_WEBGL) as string;
  // WebKitGTK gives every renderer Apple's name.
  return /llvmpipe/.test(renderer) || (renderer === 'Apple GPU' && /Linux/.test(navigator.userAgent));
}

/** Of the texture that is bound. The GPU keeps it to its own limit. */
export function setAnisotropy(gl: Gl, samples: number): void {
  const extension = gl.getExtension('EXT_texture_filter_anisotropic');
  if (extension) gl.texParameterf(gl.TEXTURE_2D, extension.TEXTURE_MAX_ANISOTROPY_EXT, samples);
}

function buildVertexArray(gl: Gl, array: GlVertexArray): void {
  gl.bindVertexArray((array.object = gl.createVertexArray()));
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (array.indices as GlBuffer).object ?? null);
  bindBuffer(gl, array.vertices);
  const share = array.vertices.size / array.sizes.reduce((sum, size) => sum + size, 0);
  let offset = 0;
  array.sizes.forEach((size, location) => {
    if (size === 0) return;
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, offset);
    offset += size * share;
  });
}

function buildTarget(gl: Gl, target: GlTarget): void {
  const { textures, antialias } = target;
  target.object = { frames: [], buffers: [], bufferPoints: [], colorPoints: [] };
  const { frames, buffers, bufferPoints, colorPoints } = target.object;
  const pointOf = (format: Gpu.TextureFormat, i: number): GLenum =>
    format === 'depth' ? gl.DEPTH_ATTACHMENT : gl.COLOR_ATTACHMENT0 + i;
  const addFrame = (): void => gl.bindFramebuffer(gl.FRAMEBUFFER, (frames[frames.length] = gl.createFramebuffer()));
  // Bytes and depth have 4 samples everywhere. Half floats may have fewer, or none.
  const [samples = 0] = ((antialias &&
    gl.getInternalformatParameter(gl.RENDERBUFFER, storageOf(gl, textures[0].format), gl.SAMPLES)) ||
    []) as Int32Array;
  const addBuffer = ({ format }: Pick<GlTexture, 'format'>): void => {
    const buffer = (buffers[buffers.length] = gl.createRenderbuffer());
    const { width, height } = textures[0];
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, Math.min(4, samples), storageOf(gl, format), width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, pointOf(format, 0), gl.RENDERBUFFER, buffer);
    bufferPoints.push(pointOf(format, 0));
  };
  const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  addFrame();
  textures.forEach(({ format, object }: GlTexture, i) => {
    gl.framebufferTexture2D(gl.FRAMEBUFFER, pointOf(format, i), gl.TEXTURE_2D, object ?? null, 0);
    if (format !== 'depth') colorPoints.push(pointOf(format, i));
  });
  gl.drawBuffers(colorPoints);
  if (antialias) {
    addFrame();
    textures.forEach(addBuffer);
  }
  if (target.depthBuffer) addBuffer({ format: 'depth' });
  gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
}

/** Makes the empty WebGL object for a handle, from its descriptor alone. */
export function buildObject(gl: Gl, resource: Exclude<GlResource, GlProgram>): void {
  if (resource.kind === 'buffer') {
    resource.object = gl.createBuffer();
    const hint = resource.usage === 'uniform' ? gl.DYNAMIC_DRAW : gl.STATIC_DRAW;
    gl.bufferData(bindBuffer(gl, resource), resource.size, hint);
  } else if (resource.kind === 'texture') buildTexture(gl, resource);
  else if (resource.kind === 'target') buildTarget(gl, resource);
  else buildVertexArray(gl, resource);
}

export function deleteObject(gl: Gl, resource: GlResource): void {
  if (!resource.object) return;
  if (resource.kind === 'buffer') gl.deleteBuffer(resource.object);
  else if (resource.kind === 'texture') gl.deleteTexture(resource.object);
  else if (resource.kind === 'program') deleteProgram(gl, resource.object.program);
  else if (resource.kind === 'vertexArray') gl.deleteVertexArray(resource.object);
  else {
    for (const frame of resource.object.frames) gl.deleteFramebuffer(frame);
    for (const buffer of resource.object.buffers) gl.deleteRenderbuffer(buffer);
  }
  resource.object = undefined;
}
