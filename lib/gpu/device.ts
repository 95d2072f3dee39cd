import type { Filter, Topology, Wrap } from '../formats/model-data.js';
import type { Bitmap, ImageEncoding } from '../platform/bitmap.js';

/** Describes a vertex, index or uniform buffer. */
export interface BufferDescriptor {
  /** Indices are always 32-bit. */
  readonly usage: 'vertex' | 'index' | 'uniform';
  /** In bytes. */
  readonly size: number;
  readonly refill?: () => void;
}

/** `rgba8` and `srgba8` are for images, `rgba16f` and `depth` for render targets, and the other two for data textures. */
export type TextureFormat = 'rgba8' | 'srgba8' | 'rgba16f' | 'depth' | 'rgba32f' | 'r32ui';

/** Describes a 2D texture. */
export interface TextureDescriptor {
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  /** Default `'nearest'`, the only filter for a data texture. A linear depth texture is for a `sampler2DShadow`. */
  readonly filter?: Filter;
  /** Default `'clamp'`. */
  readonly wrapU?: Wrap;
  readonly wrapV?: Wrap;
  readonly mipmaps?: boolean;
  /** For an image that is not four bytes a texel. `format` then says only whether it is sRGB. */
  readonly encoding?: ImageEncoding;
  /** With an encoding and mipmaps: how many levels there are, the first included. */
  readonly levels?: number;
  readonly refill?: () => void;
}

/** Describes a shader program, and the inputs that each draw with it supplies. */
export interface ProgramDescriptor {
  /** The name by which errors refer to the program. */
  readonly name: string;
  /** GLSL ES 3.00, without the `#version` line. Errors count lines from the last `#line 1 1`, if there is one. */
  readonly vertex: string;
  readonly fragment: string;
  /** Names to `#define` in both stages. */
  readonly defines?: readonly string[];
  /** The name of the attribute at each location. */
  readonly attributes?: readonly string[];
  /** Samplers, uniform blocks and `vec4` uniforms, in the order that a draw supplies them. */
  readonly textures?: readonly string[];
  readonly blocks?: readonly string[];
  readonly uniforms?: readonly string[];
}

/** Describes the buffers and the attribute layout of a vertex array. */
export interface VertexArrayDescriptor {
  readonly vertices: GpuBuffer;
  readonly indices: GpuBuffer;
  /**
   * The number of floats per vertex at each attribute location, or 0 if that attribute is absent. The attributes are not
   * interleaved: they follow one another in the buffer, and divide it in the ratio of their sizes.
   */
  readonly sizes: readonly number[];
}

/** Describes a render target, which is a framebuffer. */
export interface TargetDescriptor {
  /** Up to four color textures, in the order of the shader's outputs, then an optional depth texture. All have one size. */
  readonly textures: readonly GpuTexture[];
  /** Adds a depth renderbuffer, which shaders cannot read, in place of a depth texture. */
  readonly depthBuffer?: boolean;
  /** Whether the target is multisampled. It must then have one color texture. */
  readonly antialias?: boolean;
}

// A handle is any object that carries its kind and its descriptor. It outlives a lost context.
/** A device's handle to a buffer. */
export interface GpuBuffer extends BufferDescriptor {
  readonly kind: 'buffer';
}
/** A device's handle to a texture. */
export interface GpuTexture extends TextureDescriptor {
  readonly kind: 'texture';
}
/** A device's handle to a linked program. */
export interface GpuProgram extends ProgramDescriptor {
  readonly kind: 'program';
}
/** A device's handle to a vertex array. */
export interface GpuVertexArray extends VertexArrayDescriptor {
  readonly kind: 'vertexArray';
}
/** A device's handle to a render target. */
export interface GpuTarget extends TargetDescriptor {
  readonly kind: 'target';
}
/** Any of a device's handles. */
export type GpuResource = GpuBuffer | GpuTexture | GpuProgram | GpuVertexArray | GpuTarget;

/** A rectangle of a render target or the canvas, in fractions of its size from the top left corner. */
export type Viewport = readonly [x: number, y: number, width: number, height: number];

/** A render pass: where the next draws go, and what is cleared first. */
export interface Pass {
  /** Default: the surface. Clip space's bottom is a texture's first row, so the engine draws there upside down. */
  readonly target?: GpuTarget;
  /** The area that is drawn to and cleared. Default: the whole target. */
  readonly viewport?: Viewport;
  /** RGBA to clear to: as a shader would write it, so linear for an `srgba8` target. Default: none. */
  readonly clear?: ArrayLike<number>;
  readonly clearDepth?: boolean;
  /** A hint that the pass writes every pixel of its target, so that a tiled GPU need not load the old contents. */
  readonly overwrites?: boolean;
}

/**
 * What becomes of a pass's depth buffer and multisampled buffers when it ends. `'discard'` is a hint that no later pass
 * reads them, so that a tiled GPU need not write them to memory. Textures and the surface's color are always kept.
 */
export type StoreOp = 'store' | 'discard';

/** Fixed-function state. Reuse the object: a device skips the work when it sees the same one again. */
export interface DrawState {
  readonly topology: Topology;
  /** `true` blends by straight alpha. `'add'` adds the color multiplied by its alpha. */
  readonly blend: boolean | 'add';
  readonly depth: 'off' | 'test' | 'write';
  readonly cullBack: boolean;
  /** Whether front faces wind clockwise, as they do under a negative scale. */
  readonly clockwise: boolean;
}

/** The complete state of one draw call. It depends on no earlier call. */
export interface DrawCall {
  program: GpuProgram;
  state: DrawState;
  /** Without one, the shader makes its vertices from `gl_VertexID`. */
  vertexArray?: GpuVertexArray;
  textures: readonly GpuTexture[];
  blocks: readonly GpuBuffer[];
  uniforms: readonly Float32Array[];
  /** The range of indices, or of vertex numbers. */
  first: number;
  count: number;
  instances: number;
  /** Several ranges of indices, in place of those three numbers: `first`, `count` and `instances` for each. */
  ranges?: Int32Array;
}

/** A device's statistics. The first five count live objects, and the others are running totals. */
export interface DeviceCounts {
  buffers: number;
  textures: number;
  programs: number;
  vertexArrays: number;
  targets: number;
  drawCalls: number;
  bytesUploaded: number;
  programsLinked: number;
}

/** Links programs in the background, as `KHR_parallel_shader_compile` does. */
export interface ParallelLinker {
  /** The programs that are still being linked. A draw with one of them waits for it; `beginPass` does not. */
  readonly pending: ReadonlySet<GpuProgram>;
  /** Moves a new program to the background. It is linked there again after a lost context. */
  start(program: GpuProgram): void;
  /**
   * Takes the finished programs out of `pending`, without waiting for any.
   *
   * @throws `bad-shader` if one of them did not build.
   */
  poll(): void;
}

/** The engine's interface to the GPU. docs/ports.md says how to implement it. */
export interface Device {
  readonly maxTextureSize: number;
  /** Whether the surface is multisampled. */
  readonly antialias: boolean;
  readonly counts: Readonly<DeviceCounts>;
  /** Left out if the device cannot link programs in the background. */
  readonly parallelLinker?: ParallelLinker;
  /** Set by the engine. The device calls it when a lost context has been restored and its resources refilled. */
  onRestore: (() => void) | undefined;

  /** Whether its textures can have an encoding, or be `rgba16f`. */
  supports(storage: ImageEncoding | 'rgba16f'): boolean;
  /** Sets anisotropic filtering, from 1 to 16, for all present and future linear textures with mipmaps. */
  setAnisotropy(samples: number): void;

  createBuffer(descriptor: BufferDescriptor): GpuBuffer;
  createTexture(descriptor: TextureDescriptor): GpuTexture;
  /** Programs are linked together, at the next `beginPass` or `draw`. That throws `bad-shader` if one does not build. */
  createProgram(descriptor: ProgramDescriptor): GpuProgram;
  createVertexArray(descriptor: VertexArrayDescriptor): GpuVertexArray;
  createTarget(descriptor: TargetDescriptor): GpuTarget;
  /** Releasing twice is harmless. */
  release(resource: GpuResource): void;

  writeBuffer(buffer: GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void;
  /** Uploads whole rows of a data texture, or of an image with no mipmaps. `data` holds the whole texture. */
  writeRows(texture: GpuTexture, firstRow: number, rows: number, data: Float32Array | Uint32Array | Uint8Array): void;
  /** Fills an image texture, and its mipmaps, from a bitmap of the same size and encoding. */
  writeImage(texture: GpuTexture, bitmap: Bitmap): void;

  beginPass(pass: Pass): void;
  draw(call: DrawCall): void;
  /** A target's textures, and the first one's mipmaps, are up to date after this. */
  endPass(storeOp?: StoreOp): void;

  /** Releases everything. */
  destroy(): void;
}
