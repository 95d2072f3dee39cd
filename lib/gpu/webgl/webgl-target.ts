import { createFramebufferInfo } from 'twgl.js';
import type { GpuTarget, TextureFormat } from '../device.js';
import { internalFormatOf } from './webgl-texture.js';
import type { GlTexture } from './webgl-texture.js';

/** The WebGL objects behind a render target. */
interface Framebuffers {
  /** The framebuffer that passes draw to. It is multisampled if the target is. */
  readonly draw: WebGLFramebuffer;
  /** With multisampling, the framebuffer of the target's textures, into which `draw` is resolved. */
  readonly resolve?: WebGLFramebuffer;
  readonly renderbuffers: WebGLRenderbuffer[];
  /** The attachment points of the renderbuffers, which are all in `draw`. */
  readonly renderbufferPoints: GLenum[];
  /** The attachment points of the color textures. */
  readonly colorPoints: GLenum[];
}

export type GlTarget = GpuTarget & { object?: Framebuffers };

const MAX_SAMPLES = 4;

/** Every GPU has 4 samples for 8-bit color and for depth. For half floats it may have fewer, or none. */
function sampleCountFor(gl: WebGL2RenderingContext, format: TextureFormat): number {
  const internalFormat = internalFormatOf(gl, { format });
  const counts = gl.getInternalformatParameter(gl.RENDERBUFFER, internalFormat, gl.SAMPLES) as Int32Array | null;
  return Math.min(counts?.[0] ?? 0, MAX_SAMPLES);
}

function attachmentPointOf(gl: WebGL2RenderingContext, format: TextureFormat, index: number): GLenum {
  return format === 'depth' ? gl.DEPTH_ATTACHMENT : gl.COLOR_ATTACHMENT0 + index;
}

/** Creates a target's framebuffers. The framebuffer that was bound stays bound, as a pass may be under way. */
export function createFramebuffers(gl: WebGL2RenderingContext, target: GpuTarget): Framebuffers {
  const { antialias, depthBuffer } = target;
  const textures: readonly GlTexture[] = target.textures;
  const { width, height } = textures[0];
  const samples = antialias ? sampleCountFor(gl, textures[0].format) : 0;

  const textureAttachments = textures.map(({ format, object }, index) => ({
    attachment: object,
    attachmentPoint: attachmentPointOf(gl, format, index),
  }));
  const renderbufferFormats = antialias ? textures.map(({ format }) => format) : [];
  if (depthBuffer) renderbufferFormats.push('depth');
  // twgl creates a renderbuffer for each attachment that has a sample count.
  const renderbufferAttachments = renderbufferFormats.map((format) => ({
    format: internalFormatOf(gl, { format }),
    samples,
    attachmentPoint: attachmentPointOf(gl, format, 0),
  }));
  const drawTextures = antialias ? [] : textureAttachments;

  const previous = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  const resolve = antialias ? createFramebufferInfo(gl, textureAttachments, width, height) : undefined;
  const draw = createFramebufferInfo(gl, [...drawTextures, ...renderbufferAttachments], width, height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, previous);

  const texturePoints = textureAttachments.map(({ attachmentPoint }) => attachmentPoint);
  return {
    draw: draw.framebuffer,
    resolve: resolve?.framebuffer,
    renderbuffers: draw.attachments.slice(drawTextures.length),
    renderbufferPoints: renderbufferAttachments.map(({ attachmentPoint }) => attachmentPoint),
    colorPoints: texturePoints.filter((point) => point !== gl.DEPTH_ATTACHMENT),
  };
}

export function deleteFramebuffers(gl: WebGL2RenderingContext, { draw, resolve, renderbuffers }: Framebuffers): void {
  gl.deleteFramebuffer(draw);
  if (resolve) gl.deleteFramebuffer(resolve);
  for (const renderbuffer of renderbuffers) gl.deleteRenderbuffer(renderbuffer);
}
