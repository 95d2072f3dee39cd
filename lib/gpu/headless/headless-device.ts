import { ProsceniumError } from '../../core/errors.js';
import type { Bitmap, ImageEncoding } from '../../platform/bitmap.js';
import type * as Gpu from '../device.js';
import { checkTextureSize, ResourceTracker, rowLengthOf } from '../resource-tracker.js';
import { bytesPerIndexOf, stridesOf } from '../vertex-formats.js';

/** The number of vertex attributes that every WebGL2 GPU has. */
const MAX_ATTRIBUTES = 16;

const isNonNegativeInteger = (value: number): boolean => Number.isInteger(value) && value >= 0;
const isDataTexture = ({ format }: Gpu.TextureDescriptor): boolean => format === 'rgba32f' || format === 'r32ui';

function validate(holds: boolean, field: string, requirement: string): void {
  if (!holds) throw new ProsceniumError('bad-gpu-call', `${field} must ${requirement}.`);
}

/**
 * A GPU device for tests, which renders nothing. It counts calls, and throws a `ProsceniumError` with the code
 * `bad-gpu-call` for any call that WebGL would ignore or silently get wrong.
 */
export class HeadlessDevice implements Gpu.Device {
  /** The largest width or height of a texture, which is 8,192 texels. */
  readonly maxTextureSize: number = 8192;
  readonly antialias: boolean = false;
  /** The last value given to `setAnisotropy`. */
  anisotropy = 1;
  /**
   * Every feature except `reducedDetail`, so that a test counts triangles at full detail. A subclass has none unless it
   * sets this field, because its methods may not expect them.
   */
  readonly optionalFeatures: Gpu.OptionalDeviceFeatures =
    this.constructor === HeadlessDevice ? { compactVertices: true, instanceAttributes: true, depthCopy: true } : {};
  onRestore: (() => void) | undefined;
  readonly #resources = new ResourceTracker<Gpu.GpuResource>();
  readonly #unlinked = new Set<Gpu.GpuProgram>();
  #pass: Gpu.Pass | undefined;

  get counts(): Readonly<Gpu.DeviceCounts> {
    return this.#resources.counts;
  }

  /**
   * Tests for an optional texture format. No compressed format is supported, so compressed textures are transcoded to
   * pixels that a test can read.
   *
   * @param storage - An image encoding, or `'rgba16f'`.
   * @returns `true` only for `'rgb9e5'` and `'rgba16f'`.
   */
  supports(storage: ImageEncoding | 'rgba16f'): boolean {
    return storage === 'rgb9e5' || storage === 'rgba16f';
  }

  setAnisotropy(samples: number): void {
    validate(samples >= 1 && samples <= 16, 'setAnisotropy: samples', `be from 1 to 16, not ${samples}`);
    this.anisotropy = samples;
  }

  createBuffer(descriptor: Gpu.BufferDescriptor): Gpu.GpuBuffer {
    const { size } = descriptor;
    validate(size > 0 && size % 4 === 0, 'createBuffer: size', `be a positive multiple of 4, not ${size}`);
    return this.#resources.add({ ...descriptor, kind: 'buffer' });
  }

  createTexture(descriptor: Gpu.TextureDescriptor): Gpu.GpuTexture {
    const { format, width, height, filter, mipmaps, encoding } = descriptor;
    checkTextureSize(descriptor, this.maxTextureSize);
    const sized = isNonNegativeInteger(width - 1) && isNonNegativeInteger(height - 1);
    validate(sized, 'createTexture: width and height', `be integers above 0, not ${width}×${height}`);
    const filtered = filter === 'linear' || mipmaps === true;
    validate(
      !(filtered && isDataTexture(descriptor)),
      'createTexture: a data texture',
      'have no linear filter and no mipmaps',
    );
    validate(!encoding || this.supports(encoding), 'createTexture: encoding', 'be one that the device supports');
    validate(format !== 'rgba16f' || this.supports(format), 'createTexture: format', 'be one that the device supports');
    validate(format !== 'depth' || !mipmaps, 'createTexture: depth', 'have no mipmaps');
    return this.#resources.add({ ...descriptor, kind: 'texture' });
  }

  createProgram(descriptor: Gpu.ProgramDescriptor): Gpu.GpuProgram {
    const program = this.#resources.add({ ...descriptor, kind: 'program' });
    this.#unlinked.add(program);
    return program;
  }

  createVertexArray(descriptor: Gpu.VertexArrayDescriptor): Gpu.GpuVertexArray {
    this.#checkBuffer('createVertexArray: vertices', descriptor.vertices, 'vertex');
    this.#checkBuffer('createVertexArray: indices', descriptor.indices, 'index');
    const sized = descriptor.sizes.every((size) => isNonNegativeInteger(size) && size <= 4);
    validate(sized, 'createVertexArray: sizes', 'each be from 0 to 4');
    const aligned = stridesOf(descriptor).every((stride) => stride % 4 === 0);
    validate(aligned, 'createVertexArray: sizes and formats', 'give each attribute a multiple of 4 bytes per vertex');
    return this.#resources.add({ ...descriptor, kind: 'vertexArray' });
  }

  createTarget(descriptor: Gpu.TargetDescriptor): Gpu.GpuTarget {
    const { textures, depthBuffer, antialias } = descriptor;
    const field = 'createTarget: textures';
    const colors = textures.at(-1)?.format === 'depth' && !depthBuffer ? textures.slice(0, -1) : textures;
    for (const texture of textures) this.#checkLive(field, texture);
    validate(!textures.some(isDataTexture), field, 'not be data textures');
    validate(
      textures.length > 0 && colors.length <= 4,
      field,
      'be one to four color textures, a depth texture, or both',
    );
    const depthIsLast = colors.every(({ format }) => format !== 'depth');
    validate(depthIsLast, field, 'have depth only last, and not together with depthBuffer');
    const alike = textures.every(({ width, height }) => width === textures[0].width && height === textures[0].height);
    validate(alike, field, 'all have the same size');
    validate(!antialias || colors.length === 1, 'createTarget: antialias', 'come with one color texture');
    return this.#resources.add({ ...descriptor, kind: 'target' });
  }

  release(resource: Gpu.GpuResource): void {
    this.#resources.remove(resource);
    this.#unlinked.delete(resource as Gpu.GpuProgram);
  }

  writeBuffer(buffer: Gpu.GpuBuffer, byteOffset: number, data: Float32Array | Uint32Array): void {
    this.#checkLive('writeBuffer: buffer', buffer);
    const fits = isNonNegativeInteger(byteOffset / 4) && byteOffset + data.byteLength <= buffer.size;
    validate(fits, 'writeBuffer: data', `start at a multiple of 4 bytes and fit the buffer's ${buffer.size} bytes`);
    this.#resources.counts.bytesUploaded += data.byteLength;
  }

  writeRows(
    texture: Gpu.GpuTexture,
    firstRow: number,
    rows: number,
    data: Float32Array | Uint32Array | Uint8Array,
  ): void {
    this.#checkLive('writeRows: texture', texture);
    const isImage = texture.format.endsWith('rgba8') && !texture.mipmaps && !texture.encoding;
    validate(
      isImage || isDataTexture(texture),
      'writeRows: texture',
      'be a data texture, or an uncompressed image with no mipmaps',
    );
    const tableType = texture.format === 'r32ui' ? 'Uint32Array' : 'Float32Array';
    const type = isImage ? 'Uint8Array' : tableType;
    validate(data[Symbol.toStringTag] === type, 'writeRows: data', `be a ${type}`);
    const inside = isNonNegativeInteger(firstRow) && isNonNegativeInteger(rows) && firstRow + rows <= texture.height;
    validate(inside, 'writeRows: rows', `lie within the texture's ${texture.height} rows`);
    const rowLength = rowLengthOf(texture);
    validate(data.length >= (firstRow + rows) * rowLength, 'writeRows: data', 'reach to the end of the last row');
    this.#resources.counts.bytesUploaded += rows * rowLength * data.BYTES_PER_ELEMENT;
  }

  writeImage(texture: Gpu.GpuTexture, { width, height, encoding, levels }: Bitmap): void {
    this.#checkLive('writeImage: texture', texture);
    validate(texture.format.endsWith('rgba8'), 'writeImage: texture', 'be an image, rgba8 or srgba8');
    const matches = width === texture.width && height === texture.height;
    validate(matches, 'writeImage: bitmap', `be ${texture.width}×${texture.height}, not ${width}×${height}`);
    validate(
      encoding === texture.encoding && !encoding === !levels,
      'writeImage: bitmap',
      "have the texture's encoding",
    );
    const written = levels?.slice(0, texture.mipmaps ? texture.levels : 1).map((level) => level.byteLength);
    for (const size of written ?? [width * height * 4]) this.#resources.counts.bytesUploaded += size;
  }

  beginPass(pass: Gpu.Pass): void {
    const { target, viewport = [], copyDepthFrom } = pass;
    validate(!this.#pass, 'beginPass', 'follow the endPass of the previous pass');
    this.#link();
    for (const part of target ? [target, ...target.textures] : [])
      this.#checkLive('beginPass: target and its textures', part);
    validate(
      viewport.every((part) => part >= 0 && part <= 1),
      'beginPass: viewport',
      'be fractions from 0 to 1',
    );
    if (copyDepthFrom) this.#checkDepthCopy(copyDepthFrom, target);
    this.#pass = pass;
  }

  draw(call: Gpu.DrawCall): void {
    const { program, vertexArray, ranges = [call.first, call.count, call.instances] } = call;
    validate(this.#pass !== undefined, 'draw', 'come between beginPass and endPass');
    this.#link();
    this.#checkLive('draw: program', program);
    for (const field of ['textures', 'blocks', 'uniforms'] as const) {
      const declared = program[field] ?? [];
      validate(
        call[field].length === declared.length,
        `draw: ${field}`,
        `match the program's [${declared.join(', ')}]`,
      );
    }
    for (const texture of call.textures) this.#checkLive('draw: textures', texture);
    const feedsBack = this.#pass?.target?.textures.some((texture) => call.textures.includes(texture));
    validate(!feedsBack, 'draw: textures', 'not include a texture that is being drawn to');
    for (const block of call.blocks) this.#checkBuffer('draw: blocks', block, 'uniform');
    const finite = call.uniforms.every((values) => values.length === 4 && values.every(Number.isFinite));
    validate(finite, 'draw: uniforms', 'each be 4 finite numbers');
    validate(
      Array.from(ranges).every(isNonNegativeInteger),
      'draw: first, count and instances',
      'be integers of 0 or more',
    );
    if (vertexArray) {
      for (const part of [vertexArray, vertexArray.vertices, vertexArray.indices]) {
        this.#checkLive('draw: vertexArray and its buffers', part);
      }
      for (let at = 0; at < ranges.length; at += 3) {
        const inside = (ranges[at] + ranges[at + 1]) * bytesPerIndexOf(vertexArray) <= vertexArray.indices.size;
        validate(inside, 'draw: first and count', 'lie within the index buffer');
      }
    } else validate(!call.ranges, 'draw: ranges', 'come with a vertex array');
    if (call.instanceAttributes) this.#checkInstanceAttributes(call, call.instanceAttributes);
    this.#resources.counts.drawCalls++;
  }

  endPass(_storeOp?: Gpu.StoreOp): void {
    validate(this.#pass !== undefined, 'endPass', 'follow beginPass');
    this.#pass = undefined;
  }

  /** Simulates a lost and restored context: every resource is asked to write its contents again. */
  loseAndRestore(): void {
    for (const resource of [...this.#resources.live]) if ('refill' in resource) resource.refill?.();
    this.onRestore?.();
  }

  destroy(): void {
    for (const resource of this.#resources.live) this.release(resource);
  }

  /** There is no compiler here; a missing `main` is the only error that can be found without one. */
  #link(): void {
    for (const program of this.#unlinked) {
      this.#unlinked.delete(program);
      for (const stage of ['vertex', 'fragment'] as const) {
        if (/\bvoid\s+main\b/.test(program[stage])) continue;
        throw new ProsceniumError('bad-shader', `The ${stage} shader of "${program.name}" has no main function.`);
      }
    }
  }

  #checkDepthCopy(source: Gpu.GpuTarget, target: Gpu.GpuTarget | undefined): void {
    const field = 'beginPass: copyDepthFrom';
    for (const part of [source, ...source.textures]) this.#checkLive(field, part);
    const from = source.textures.at(-1)!;
    const to = target?.textures.at(-1);
    const bothHaveDepth = from.format === 'depth' && to?.format === 'depth' && from !== to;
    validate(bothHaveDepth, field, 'have a depth texture, and the target must have another');
    const alike = from.width === to?.width && from.height === to.height && !source.antialias && !target?.antialias;
    validate(alike, field, 'have the size of the target, and neither may be multisampled');
  }

  #checkInstanceAttributes({ vertexArray, ranges, instances }: Gpu.DrawCall, attributes: Gpu.InstanceAttributes): void {
    const field = 'draw: instanceAttributes';
    const { buffer, byteOffset, location, count } = attributes;
    this.#checkBuffer(field, buffer, 'vertex');
    validate(vertexArray !== undefined && !ranges, field, 'come with a vertex array, and with no ranges');
    const isFree = location >= vertexArray!.sizes.length && location + count <= MAX_ATTRIBUTES;
    validate(isFree, field, `use locations after those of the vertex array, and below ${MAX_ATTRIBUTES}`);
    const fits = isNonNegativeInteger(byteOffset / 4) && byteOffset + instances * count * 16 <= buffer.size;
    validate(fits, field, 'start at a multiple of 4 bytes, and lie within the buffer for every instance');
  }

  #checkLive(field: string, resource: Gpu.GpuResource): void {
    validate(this.#resources.live.has(resource), field, 'come from this device and not have been released');
  }

  #checkBuffer(field: string, buffer: Gpu.GpuBuffer, usage: Gpu.BufferDescriptor['usage']): void {
    this.#checkLive(field, buffer);
    validate(buffer.usage === usage, field, `have the usage "${usage}", not "${buffer.usage}"`);
  }
}
