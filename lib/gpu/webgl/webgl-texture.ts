import { setTextureParameters } from 'twgl.js';
import type { Wrap } from '../../formats/model-data.js';
import type { ImageEncoding } from '../../platform/bitmap.js';
import type { GpuTexture, TextureDescriptor, TextureFormat } from '../device.js';

export type GlTexture = GpuTexture & { object?: WebGLTexture };

const INTERNAL_FORMATS = {
  rgba8: 'RGBA8',
  srgba8: 'SRGB8_ALPHA8',
  rgba16f: 'RGBA16F',
  depth: 'DEPTH_COMPONENT24',
  rgba32f: 'RGBA32F',
  r32ui: 'R32UI',
} as const satisfies Record<TextureFormat, string>;

const WRAP_MODES = {
  repeat: 'REPEAT',
  clamp: 'CLAMP_TO_EDGE',
  mirror: 'MIRRORED_REPEAT',
} as const satisfies Record<Wrap, string>;

/** The internal formats of each encoding, and the extensions that provide them. */
const ENCODINGS: Record<ImageEncoding, { linear: GLenum; srgb: GLenum; extensions: string[] }> = {
  rgb9e5: { linear: 0x8c3d, srgb: 0x8c3d, extensions: [] },
  astc: { linear: 0x93b0, srgb: 0x93d0, extensions: ['WEBGL_compressed_texture_astc'] },
  bc3: {
    linear: 0x83f3,
    srgb: 0x8c4f,
    extensions: ['WEBGL_compressed_texture_s3tc', 'WEBGL_compressed_texture_s3tc_srgb'],
  },
  bc7: { linear: 0x8e8c, srgb: 0x8e8d, extensions: ['EXT_texture_compression_bptc'] },
  etc1: { linear: 0x9274, srgb: 0x9275, extensions: ['WEBGL_compressed_texture_etc'] },
  etc2: { linear: 0x9278, srgb: 0x9279, extensions: ['WEBGL_compressed_texture_etc'] },
};

/** Enables the extensions that a format needs, and returns whether it could. A restored context has them all off. */
export function enableStorage(gl: WebGL2RenderingContext, storage: ImageEncoding | 'rgba16f'): boolean {
  if (storage !== 'rgba16f') return ENCODINGS[storage].extensions.every((name) => gl.getExtension(name));
  return Boolean(gl.getExtension('EXT_color_buffer_float') ?? gl.getExtension('EXT_color_buffer_half_float'));
}

export function internalFormatOf(
  gl: WebGL2RenderingContext,
  { format, encoding }: Pick<TextureDescriptor, 'format' | 'encoding'>,
): GLenum {
  if (!encoding) return gl[INTERNAL_FORMATS[format]];
  return format === 'srgba8' ? ENCODINGS[encoding].srgb : ENCODINGS[encoding].linear;
}

/** Returns the pixel format and the component type in which a texture's rows are uploaded. */
export function uploadFormatOf(gl: WebGL2RenderingContext, { format }: GlTexture): { format: GLenum; type: GLenum } {
  if (format === 'r32ui') return { format: gl.RED_INTEGER, type: gl.UNSIGNED_INT };
  return { format: gl.RGBA, type: format === 'rgba32f' ? gl.FLOAT : gl.UNSIGNED_BYTE };
}

/**
 * Creates an empty texture. Its storage is immutable (`texStorage2D`), which twgl's `createTexture` does not offer:
 * that cannot allocate a compressed texture without its data, and may cost a mip chain that is never used.
 */
export function createTexture(gl: WebGL2RenderingContext, descriptor: TextureDescriptor): WebGLTexture {
  const { format, width, height, mipmaps, encoding, wrapU = 'clamp', wrapV = 'clamp' } = descriptor;
  if (encoding || format === 'rgba16f') enableStorage(gl, encoding ?? 'rgba16f');
  const fullChain = 32 - Math.clz32(Math.max(width, height));
  const levels = mipmaps ? (descriptor.levels ?? fullChain) : 1;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, levels, internalFormatOf(gl, descriptor), width, height);

  const isLinear = descriptor.filter === 'linear';
  const filter = isLinear ? gl.LINEAR : gl.NEAREST;
  const mipmapFilter = isLinear ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_LINEAR;
  setTextureParameters(gl, texture, {
    min: mipmaps ? mipmapFilter : filter,
    mag: filter,
    wrapS: gl[WRAP_MODES[wrapU]],
    wrapT: gl[WRAP_MODES[wrapV]],
    compareMode: isLinear && format === 'depth' ? gl.COMPARE_REF_TO_TEXTURE : undefined,
  });
  return texture;
}

/**
 * Returns whether the renderer is, or may be, Mesa's software rasterizer. Its anisotropic filter visits every texel
 * under a pixel, which can take minutes for a distant, repeating texture.
 */
export function mayBeLlvmpipe(gl: WebGL2RenderingContext): boolean {
  let renderer = gl.getParameter(gl.RENDERER) as string;
  // Firefox gives the real name at once, and warns if this extension is used.
  const debugInfo = renderer === 'WebKit WebGL' && gl.getExtension('WEBGL_debug_renderer_info');
  if (debugInfo) renderer = gl.getParameter(debugInfo.UNMASKED_RENDERER_WEBGL) as string;
  // WebKitGTK reports every renderer as Apple's.
  return /llvmpipe/.test(renderer) || (renderer === 'Apple GPU' && /Linux/.test(navigator.userAgent));
}

/** Sets the anisotropy of the bound texture. The GPU clamps it to its own limit. */
export function setAnisotropy(gl: WebGL2RenderingContext, samples: number): void {
  const extension = gl.getExtension('EXT_texture_filter_anisotropic');
  if (extension) gl.texParameterf(gl.TEXTURE_2D, extension.TEXTURE_MAX_ANISOTROPY_EXT, samples);
}
