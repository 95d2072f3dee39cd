import type { Filter, Topology, Wrap } from '../formats/model-data.js';
import type { Bitmap, ImageEncoding } from '../platform/bitmap.js';

interface Refillable {
  /** Writes the contents again. A device that has lost them, with its context, calls this once it is back. */
  readonly refill?: () => void;
}

/** What `Device.createBuffer` takes. */
export interface BufferDescriptor extends Refillable {
  /** Indices are always 32-bit. */
  readonly usage: 'vertex' | 'index' | 'uniform';
  /** In bytes. */
  readonly size: number;
}

/** Two formats for images, in linear and sRGB encoding; two that are only drawn to; and two for tables of numbers. */
export type TextureFormat = 'rgba8' | 'srgba8' | 'rgba16f' | 'depth' | 'rgba32f' | 'r32ui';

/** What `Device.createTexture` takes. */
export interface TextureDescriptor extends Refillable {
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  /** Default `'nearest'`, which is all that a table may use. Linear depth is for a `sampler2DShadow`. */
  readonly filter?: Filter;
  /** Default `'clamp'`. */
  readonly wrapU?: Wrap;
  readonly wrapV?: Wrap;
  readonly mipmaps?: boolean;
  /** For an image that is not four bytes a texel. `format` then says only whether it is sRGB. */
  readonly encoding?: ImageEncoding;
  /** With an encoding and mipmaps: how many levels there are, the first included. */
  readonly levels?: number;
}

/** What `Device.createProgram` takes. */
export interface ProgramDescriptor {
  /** For errors. */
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

/** What `Device.createVertexArray` takes. */
export interface VertexArrayDescriptor {
  readonly vertices: GpuBuffer;
  readonly indices: GpuBuffer;
  /** How many floats each location has for a vertex; 0 for one that is absent. In turn, they share out the buffer in that ratio. */
  readonly sizes: readonly number[];
}

/** What `Device.createTarget` takes. */
export interface TargetDescriptor {
  /** Of one size: up to four for a fragment shader's outputs, in order, and then perhaps one of depth. */
  readonly textures: readonly GpuTexture[];
  /** Adds depth that cannot be read, in place of a texture of it. */
  readonly depthBuffer?: boolean;
  /** Only with one colour texture. */
  readonly antialias?: boolean;
}

// A handle is whatever object a device likes, so long as it carries its kind and descriptor. It outlives a lost context.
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
/** A device's handle to a layout of vertices and their indices. */
export interface GpuVertexArray extends VertexArrayDescriptor {
  readonly kind: 'vertexArray';
}
/** A device's handle to textures that can be drawn into. */
export interface GpuTarget extends TargetDescriptor {
  readonly kind: 'target';
}
/** Anything that `Device.release` takes. */
export type GpuResource = GpuBuffer | GpuTexture | GpuProgram | GpuVertexArray | GpuTarget;

/** Part of a picture, as fractions of it from the top left corner. */
export type Viewport = readonly [x: number, y: number, width: number, height: number];

/** Where the next draws go, and what is cleared first. */
export interface Pass {
  /** Default: the surface. Clip space's bottom is a texture's first row, so the engine draws there upside down. */
  readonly target?: GpuTarget;
  /** What is drawn to and cleared. Default: all of it. */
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
  /** Mixes by straight alpha, or adds its colour times that alpha. */
  readonly blend: boolean | 'add';
  readonly depth: 'off' | 'test' | 'write';
  readonly cullBack: boolean;
  /** Whether front faces wind clockwise, as they do under a mirror. */
  readonly clockwise: boolean;
}

/** All that one draw needs. It depends on no earlier one. */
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

/** The first five are live objects. The rest only rise. */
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

/** The GPU, as little of it as the engine needs. docs/ports.md says how to write one. */
export interface Device {
  readonly maxTextureSize: number;
  /** Whether the surface is multisampled. */
  readonly antialias: boolean;
  readonly counts: Readonly<DeviceCounts>;
  /** Left out if the device cannot link programs in the background. */
  readonly parallelLinker?: ParallelLinker;
  /** Set by the engine. The device calls it when a lost context is back and refilled. */
  onRestore: (() => void) | undefined;

  /** Whether its textures can have an encoding, or be `rgba16f`. */
  supports(storage: ImageEncoding | 'rgba16f'): boolean;
  /** For every texture that is linear and has mipmaps, now and later: from 1 to 16, or as near as the GPU goes. */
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
  /** Copies whole rows of a table, or of an image with no mipmaps, from `data`, which holds all of it. */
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
