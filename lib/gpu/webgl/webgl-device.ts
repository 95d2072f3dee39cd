import { ProsceniumError } from '../../core/errors.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { Bitmap, ImageEncoding } from '../../platform/bitmap.js';
import type * as Gpu from '../device.js';
import { checkTextureSize, ResourceTracker, rowLengthOf } from '../resource-tracker.js';
import { bytesPerIndexOf } from '../vertex-formats.js';
import { bindBuffer } from './webgl-buffer.js';
import type { GlBuffer } from './webgl-buffer.js';
import { createObject, deleteObject } from './webgl-objects.js';
import type { GlResource } from './webgl-objects.js';
import { WebGLParallelLinker } from './webgl-parallel-linker.js';
import { linkPrograms } from './webgl-program.js';
import type { GlProgram } from './webgl-program.js';
import type { GlTarget } from './webgl-target.js';
import { enableStorage, internalFormatOf, mayBeLlvmpipe, setAnisotropy, uploadFormatOf } from './webgl-texture.js';
import type { GlTexture } from './webgl-texture.js';
import { bindInstanced } from './webgl-vertex-array.js';
import type { GlVertexArray } from './webgl-vertex-array.js';

/** The attributes of the WebGL2 context that a {@link WebGLDevice} requests. */
export interface WebGLDeviceOptions {
  /** Whether the canvas uses multisample antialiasing (MSAA). @defaultValue `true` */
  antialias?: boolean;
  /**
   * Whether the canvas stays readable after the browser has shown it, such as for screenshots. It has some cost on
   * tiled GPUs.
   *
   * @defaultValue `false`
   */
  preserveDrawingBuffer?: boolean;
}

const WEBGL_DEVICE_OPTIONS = ['antialias', 'preserveDrawingBuffer'] as const;

/** A cache of the context's bindings, kept across frames, so that a draw sets only the state that differs. */
interface Bindings {
  program?: GlProgram;
  state?: Gpu.DrawState;
  vertexArray?: WebGLVertexArrayObject | null;
  textures: (GlTexture | undefined)[];
  blocks: (GlBuffer | undefined)[];
}

interface ProvokingVertex {
  provokingVertexWEBGL(mode: GLenum): void;
}

const FIRST_VERTEX_CONVENTION = 0x8e4d;
/** Reported while the context is lost, so that loading can continue. */
const FALLBACK_MAX_TEXTURE_SIZE = 8192;
const FULL_VIEWPORT: Gpu.Viewport = [0, 0, 1, 1];
/** Depth is cleared only while it can be written. */
const DEPTH_CLEAR_STATE: Gpu.DrawState = {
  topology: 'triangles',
  blend: false,
  depth: 'write',
  cullBack: true,
  clockwise: false,
};

const TOPOLOGIES = { triangles: 'TRIANGLES', lines: 'LINES', points: 'POINTS' } as const;

/**
 * The GPU device for a canvas's WebGL2 context, which an `Engine` creates by default. It recovers from any number of
 * context losses. It caches the context's bindings, so make no WebGL calls of your own on that context.
 */
export class WebGLDevice implements Gpu.Device {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = WEBGL_DEVICE_OPTIONS;

  readonly antialias: boolean;
  readonly optionalFeatures: Gpu.OptionalDeviceFeatures = {
    compactVertices: true,
    instanceAttributes: true,
    depthCopy: true,
    reducedDetail: true,
  };
  onRestore: (() => void) | undefined;
  readonly #gl: WebGL2RenderingContext;
  readonly #resources = new ResourceTracker<GlResource>();
  readonly #listeners = new AbortController();
  readonly #unlinked = new Set<GlProgram>();
  /** Holds the programs of `startCompiling`. It is never polled, so it needs no extension. */
  readonly #earlyLinker: WebGLParallelLinker;
  #parallelLinker: WebGLParallelLinker | undefined;
  #anisotropy = 1;
  #mayBeLlvmpipe: boolean | undefined;
  #bound: Bindings = { textures: [], blocks: [] };
  #scissoring = false;
  #target: GlTarget | undefined;
  #multiDraw: WEBGL_multi_draw | null = null;
  #rangeLists = new Int32Array(0);
  #maxTextureSize = 0;

  /**
   * Creates a device on a canvas's WebGL2 context.
   *
   * @param canvas - A canvas that has no other type of context.
   * @param options - The context's attributes. They have no effect if the canvas already has a WebGL2 context.
   * @throws {@link ProsceniumError} `no-webgl2` if the browser provides no WebGL2 context.
   */
  constructor(canvas: HTMLCanvasElement, options: WebGLDeviceOptions = {}) {
    checkConstructorOptions(new.target, options, WEBGL_DEVICE_OPTIONS);
    const { antialias = true, preserveDrawingBuffer = false } = options;
    const gl = canvas.getContext('webgl2', { alpha: false, antialias, preserveDrawingBuffer });
    if (!gl) {
      const advice = 'Use a current browser with hardware acceleration on, and a canvas with no other kind of context.';
      throw new ProsceniumError('no-webgl2', `This game needs WebGL2, and the browser did not provide it. ${advice}`);
    }
    this.#gl = gl;
    this.#earlyLinker = new WebGLParallelLinker(gl, this.#unlinked, () => this.#invalidateBindings());
    this.antialias = gl.getContextAttributes()?.antialias ?? antialias;
    this.#initializeContext();
    const { signal } = this.#listeners;
    canvas.addEventListener('webglcontextlost', (event) => this.#onContextLost(event), { signal });
    canvas.addEventListener('webglcontextrestored', () => this.#onContextRestored(), { signal });
  }

  get maxTextureSize(): number {
    // A lost context answers null, which becomes 0.
    this.#maxTextureSize ||= Number(this.#gl.getParameter(this.#gl.MAX_TEXTURE_SIZE));
    return this.#maxTextureSize || FALLBACK_MAX_TEXTURE_SIZE;
  }

  get counts(): Readonly<Gpu.DeviceCounts> {
    return this.#resources.counts;
  }

  get parallelLinker(): Gpu.ParallelLinker | undefined {
    return this.#parallelLinker;
  }

  supports(storage: ImageEncoding | 'rgba16f'): boolean {
    return enableStorage(this.#gl, storage);
  }

  setAnisotropy(samples: number): void {
    this.#anisotropy = samples;
    this.#resources.live.forEach(this.#applyAnisotropy);
  }

  createBuffer(descriptor: Gpu.BufferDescriptor): Gpu.GpuBuffer {
    return this.#create({ ...descriptor, kind: 'buffer' });
  }

  createTexture(descriptor: Gpu.TextureDescriptor): Gpu.GpuTexture {
    checkTextureSize(descriptor, this.maxTextureSize);
    return this.#create({ ...descriptor, kind: 'texture' });
  }

  createProgram(descriptor: Gpu.ProgramDescriptor): Gpu.GpuProgram {
    return this.#create({ ...descriptor, kind: 'program' });
  }

  startCompiling(program: Gpu.GpuProgram): void {
    this.#earlyLinker.start(program);
    this.#gl.flush();
  }

  createVertexArray(descriptor: Gpu.VertexArrayDescriptor): Gpu.GpuVertexArray {
    return this.#create({ ...descriptor, kind: 'vertexArray' });
  }

  createTarget(descriptor: Gpu.TargetDescriptor): Gpu.GpuTarget {
    return this.#create({ ...descriptor, kind: 'target' });
  }

  release(resource: Gpu.GpuResource): void {
    this.#unlinked.delete(resource as GlProgram);
    this.#earlyLinker.cancel(resource as GlProgram);
    this.#parallelLinker?.cancel(resource as GlProgram);
    if (this.#resources.remove(resource)) deleteObject(this.#invalidateBindings(), resource);
  }

  writeBuffer(buffer: Gpu.GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void {
    const gl = buffer.usage === 'index' ? this.#invalidateBindings() : this.#gl;
    gl.bufferSubData(bindBuffer(gl, buffer), byteOffset, data);
    this.#resources.counts.bytesUploaded += data.byteLength;
  }

  writeRows(
    texture: Gpu.GpuTexture,
    firstRow: number,
    rows: number,
    data: Float32Array | Uint32Array | Uint8Array,
  ): void {
    const gl = this.#bindForWriting(texture);
    const { format, type } = uploadFormatOf(gl, texture);
    const rowLength = rowLengthOf(texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, firstRow, texture.width, rows, format, type, data, firstRow * rowLength);
    this.#resources.counts.bytesUploaded += rows * rowLength * data.BYTES_PER_ELEMENT;
  }

  writeImage(texture: Gpu.GpuTexture, { width, height, pixels, levels }: Bitmap): void {
    const gl = this.#bindForWriting(texture);
    if (levels) {
      levels.slice(0, texture.mipmaps ? texture.levels : 1).forEach((data, level) => {
        const area = [gl.TEXTURE_2D, level, 0, 0, width >> level || 1, height >> level || 1] as const;
        if (texture.encoding === 'rgb9e5') gl.texSubImage2D(...area, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV, data);
        else gl.compressedTexSubImage2D(...area, internalFormatOf(gl, texture), data);
        this.#resources.counts.bytesUploaded += data.byteLength;
      });
      return;
    }
    // Bytes and browser images take the same call, though the typings list them apart.
    if (pixels)
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels as Uint8Array);
    if (texture.mipmaps) {
      gl.generateMipmap(gl.TEXTURE_2D);
      // The GPU then makes these mipmaps while the next image is uploaded, and not at the end of the frame.
      gl.flush();
    }
    this.#resources.counts.bytesUploaded += width * height * 4;
  }

  beginPass({ target, viewport = FULL_VIEWPORT, clear, clearDepth, copyDepthFrom, overwrites }: Gpu.Pass): void {
    const gl = this.#gl;
    const { width = gl.drawingBufferWidth, height = gl.drawingBufferHeight } = target?.textures[0] ?? {};
    this.#linkNewPrograms();
    this.#target = target;
    const framebuffers = this.#target?.object;
    if (target) gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffers?.draw ?? null);
    if (overwrites && framebuffers) gl.invalidateFramebuffer(gl.FRAMEBUFFER, framebuffers.colorPoints);
    // Edges are rounded, not sizes, so that viewports which meet leave no gap.
    const left = Math.round(viewport[0] * width);
    const top = Math.round(viewport[1] * height);
    const columns = Math.round((viewport[0] + viewport[2]) * width) - left;
    const rows = Math.round((viewport[1] + viewport[3]) * height) - top;
    const y = target ? top : height - top - rows;
    gl.viewport(left, y, columns, rows);
    this.#scissoring = viewport !== FULL_VIEWPORT;
    if (this.#scissoring) {
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(left, y, columns, rows);
    }
    if ((clearDepth || copyDepthFrom) && this.#bound.state?.depth !== 'write') this.#applyState(DEPTH_CLEAR_STATE);
    const source: GlTarget | undefined = copyDepthFrom;
    if (source?.object && framebuffers) {
      const corners = [left, y, left + columns, y + rows] as const;
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source.object.draw);
      gl.blitFramebuffer(...corners, ...corners, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffers.draw);
    }
    if (clear) gl.clearColor(clear[0], clear[1], clear[2], target ? (clear[3] ?? 1) : 1);
    if (clear || clearDepth) gl.clear((clear ? gl.COLOR_BUFFER_BIT : 0) | (clearDepth ? gl.DEPTH_BUFFER_BIT : 0));
  }

  draw(call: Gpu.DrawCall): void {
    const gl = this.#gl;
    const program: GlProgram = call.program;
    const { vertexArray } = call;
    this.#linkNewPrograms();
    if (!program.object) this.#parallelLinker?.finish(program);
    if (!program.object) return;
    const bound = this.#bound;
    if (bound.program !== program) gl.useProgram(program.object.program);
    if (bound.state !== call.state) this.#applyState(call.state);
    bound.program = program;
    this.#bindVertexArray(vertexArray, call.instanceAttributes);

    for (let unit = 0; unit < call.textures.length; unit++) {
      const texture: GlTexture = call.textures[unit];
      if (bound.textures[unit] === texture) continue;
      bound.textures[unit] = texture;
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture.object ?? null);
    }
    for (let binding = 0; binding < call.blocks.length; binding++) {
      const block: GlBuffer = call.blocks[binding];
      if (bound.blocks[binding] !== block) gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, block.object ?? null);
      bound.blocks[binding] = block;
    }
    for (let i = 0; i < call.uniforms.length; i++) gl.uniform4fv(program.object.uniforms[i], call.uniforms[i]);

    const mode = gl[TOPOLOGIES[call.state.topology]];
    const bytesPerIndex = vertexArray ? bytesPerIndexOf(vertexArray) : 0;
    const type = bytesPerIndex === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT;
    if (call.ranges) return this.#drawRanges(mode, type, bytesPerIndex, call.ranges);
    if (vertexArray) gl.drawElementsInstanced(mode, call.count, type, call.first * bytesPerIndex, call.instances);
    else gl.drawArraysInstanced(mode, call.first, call.count, call.instances);
    this.#resources.counts.drawCalls++;
  }

  endPass(storeOp: Gpu.StoreOp = 'store'): void {
    const gl = this.#gl;
    const discards = storeOp === 'discard';
    if (this.#scissoring) gl.disable(gl.SCISSOR_TEST);
    if (discards && !this.#target) gl.invalidateFramebuffer(gl.FRAMEBUFFER, [gl.DEPTH]);
    if (!this.#target?.object) return;
    const { textures, object, antialias } = this.#target;
    const [texture] = textures;
    const { width, height } = texture;
    if (antialias) {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, object.resolve ?? null);
      const mask = gl.COLOR_BUFFER_BIT | (textures[1] ? gl.DEPTH_BUFFER_BIT : 0);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, gl.NEAREST);
    }
    // After a resolve, the framebuffer that was drawn to is bound only for reading.
    if (discards && object.renderbufferPoints.length > 0)
      gl.invalidateFramebuffer(antialias ? gl.READ_FRAMEBUFFER : gl.FRAMEBUFFER, object.renderbufferPoints);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    if (texture.mipmaps) this.#bindForWriting(texture).generateMipmap(gl.TEXTURE_2D);
  }

  /** Releases every resource. The context stays alive, so that another engine can use the canvas. */
  destroy(): void {
    this.#listeners.abort();
    this.#gl.useProgram(null);
    this.#gl.bindVertexArray(null);
    for (const resource of this.#resources.live) this.release(resource);
  }

  /** Sets the state that stays the same for the life of a context. */
  #initializeContext(): void {
    const gl = this.#invalidateBindings();
    gl.depthFunc(gl.LEQUAL);
    this.#multiDraw = gl.getExtension('WEBGL_multi_draw');
    // An image element is uploaded as it is stored, as an ImageBitmap is.
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
    if (gl.getExtension('KHR_parallel_shader_compile'))
      this.#parallelLinker ??= new WebGLParallelLinker(gl, this.#unlinked, () => this.#invalidateBindings());
    // The engine's flat varyings are equal at all three vertices. Browsers offer this where GL's convention is slow.
    const provokingVertex = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
    provokingVertex?.provokingVertexWEBGL(FIRST_VERTEX_CONVENTION);
  }

  #bindVertexArray(vertexArray: GlVertexArray | undefined, attributes: Gpu.InstanceAttributes | undefined): void {
    const bound = this.#bound;
    if (attributes && vertexArray?.object) {
      bound.vertexArray = bindInstanced(this.#gl, vertexArray, attributes, bound.vertexArray);
      return;
    }
    const object = vertexArray?.object?.plain ?? null;
    if (bound.vertexArray !== object) this.#gl.bindVertexArray(object);
    bound.vertexArray = object;
  }

  #drawRanges(mode: GLenum, type: GLenum, bytesPerIndex: number, ranges: Int32Array): void {
    const gl = this.#gl;
    const n = ranges.length / 3;
    // Multi-draw takes three lists: n index counts, n byte offsets and n instance counts. They share one array.
    this.#rangeLists = ensureCapacity(this.#rangeLists, 3 * n);
    const lists = this.#rangeLists;
    for (let i = 0; i < n; i++) {
      const offset = ranges[3 * i] * bytesPerIndex;
      const count = ranges[3 * i + 1];
      const instances = ranges[3 * i + 2];
      lists[i] = count;
      lists[n + i] = offset;
      lists[2 * n + i] = instances;
      if (!this.#multiDraw) gl.drawElementsInstanced(mode, count, type, offset, instances);
    }
    this.#multiDraw?.multiDrawElementsInstancedWEBGL(mode, lists, 0, type, lists, n, lists, 2 * n, n);
    this.#resources.counts.drawCalls += this.#multiDraw ? 1 : n;
  }

  #applyState(state: Gpu.DrawState): void {
    const gl = this.#gl;
    const { blend, depth, cullBack, clockwise } = state;
    this.#bound.state = state;
    this.#setEnabled(gl.BLEND, Boolean(blend));
    if (blend) {
      const destinationFactor = blend === 'add' ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA;
      gl.blendFuncSeparate(gl.SRC_ALPHA, destinationFactor, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    }
    this.#setEnabled(gl.DEPTH_TEST, depth !== 'off');
    this.#setEnabled(gl.CULL_FACE, cullBack);
    gl.depthMask(depth === 'write');
    gl.frontFace(clockwise ? gl.CW : gl.CCW);
  }

  #setEnabled(capability: GLenum, isEnabled: boolean): void {
    if (isEnabled) this.#gl.enable(capability);
    else this.#gl.disable(capability);
  }

  /** Forgets the cached bindings, and returns the context for a call that may change them. */
  #invalidateBindings(): WebGL2RenderingContext {
    this.#bound = { textures: [], blocks: [] };
    return this.#gl;
  }

  /** Binds a texture for writing, on the unit that already holds it if there is one. Returns the context. */
  #bindForWriting(texture: GlTexture): WebGL2RenderingContext {
    const gl = this.#gl;
    const { textures } = this.#bound;
    const unit = textures.indexOf(texture);
    gl.activeTexture(gl.TEXTURE0 + Math.max(unit, 0));
    if (unit < 0) {
      textures[0] = texture;
      gl.bindTexture(gl.TEXTURE_2D, texture.object ?? null);
    }
    return gl;
  }

  #create<T extends GlResource>(resource: T): T {
    this.#build(resource);
    return this.#resources.add(resource);
  }

  #build(resource: GlResource): void {
    if (this.#gl.isContextLost()) return;
    if (resource.kind === 'program') this.#unlinked.add(resource);
    else createObject(this.#invalidateBindings(), resource);
    if (this.#anisotropy > 1) this.#applyAnisotropy(resource);
  }

  #linkNewPrograms(): void {
    if (this.#unlinked.size > 0) linkPrograms(this.#invalidateBindings(), this.#unlinked);
    const early = this.#earlyLinker;
    if (early.pending.size > 0) for (const program of early.pending) early.finish(program);
  }

  readonly #applyAnisotropy = (resource: GlResource): void => {
    if (resource.kind === 'texture' && resource.object && resource.mipmaps && resource.filter === 'linear') {
      this.#mayBeLlvmpipe ??= mayBeLlvmpipe(this.#gl);
      if (!this.#mayBeLlvmpipe) setAnisotropy(this.#bindForWriting(resource), this.#anisotropy);
    }
  };

  #onContextLost(event: Event): void {
    event.preventDefault(); // Otherwise the browser never restores the context.
    for (const resource of this.#resources.live) resource.object = undefined;
    this.#earlyLinker.onContextLost();
    this.#parallelLinker?.onContextLost();
  }

  #onContextRestored(): void {
    this.#initializeContext();
    // Oldest first, so that a vertex array finds its buffers already made.
    const resources = [...this.#resources.live];
    for (const resource of resources) this.#build(resource);
    if (this.#gl.getExtension('KHR_parallel_shader_compile')) this.#parallelLinker?.onContextRestored();
    for (const resource of resources) if ('refill' in resource) resource.refill?.();
    this.onRestore?.();
  }
}
