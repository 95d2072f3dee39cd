import { ProsceniumError } from '../../core/errors.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { Bitmap, ImageEncoding } from '../../platform/bitmap.js';
import type * as Gpu from '../device.js';
import { checkTextureSize, ResourceTracker, rowLengthOf } from '../resource-tracker.js';
import {
  bindBuffer,
  buildObject,
  deleteObject,
  enableStorage,
  internalFormat,
  mayBeLlvmpipe,
  setAnisotropy,
} from './webgl-objects.js';
import type { GlBuffer, GlResource, GlTarget, GlTexture, GlVertexArray } from './webgl-objects.js';
import { WebGLParallelLinker } from './webgl-parallel-linker.js';
import { linkPrograms } from './webgl-program.js';
import type { GlProgram } from './webgl-program.js';

/** What `new WebGLDevice` takes. */
export interface WebGLDeviceOptions {
  /** Default true. */
  antialias?: boolean;
  /** Keeps the picture readable after the browser has shown it, at some cost on tiled GPUs. Default false. */
  preserveDrawingBuffer?: boolean;
}

/** What is bound, so that a draw sets only what differs from the last, even if that was in the frame before. */
interface Bindings {
  program?: GlProgram;
  state?: Gpu.DrawState;
  vertexArray?: GlVertexArray | null;
  textures: (GlTexture | undefined)[];
  blocks: (GlBuffer | undefined)[];
}

interface ProvokingVertex {
  provokingVertexWEBGL(mode: GLenum): void;
}

const FIRST_VERTEX_CONVENTION = 0x8e4d;
const WHOLE: Gpu.Viewport = [0, 0, 1, 1];
/** Depth is cleared only while it can be written. */
const CLEARING: Gpu.DrawState = {
  topology: 'triangles',
  blend: false,
  depth: 'write',
  cullBack: true,
  clockwise: false,
};

const TOPOLOGIES = { triangles: 'TRIANGLES', lines: 'LINES', points: 'POINTS' } as const;

/** The device of a canvas's WebGL2 context. It rides out any number of context losses. */
export class WebGLDevice implements Gpu.Device {
  readonly antialias: boolean;
  onRestore: (() => void) | undefined;
  readonly #gl: WebGL2RenderingContext;
  readonly #ledger = new ResourceTracker<GlResource>();
  readonly #listening = new AbortController();
  readonly #unlinked = new Set<GlProgram>();
  #parallelLinker: WebGLParallelLinker | undefined;
  #anisotropy = 1;
  #mayBeLlvmpipe: boolean | undefined;
  #bound: Bindings = { textures: [], blocks: [] };
  #scissoring = false;
  #target: GlTarget | undefined;
  #multiDraw: WEBGL_multi_draw | null = null;
  #rangeLists = new Int32Array(0);
  #maxTextureSize = 0;

  constructor(canvas: HTMLCanvasElement, { antialias = true, preserveDrawingBuffer = false }: WebGLDeviceOptions = {}) {
    const gl = canvas.getContext('webgl2', { alpha: false, antialias, preserveDrawingBuffer });
    if (!gl) {
      const advice = 'Use a current browser with hardware acceleration on, and a canvas with no other kind of context.';
      throw new ProsceniumError('no-webgl2', `This game needs WebGL2, and the browser did not provide it. ${advice}`);
    }
    this.#gl = gl;
    this.antialias = gl.getContextAttributes()?.antialias ?? antialias;
    this.#prepare();
    const { signal } = this.#listening;
    canvas.addEventListener('webglcontextlost', (event) => this.#lose(event), { signal });
    canvas.addEventListener('webglcontextrestored', () => this.#restore(), { signal });
  }

  get maxTextureSize(): number {
    // A lost context answers null. Then a usual limit stands in, so that loading carries on.
    return (this.#maxTextureSize ||= Number(this.#gl.getParameter(this.#gl.MAX_TEXTURE_SIZE))) || 8192;
  }

  get counts(): Readonly<Gpu.DeviceCounts> {
    return this.#ledger.counts;
  }

  get parallelLinker(): Gpu.ParallelLinker | undefined {
    return this.#parallelLinker;
  }

  supports(storage: ImageEncoding | 'rgba16f'): boolean {
    return enableStorage(this.#gl, storage);
  }

  setAnisotropy(samples: number): void {
    this.#anisotropy = samples;
    this.#ledger.live.forEach(this.#sharpen);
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

  createVertexArray(descriptor: Gpu.VertexArrayDescriptor): Gpu.GpuVertexArray {
    return this.#create({ ...descriptor, kind: 'vertexArray' });
  }

  createTarget(descriptor: Gpu.TargetDescriptor): Gpu.GpuTarget {
    return this.#create({ ...descriptor, kind: 'target' });
  }

  release(resource: Gpu.GpuResource): void {
    this.#unlinked.delete(resource as GlProgram);
    this.#parallelLinker?.cancel(resource as GlProgram);
    if (this.#ledger.remove(resource)) deleteObject(this.#unbound(), resource);
  }

  writeBuffer(buffer: Gpu.GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void {
    const gl = buffer.usage === 'index' ? this.#unbound() : this.#gl;
    gl.bufferSubData(bindBuffer(gl, buffer), byteOffset, data);
    this.#ledger.counts.bytesUploaded += data.byteLength;
  }

  writeRows(
    texture: Gpu.GpuTexture,
    firstRow: number,
    rows: number,
    data: Float32Array | Uint32Array | Uint8Array,
  ): void {
    const gl = this.#edit(texture);
    const format = texture.format === 'r32ui' ? gl.RED_INTEGER : gl.RGBA;
    const type =
      texture.format === 'r32ui' ? gl.UNSIGNED_INT : texture.format === 'rgba32f' ? gl.FLOAT : gl.UNSIGNED_BYTE;
    const rowLength = rowLengthOf(texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, firstRow, texture.width, rows, format, type, data, firstRow * rowLength);
    this.#ledger.counts.bytesUploaded += rows * rowLength * data.BYTES_PER_ELEMENT;
  }

  writeImage(texture: Gpu.GpuTexture, { width, height, pixels, levels }: Bitmap): void {
    const gl = this.#edit(texture);
    if (levels) {
      return levels.slice(0, texture.mipmaps ? texture.levels : 1).forEach((data, level) => {
        const area = [gl.TEXTURE_2D, level, 0, 0, width >> level || 1, height >> level || 1] as const;
        if (texture.encoding === 'rgb9e5') gl.texSubImage2D(...area, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV, data);
        else gl.compressedTexSubImage2D(...area, internalFormat(gl, texture), data);
        this.#ledger.counts.bytesUploaded += data.byteLength;
      });
    }
    // Bytes and browser images take the same call, though the typings list them apart.
    if (pixels)
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels as Uint8Array);
    if (texture.mipmaps) gl.generateMipmap(gl.TEXTURE_2D);
    this.#ledger.counts.bytesUploaded += width * height * 4;
  }

  beginPass({ target, viewport = WHOLE, clear, clearDepth, overwrites }: Gpu.Pass): void {
    const gl = this.#gl;
    const { width = gl.drawingBufferWidth, height = gl.drawingBufferHeight } = target?.textures[0] ?? {};
    this.#link();
    this.#target = target;
    const framebuffers = this.#target?.object;
    if (target) gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffers?.frames.at(-1) ?? null);
    if (overwrites && framebuffers) gl.invalidateFramebuffer(gl.FRAMEBUFFER, framebuffers.colorPoints);
    // Edges are rounded, not sizes, so that viewports which meet leave no gap.
    const left = Math.round(viewport[0] * width);
    const top = Math.round(viewport[1] * height);
    const across = Math.round((viewport[0] + viewport[2]) * width) - left;
    const down = Math.round((viewport[1] + viewport[3]) * height) - top;
    const y = target ? top : height - top - down;
    gl.viewport(left, y, across, down);
    this.#scissoring = viewport !== WHOLE;
    if (this.#scissoring) {
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(left, y, across, down);
    }
    if (clearDepth && this.#bound.state?.depth !== 'write') this.#apply(CLEARING);
    if (clear) gl.clearColor(clear[0], clear[1], clear[2], target ? (clear[3] ?? 1) : 1);
    if (clear || clearDepth) gl.clear((clear ? gl.COLOR_BUFFER_BIT : 0) | (clearDepth ? gl.DEPTH_BUFFER_BIT : 0));
  }

  draw(call: Gpu.DrawCall): void {
    const gl = this.#gl;
    const program: GlProgram = call.program;
    const vertexArray: GlVertexArray | null = call.vertexArray ?? null;
    this.#link();
    if (!program.object) this.#parallelLinker?.finish(program);
    if (!program.object) return;
    const bound = this.#bound;
    if (bound.program !== program) gl.useProgram(program.object.program);
    if (bound.vertexArray !== vertexArray) gl.bindVertexArray(vertexArray?.object ?? null);
    if (bound.state !== call.state) this.#apply(call.state);
    bound.program = program;
    bound.vertexArray = vertexArray;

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
    if (call.ranges) return this.#drawRanges(mode, call.ranges);
    if (vertexArray) gl.drawElementsInstanced(mode, call.count, gl.UNSIGNED_INT, call.first * 4, call.instances);
    else gl.drawArraysInstanced(mode, call.first, call.count, call.instances);
    this.#ledger.counts.drawCalls++;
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
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, object.frames[0]);
      const parts = gl.COLOR_BUFFER_BIT | (textures[1] ? gl.DEPTH_BUFFER_BIT : 0);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, parts, gl.NEAREST);
    }
    // After a resolve, the framebuffer that was drawn to is bound only for reading.
    if (discards && object.bufferPoints.length > 0)
      gl.invalidateFramebuffer(antialias ? gl.READ_FRAMEBUFFER : gl.FRAMEBUFFER, object.bufferPoints);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    if (texture.mipmaps) this.#edit(texture).generateMipmap(gl.TEXTURE_2D);
  }

  /** The context stays alive, so that another engine can use the canvas. */
  destroy(): void {
    this.#listening.abort();
    this.#gl.useProgram(null);
    this.#gl.bindVertexArray(null);
    for (const resource of this.#ledger.live) this.release(resource);
  }

  /** Sets what never changes in the life of a context. */
  #prepare(): void {
    const gl = this.#unbound();
    gl.depthFunc(gl.LEQUAL);
    this.#multiDraw = gl.getExtension('WEBGL_multi_draw');
    // An image element is uploaded as it is stored, as an ImageBitmap is.
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
    if (gl.getExtension('KHR_parallel_shader_compile'))
      this.#parallelLinker ??= new WebGLParallelLinker(gl, this.#unlinked, () => this.#unbound());
    // A flat varying is the same at every corner here. Browsers offer this where taking the last, as GL does, is slow.
    const corners = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
    corners?.provokingVertexWEBGL(FIRST_VERTEX_CONVENTION);
  }

  #drawRanges(mode: GLenum, ranges: Int32Array): void {
    const gl = this.#gl;
    const n = ranges.length / 3;
    const lists = (this.#rangeLists = ensureCapacity(this.#rangeLists, 3 * n));
    for (let i = 0; i < n; i++) {
      const count = (lists[i] = ranges[3 * i + 1]);
      const offset = (lists[n + i] = ranges[3 * i] * 4);
      const instances = (lists[2 * n + i] = ranges[3 * i + 2]);
      if (!this.#multiDraw) gl.drawElementsInstanced(mode, count, gl.UNSIGNED_INT, offset, instances);
    }
    this.#multiDraw?.multiDrawElementsInstancedWEBGL(mode, lists, 0, gl.UNSIGNED_INT, lists, n, lists, 2 * n, n);
    this.#ledger.counts.drawCalls += this.#multiDraw ? 1 : n;
  }

  #apply(state: Gpu.DrawState): void {
    const gl = this.#gl;
    const { blend, depth, cullBack, clockwise } = state;
    this.#bound.state = state;
    gl[blend ? 'enable' : 'disable'](gl.BLEND);
    if (blend)
      gl.blendFuncSeparate(
        gl.SRC_ALPHA,
        blend === 'add' ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA,
        gl.ONE,
        gl.ONE_MINUS_SRC_ALPHA,
      );
    gl[depth === 'off' ? 'disable' : 'enable'](gl.DEPTH_TEST);
    gl[cullBack ? 'enable' : 'disable'](gl.CULL_FACE);
    gl.depthMask(depth === 'write');
    gl.frontFace(clockwise ? gl.CW : gl.CCW);
  }

  /** The context, for a call that may disturb what is bound. */
  #unbound(): WebGL2RenderingContext {
    this.#bound = { textures: [], blocks: [] };
    return this.#gl;
  }

  /** Makes a texture the one that is written to, on the unit where it is if it is on one. */
  #edit(texture: GlTexture): WebGL2RenderingContext {
    const gl = this.#gl;
    const { textures } = this.#bound;
    const unit = textures.indexOf(texture);
    gl.activeTexture(gl.TEXTURE0 + Math.max(unit, 0));
    if (unit < 0) gl.bindTexture(gl.TEXTURE_2D, (textures[0] = texture).object ?? null);
    return gl;
  }

  #create<T extends GlResource>(resource: T): T {
    this.#build(resource);
    return this.#ledger.add(resource);
  }

  #build(resource: GlResource): void {
    if (this.#gl.isContextLost()) return;
    if (resource.kind === 'program') this.#unlinked.add(resource);
    else buildObject(this.#unbound(), resource);
    if (this.#anisotropy > 1) this.#sharpen(resource);
  }

  #link(): void {
    if (this.#unlinked.size > 0) linkPrograms(this.#unbound(), this.#unlinked);
  }

  readonly #sharpen = (resource: GlResource): void => {
    if (resource.kind === 'texture' && resource.object && resource.mipmaps && resource.filter === 'linear') {
      this.#mayBeLlvmpipe ??= mayBeLlvmpipe(this.#gl);
      if (!this.#mayBeLlvmpipe) setAnisotropy(this.#edit(resource), this.#anisotropy);
    }
  };

  #lose(event: Event): void {
    event.preventDefault(); // or the browser never gives the context back
    for (const resource of this.#ledger.live) resource.object = undefined;
    this.#parallelLinker?.onContextLost();
  }

  #restore(): void {
    this.#prepare();
    // Oldest first, so that a vertex array finds its buffers already made.
    const resources = [...this.#ledger.live];
    for (const resource of resources) this.#build(resource);
    if (this.#gl.getExtension('KHR_parallel_shader_compile')) this.#parallelLinker?.onContextRestored();
    for (const resource of resources) if ('refill' in resource) resource.refill?.();
    this.onRestore?.();
  }
}
