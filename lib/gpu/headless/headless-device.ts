import { ProsceniumError } from '../../core/errors.js';
import type { Bitmap, ImageEncoding } from '../../platform/bitmap.js';
import type * as Gpu from '../device.js';
import { checkTextureSize, ResourceTracker, rowLengthOf } from '../resource-tracker.js';

const isWhole = (value: number): boolean => Number.isInteger(value) && value >= 0;
const isTable = ({ format }: Gpu.TextureDescriptor): boolean => format === 'rgba32f' || format === 'r32ui';

function rule(holds: boolean, field: string, requirement: string): void {
  if (!holds) throw new ProsceniumError('bad-gpu-call', `${field} must ${requirement}.`);
}

/** A device that draws nothing. It counts calls, and refuses those that WebGL would drop or get silently wrong. */
export class HeadlessDevice implements Gpu.Device {
  readonly maxTextureSize: number = 8192;
  readonly antialias: boolean = false;
  /** As last set. */
  anisotropy = 1;
  onRestore: (() => void) | undefined;
  readonly #ledger = new ResourceTracker<Gpu.GpuResource>();
  readonly #unlinked = new Set<Gpu.GpuProgram>();
  #pass: Gpu.Pass | undefined;

  get counts(): Readonly<Gpu.DeviceCounts> {
    return this.#ledger.counts;
  }

  /** No block format, so that a test can read a compressed texture's pixels. */
  supports(storage: ImageEncoding | 'rgba16f'): boolean {
    return storage === 'rgb9e5' || storage === 'rgba16f';
  }

  setAnisotropy(samples: number): void {
    rule(samples >= 1 && samples <= 16, 'setAnisotropy: samples', `be from 1 to 16, not ${samples}`);
    this.anisotropy = samples;
  }

  createBuffer(descriptor: Gpu.BufferDescriptor): Gpu.GpuBuffer {
    const { size } = descriptor;
    rule(size > 0 && size % 4 === 0, 'createBuffer: size', `be a positive multiple of 4, not ${size}`);
    return this.#ledger.add({ ...descriptor, kind: 'buffer' });
  }

  createTexture(descriptor: Gpu.TextureDescriptor): Gpu.GpuTexture {
    const { format, width, height, filter, mipmaps, encoding } = descriptor;
    checkTextureSize(descriptor, this.maxTextureSize);
    const sized = isWhole(width - 1) && isWhole(height - 1);
    rule(sized, 'createTexture: width and height', `be whole and above 0, not ${width}×${height}`);
    const filtered = filter === 'linear' || mipmaps === true;
    rule(!(filtered && isTable(descriptor)), 'createTexture: a table', 'have no linear filter and no mipmaps');
    rule(!encoding || this.supports(encoding), 'createTexture: encoding', 'be one that the device supports');
    rule(format !== 'rgba16f' || this.supports(format), 'createTexture: format', 'be one that the device supports');
    rule(format !== 'depth' || !mipmaps, 'createTexture: depth', 'have no mipmaps');
    return this.#ledger.add({ ...descriptor, kind: 'texture' });
  }

  createProgram(descriptor: Gpu.ProgramDescriptor): Gpu.GpuProgram {
    const program = this.#ledger.add({ ...descriptor, kind: 'program' });
    this.#unlinked.add(program);
    return program;
  }

  createVertexArray(descriptor: Gpu.VertexArrayDescriptor): Gpu.GpuVertexArray {
    this.#checkBuffer('createVertexArray: vertices', descriptor.vertices, 'vertex');
    this.#checkBuffer('createVertexArray: indices', descriptor.indices, 'index');
    const sized = descriptor.sizes.every((size) => isWhole(size) && size <= 4);
    rule(sized, 'createVertexArray: sizes', 'each be from 0 to 4');
    return this.#ledger.add({ ...descriptor, kind: 'vertexArray' });
  }

  createTarget(descriptor: Gpu.TargetDescriptor): Gpu.GpuTarget {
    const { textures, depthBuffer, antialias } = descriptor;
    const field = 'createTarget: textures';
    const colors = textures.at(-1)?.format === 'depth' && !depthBuffer ? textures.slice(0, -1) : textures;
    for (const texture of textures) this.#checkLive(field, texture);
    rule(!textures.some(isTable), field, 'not be tables');
    rule(textures.length > 0 && colors.length <= 4, field, 'be from one to four, or five with depth');
    const depthIsLast = colors.every(({ format }) => format !== 'depth');
    rule(depthIsLast, field, 'have depth only last, and not beside a depth buffer');
    const alike = textures.every(({ width, height }) => width === textures[0].width && height === textures[0].height);
    rule(alike, field, 'be of one size');
    rule(!antialias || colors.length === 1, 'createTarget: antialias', 'come with one colour texture');
    return this.#ledger.add({ ...descriptor, kind: 'target' });
  }

  release(resource: Gpu.GpuResource): void {
    this.#ledger.remove(resource);
    this.#unlinked.delete(resource as Gpu.GpuProgram);
  }

  writeBuffer(buffer: Gpu.GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void {
    this.#checkLive('writeBuffer: buffer', buffer);
    const fits = isWhole(byteOffset / 4) && byteOffset + data.byteLength <= buffer.size;
    rule(fits, 'writeBuffer: data', `start on a word and fit the buffer's ${buffer.size} bytes`);
    this.#ledger.counts.bytesUploaded += data.byteLength;
  }

  writeRows(
    texture: Gpu.GpuTexture,
    firstRow: number,
    rows: number,
    data: Float32Array | Uint32Array | Uint8Array,
  ): void {
    this.#checkLive('writeRows: texture', texture);
    const isImage = texture.format.endsWith('rgba8') && !texture.mipmaps && !texture.encoding;
    rule(isImage || isTable(texture), 'writeRows: texture', 'be a table, or a plain image with no mipmaps');
    const type = isImage ? 'Uint8Array' : texture.format === 'r32ui' ? 'Uint32Array' : 'Float32Array';
    rule(data[Symbol.toStringTag] === type, 'writeRows: data', `be a ${type}`);
    const inside = isWhole(firstRow) && isWhole(rows) && firstRow + rows <= texture.height;
    rule(inside, 'writeRows: rows', `lie within the texture's ${texture.height}`);
    const rowLength = rowLengthOf(texture);
    rule(data.length >= (firstRow + rows) * rowLength, 'writeRows: data', 'reach to the end of the last row');
    this.#ledger.counts.bytesUploaded += rows * rowLength * data.BYTES_PER_ELEMENT;
  }

  writeImage(texture: Gpu.GpuTexture, { width, height, encoding, levels }: Bitmap): void {
    this.#checkLive('writeImage: texture', texture);
    rule(texture.format.endsWith('rgba8'), 'writeImage: texture', 'be an image, rgba8 or srgba8');
    const matches = width === texture.width && height === texture.height;
    rule(matches, 'writeImage: bitmap', `be ${texture.width}×${texture.height}, not ${width}×${height}`);
    rule(encoding === texture.encoding && !encoding === !levels, 'writeImage: bitmap', "have the texture's encoding");
    const written = levels?.slice(0, texture.mipmaps ? texture.levels : 1).map((level) => level.byteLength);
    for (const size of written ?? [width * height * 4]) this.#ledger.counts.bytesUploaded += size;
  }

  beginPass(pass: Gpu.Pass): void {
    const { target, viewport = [] } = pass;
    rule(!this.#pass, 'beginPass', 'follow the endPass of the pass before');
    this.#link();
    for (const part of target ? [target, ...target.textures] : [])
      this.#checkLive('beginPass: target and its textures', part);
    rule(
      viewport.every((part) => part >= 0 && part <= 1),
      'beginPass: viewport',
      'be fractions from 0 to 1',
    );
    this.#pass = pass;
  }

  draw(call: Gpu.DrawCall): void {
    const { program, vertexArray, ranges = [call.first, call.count, call.instances] } = call;
    rule(this.#pass !== undefined, 'draw', 'come between beginPass and endPass');
    this.#link();
    this.#checkLive('draw: program', program);
    for (const field of ['textures', 'blocks', 'uniforms'] as const) {
      const declared = program[field] ?? [];
      rule(call[field].length === declared.length, `draw: ${field}`, `match the program's [${declared.join(', ')}]`);
    }
    for (const texture of call.textures) this.#checkLive('draw: textures', texture);
    const feedsBack = this.#pass?.target?.textures.some((texture) => call.textures.includes(texture));
    rule(!feedsBack, 'draw: textures', 'not include one being drawn to');
    for (const block of call.blocks) this.#checkBuffer('draw: blocks', block, 'uniform');
    const finite = call.uniforms.every((values) => values.length === 4 && values.every(Number.isFinite));
    rule(finite, 'draw: uniforms', 'each be 4 finite numbers');
    rule(Array.from(ranges).every(isWhole), 'draw: first, count and instances', 'be whole and not negative');
    if (vertexArray) {
      for (const part of [vertexArray, vertexArray.vertices, vertexArray.indices]) {
        this.#checkLive('draw: vertexArray and its buffers', part);
      }
      for (let at = 0; at < ranges.length; at += 3) {
        const inside = (ranges[at] + ranges[at + 1]) * 4 <= vertexArray.indices.size;
        rule(inside, 'draw: first and count', 'lie within the index buffer');
      }
    } else rule(!call.ranges, 'draw: ranges', 'come with a vertex array');
    this.#ledger.counts.drawCalls++;
  }

  endPass(_storeOp?: Gpu.StoreOp): void {
    rule(this.#pass !== undefined, 'endPass', 'follow beginPass');
    this.#pass = undefined;
  }

  /** Acts out a lost and restored context: every resource is asked to write its contents again. */
  loseAndRestore(): void {
    for (const resource of [...this.#ledger.live]) if ('refill' in resource) resource.refill?.();
    this.onRestore?.();
  }

  destroy(): void {
    for (const resource of this.#ledger.live) this.release(resource);
  }

  /** There is no compiler here; a missing entry point is the one fault that shows without it. */
  #link(): void {
    for (const program of this.#unlinked) {
      this.#unlinked.delete(program);
      for (const stage of ['vertex', 'fragment'] as const) {
        if (/\bvoid\s+main\b/.test(program[stage])) continue;
        throw new ProsceniumError('bad-shader', `The ${stage} shader of "${program.name}" has no main function.`);
      }
    }
  }

  #checkLive(field: string, resource: Gpu.GpuResource): void {
    rule(this.#ledger.live.has(resource), field, 'come from this device and not have been released');
  }

  #checkBuffer(field: string, buffer: Gpu.GpuBuffer, usage: Gpu.BufferDescriptor['usage']): void {
    this.#checkLive(field, buffer);
    rule(buffer.usage === usage, field, `have the usage "${usage}", not "${buffer.usage}"`);
  }
}
