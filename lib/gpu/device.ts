import type { Filter, Topology, Wrap } from '../formats/model-data.js';
import type { Bitmap, ImageEncoding } from '../platform/bitmap.js';

/** Describes a vertex, index or uniform buffer. */
export interface BufferDescriptor {
  /** What the buffer holds. */
  readonly usage: 'vertex' | 'index' | 'uniform';
  /** The size in bytes, which is a positive multiple of 4. */
  readonly size: number;
  /** Uploads the contents again. The device calls it after a lost context has been restored. */
  readonly refill?: () => void;
}

/**
 * The texel format of a texture. `rgba8` and `srgba8` are for images and render targets, `rgba16f` and `depth` are for
 * render targets, and `rgba32f` and `r32ui` are for data textures.
 */
export type TextureFormat = 'rgba8' | 'srgba8' | 'rgba16f' | 'depth' | 'rgba32f' | 'r32ui';

/** Describes a 2D texture. */
export interface TextureDescriptor {
  /** The format of each texel. */
  readonly format: TextureFormat;
  /** The width in texels, from 1 to the device's `maxTextureSize`. */
  readonly width: number;
  /** The height in texels, from 1 to the device's `maxTextureSize`. */
  readonly height: number;
  /**
   * How texels are sampled. A data texture must use `'nearest'`. A depth texture with `'linear'` is for a
   * `sampler2DShadow`.
   *
   * @defaultValue `'nearest'`
   */
  readonly filter?: Filter;
  /** How horizontal coordinates outside 0 to 1 are handled. @defaultValue `'clamp'` */
  readonly wrapU?: Wrap;
  /** How vertical coordinates outside 0 to 1 are handled. @defaultValue `'clamp'` */
  readonly wrapV?: Wrap;
  /** Whether the texture has mipmaps. Data and depth textures cannot have them. @defaultValue `false` */
  readonly mipmaps?: boolean;
  /** The compressed or HDR encoding of an image. With an encoding, `format` only says whether the image is sRGB. */
  readonly encoding?: ImageEncoding;
  /** The number of mip levels of an encoded image, including the full-size level. If omitted, the chain is complete. */
  readonly levels?: number;
  /** Uploads the contents again. The device calls it after a lost context has been restored. */
  readonly refill?: () => void;
}

/** Describes a shader program, and the inputs that each draw with it supplies. */
export interface ProgramDescriptor {
  /** The name by which errors refer to the program. */
  readonly name: string;
  /**
   * The vertex shader, in GLSL ES 3.00 without the `#version` line. Errors count lines from the last `#line 1 1`, if
   * there is one.
   */
  readonly vertex: string;
  /** The fragment shader, in the same form as `vertex`. */
  readonly fragment: string;
  /** Names to `#define` in both stages. */
  readonly defines?: readonly string[];
  /** The name of the attribute at each location. */
  readonly attributes?: readonly string[];
  /** The names of the samplers, in the order of a draw call's `textures`. */
  readonly textures?: readonly string[];
  /** The names of the uniform blocks, in the order of a draw call's `blocks`. */
  readonly blocks?: readonly string[];
  /** The names of the `vec4` uniforms, in the order of a draw call's `uniforms`. */
  readonly uniforms?: readonly string[];
}

/**
 * How the components of a vertex attribute are stored. A shader always reads floats: `snorm` values from -1 to 1,
 * `unorm` values from 0 to 1, and `sint` and `uint` values as whole numbers.
 */
export type VertexFormat =
  'float32' | 'snorm8' | 'unorm8' | 'sint8' | 'uint8' | 'snorm16' | 'unorm16' | 'sint16' | 'uint16';

/** Describes the buffers and the attribute layout of a vertex array. */
export interface VertexArrayDescriptor {
  /** The buffer of vertex attributes, with the usage `'vertex'`. */
  readonly vertices: GpuBuffer;
  /** The buffer of indices, with the usage `'index'`. */
  readonly indices: GpuBuffer;
  /**
   * The number of components per vertex at each attribute location, up to 4, or 0 if that attribute is absent. The
   * attributes are not interleaved: they follow one another in the buffer, and divide it in the ratio of their bytes
   * per vertex, which are always a multiple of 4.
   */
  readonly sizes: readonly number[];
  /** The format at each attribute location. It needs `compactVertices`. If omitted, all are `'float32'`. */
  readonly formats?: readonly VertexFormat[];
  /** The format of the indices. `'uint16'` needs `compactVertices`. @defaultValue `'uint32'` */
  readonly indexFormat?: 'uint16' | 'uint32';
}

/** Describes a render target, which is a framebuffer. */
export interface TargetDescriptor {
  /**
   * Up to four color textures in the order of the shader's outputs, followed by an optional depth texture. They must
   * all have the same size.
   */
  readonly textures: readonly GpuTexture[];
  /** Adds a depth renderbuffer, which shaders cannot read, in place of a depth texture. */
  readonly depthBuffer?: boolean;
  /** Whether the target is multisampled. It must then have one color texture. */
  readonly antialias?: boolean;
}

/** A device's handle to a buffer. */
export interface GpuBuffer extends BufferDescriptor {
  /** Distinguishes a buffer from the other types of {@link GpuResource}. */
  readonly kind: 'buffer';
}
/** A device's handle to a texture. */
export interface GpuTexture extends TextureDescriptor {
  /** Distinguishes a texture from the other types of {@link GpuResource}. */
  readonly kind: 'texture';
}
/** A device's handle to a shader program. */
export interface GpuProgram extends ProgramDescriptor {
  /** Distinguishes a shader program from the other types of {@link GpuResource}. */
  readonly kind: 'program';
}
/** A device's handle to a vertex array. */
export interface GpuVertexArray extends VertexArrayDescriptor {
  /** Distinguishes a vertex array from the other types of {@link GpuResource}. */
  readonly kind: 'vertexArray';
}
/** A device's handle to a render target. */
export interface GpuTarget extends TargetDescriptor {
  /** Distinguishes a render target from the other types of {@link GpuResource}. */
  readonly kind: 'target';
}
/** Any of a device's handles. A handle has its `kind` and its descriptor's fields, and survives a lost context. */
export type GpuResource = GpuBuffer | GpuTexture | GpuProgram | GpuVertexArray | GpuTarget;

/** A rectangle of a render target or the canvas, in fractions of its size from the top left corner. */
export type Viewport = readonly [x: number, y: number, width: number, height: number];

/** Describes a render pass: the target of the following draw calls, and what is cleared first. */
export interface Pass {
  /**
   * The render target. If omitted, the pass draws to the canvas. The bottom of clip space is a texture's first row, so
   * the engine draws to a target upside down.
   */
  readonly target?: GpuTarget;
  /** The area that is drawn to and cleared. If omitted, it is the whole target. */
  readonly viewport?: Viewport;
  /**
   * The RGBA color to clear to, as a shader would write it, so it is linear for an `srgba8` target. If omitted, the
   * color is not cleared.
   */
  readonly clear?: ArrayLike<number>;
  /** Whether the depth buffer is cleared. @defaultValue `false` */
  readonly clearDepth?: boolean;
  /**
   * A target whose depth texture is copied to this pass's target first, within the viewport. Both must be the same
   * size, with no multisampling. It needs `depthCopy`. If omitted, nothing is copied.
   */
  readonly copyDepthFrom?: GpuTarget;
  /** A hint that the pass writes every pixel of its target, so that a tiled GPU need not load the old contents. */
  readonly overwrites?: boolean;
}

/**
 * What happens to a pass's depth buffer and multisampled buffers when it ends. `'discard'` is a hint that no later pass
 * reads them, so that a tiled GPU need not write them to memory. Textures and the canvas's color are always kept.
 */
export type StoreOp = 'store' | 'discard';

/** The fixed-function state of a draw call. Reuse the object: a device skips state changes for the same object. */
export interface DrawState {
  /** The type of primitive that the vertices form. */
  readonly topology: Topology;
  /**
   * The blend mode. `false` is opaque, `true` blends by straight alpha, and `'add'` adds the color multiplied by its
   * alpha.
   */
  readonly blend: boolean | 'add';
  /** How the depth buffer is used: not at all, for the depth test only, or for both the test and writing. */
  readonly depth: 'off' | 'test' | 'write';
  /** Whether back faces are culled. */
  readonly cullBack: boolean;
  /** Whether front faces wind clockwise, as they do under a negative scale. */
  readonly clockwise: boolean;
}

/** Vertex attributes that advance once per instance. Each is a `vec4` of floats, and they are interleaved. */
export interface InstanceAttributes {
  /** The buffer that holds them, with the usage `'vertex'`. */
  buffer: GpuBuffer;
  /** The position of the first instance in the buffer, in bytes. */
  byteOffset: number;
  /** The location of the first attribute. The others follow it. */
  location: number;
  /** The number of attributes that each instance has. */
  count: number;
}

/** The complete state of one draw call. It depends on no earlier call. */
export interface DrawCall {
  /** The shader program to draw with. */
  program: GpuProgram;
  /** The topology, blending, depth test and face culling. */
  state: DrawState;
  /** The vertices and indices. If omitted, the shader computes its vertices from `gl_VertexID`. */
  vertexArray?: GpuVertexArray;
  /** A texture for each name in the program's `textures`. */
  textures: readonly GpuTexture[];
  /** A uniform buffer for each name in the program's `blocks`. */
  blocks: readonly GpuBuffer[];
  /** Four numbers for each name in the program's `uniforms`. */
  uniforms: readonly Float32Array[];
  /** The position of the first index to draw, or the first vertex number if there is no vertex array. */
  first: number;
  /** The number of indices to draw, or the number of vertices if there is no vertex array. */
  count: number;
  /** The number of instances to draw, which is 1 without instancing. */
  instances: number;
  /**
   * Several index ranges for a multi-draw, as three numbers each that replace `first`, `count` and `instances`. It
   * requires a vertex array.
   */
  ranges?: Int32Array;
  /**
   * Per-instance attributes, in addition to those of the vertex array. They need `instanceAttributes`, and are never
   * combined with `ranges`. If omitted, the program's attributes at those locations read constants.
   */
  instanceAttributes?: InstanceAttributes;
}

/** The optional parts of {@link Device} that a device implements. The engine has a fallback for each. */
export interface OptionalDeviceFeatures {
  /** Whether a vertex array can have `formats` and an `indexFormat`. If omitted, it has floats and 32-bit indices. */
  readonly compactVertices?: boolean;
  /** Whether a draw call can have `instanceAttributes`. If omitted, shaders read the same values from textures. */
  readonly instanceAttributes?: boolean;
  /** Whether a pass can have `copyDepthFrom`. If omitted, a shadow map is redrawn whole when any caster in it moves. */
  readonly depthCopy?: boolean;
  /**
   * Whether the engine may use automatic levels of detail and occlusion culling, which ask nothing of the device. If
   * omitted, every mesh in the frustum is drawn at full detail, so that a test counts the same triangles in every run.
   */
  readonly reducedDetail?: boolean;
}

/** A device's statistics: the numbers of live resources, and running totals of its work. */
export interface DeviceCounts {
  /** The number of buffers that have not been released. */
  buffers: number;
  /** The number of textures that have not been released. */
  textures: number;
  /** The number of shader programs that have not been released. */
  programs: number;
  /** The number of vertex arrays that have not been released. */
  vertexArrays: number;
  /** The number of render targets that have not been released. */
  targets: number;
  /** The total number of draw calls since the device was created. */
  drawCalls: number;
  /** The total number of bytes written to buffers and textures since the device was created. */
  bytesUploaded: number;
  /** The total number of shader programs created, including those that have been released. */
  programsLinked: number;
}

/** Compiles and links shader programs in the background, as `KHR_parallel_shader_compile` does. */
export interface ParallelLinker {
  /** The programs that are still compiling. A `draw` with one of them waits for it, but `beginPass` does not. */
  readonly pending: ReadonlySet<GpuProgram>;
  /**
   * Starts compiling a new program in the background. After a lost context, it is compiled in the background again.
   *
   * @param program - A program that was just created, and has not been compiled yet.
   */
  start(program: GpuProgram): void;
  /**
   * Removes the finished programs from `pending`, without waiting for the others.
   *
   * @throws {@link ProsceniumError} `bad-shader` if a program failed to compile or link.
   */
  poll(): void;
}

/**
 * The GPU port: the interface through which the engine creates GPU resources and draws. `WebGLDevice` implements it for
 * a browser, and `HeadlessDevice` for tests. The manual's "Ports" page explains how to implement it.
 */
export interface Device {
  /** The largest width or height of a texture, in texels. */
  readonly maxTextureSize: number;
  /** Whether the canvas uses multisample antialiasing (MSAA). */
  readonly antialias: boolean;
  /** The device's statistics, which `Engine.stats` reads. */
  readonly counts: Readonly<DeviceCounts>;
  /** Compiles shaders in the background. It is `undefined` if the device cannot do that. */
  readonly parallelLinker?: ParallelLinker;
  /** The optional features that the device has. If it is `undefined`, the engine uses none of them. */
  readonly optionalFeatures?: OptionalDeviceFeatures;
  /** Set by the engine. The device calls it when a lost context has been restored and its resources refilled. */
  onRestore: (() => void) | undefined;

  /**
   * Tests for an optional texture format.
   *
   * @param storage - A compressed or HDR image encoding, or `'rgba16f'` for half-float render targets.
   * @returns Whether the device can create such a texture.
   */
  supports(storage: ImageEncoding | 'rgba16f'): boolean;
  /**
   * Sets anisotropic filtering for all current and future textures that have mipmaps and a linear filter.
   *
   * @param samples - The maximum number of samples, from 1 (off) to 16.
   */
  setAnisotropy(samples: number): void;

  /**
   * Creates an empty vertex, index or uniform buffer.
   *
   * @param descriptor - The buffer's usage and size.
   * @returns The buffer's handle.
   */
  createBuffer(descriptor: BufferDescriptor): GpuBuffer;
  /**
   * Creates an empty 2D texture.
   *
   * @param descriptor - The texture's format, size and sampling.
   * @returns The texture's handle.
   * @throws {@link ProsceniumError} `limit` if the width or height exceeds `maxTextureSize`.
   */
  createTexture(descriptor: TextureDescriptor): GpuTexture;
  /**
   * Creates a shader program. New programs are compiled together at the next `beginPass` or `draw`, which reports any
   * compile error.
   *
   * @param descriptor - The shaders' source and the names of their inputs.
   * @returns The program's handle.
   */
  createProgram(descriptor: ProgramDescriptor): GpuProgram;
  /**
   * Starts to compile a new program without waiting for it. The next `beginPass` or `draw` still waits for it, and
   * reports any error. If a device omits this method, compiling starts only then.
   *
   * @param program - A program that was just created.
   */
  startCompiling?(program: GpuProgram): void;
  /**
   * Creates a vertex array, which can be drawn with any program that uses the same attribute locations.
   *
   * @param descriptor - The buffers and the attribute layout.
   * @returns The vertex array's handle.
   */
  createVertexArray(descriptor: VertexArrayDescriptor): GpuVertexArray;
  /**
   * Creates a render target (a framebuffer).
   *
   * @param descriptor - The textures to render to, and the depth buffer and multisampling.
   * @returns The render target's handle.
   */
  createTarget(descriptor: TargetDescriptor): GpuTarget;
  /**
   * Frees a resource. Releasing it again does nothing.
   *
   * @param resource - A handle that this device created.
   */
  release(resource: GpuResource): void;

  /**
   * Uploads data to a part of a buffer.
   *
   * @param buffer - The buffer to write to.
   * @param byteOffset - The position of the first byte to write, which is a multiple of 4.
   * @param data - The data, which must fit in the buffer. Values of 8 or 16 bits are packed in a `Uint32Array`.
   */
  writeBuffer(buffer: GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void;
  /**
   * Uploads whole rows of a data texture, or of an image with no mipmaps and no encoding.
   *
   * @param texture - The texture to write to.
   * @param firstRow - The index of the first row to upload.
   * @param rows - The number of rows to upload.
   * @param data - The texels from row 0 on, in the array type of the texture's format. Only the given rows are read.
   */
  writeRows(texture: GpuTexture, firstRow: number, rows: number, data: Float32Array | Uint32Array | Uint8Array): void;
  /**
   * Uploads a whole image and its mipmaps.
   *
   * @param texture - An `rgba8` or `srgba8` texture.
   * @param bitmap - An image with the same size and encoding as the texture.
   */
  writeImage(texture: GpuTexture, bitmap: Bitmap): void;

  /**
   * Starts a render pass. Passes cannot be nested.
   *
   * @param pass - The target, the viewport and what to clear.
   * @throws {@link ProsceniumError} `bad-shader` if a new program fails to compile or link.
   */
  beginPass(pass: Pass): void;
  /**
   * Issues a draw call, between `beginPass` and `endPass`.
   *
   * @param call - The complete state of the draw call. The engine reuses this object and its arrays.
   * @throws {@link ProsceniumError} `bad-shader` if a new program fails to compile or link.
   */
  draw(call: DrawCall): void;
  /**
   * Ends the render pass. Afterward the target's textures, and the mipmaps of its first texture, are up to date.
   *
   * @param storeOp - Whether the depth buffer and the multisampled buffers are kept. The default is `'store'`.
   */
  endPass(storeOp?: StoreOp): void;

  /** Releases every resource. The engine calls it when it is destroyed. */
  destroy(): void;
}
