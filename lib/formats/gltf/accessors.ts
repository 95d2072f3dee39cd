import { ProsceniumError, show } from '../../base/errors.js';
import { once } from '../../base/once.js';
import { viewOf } from '../text.js';
import { item, malformed } from './schema.js';
import type { Gltf, GltfSlice } from './schema.js';

/** The most numbers that one file's accessors may unpack to: 1 GiB of them. */
const MAX_NUMBERS = 2 ** 28;

interface ComponentType {
  size: number;
  /** The value that a normalized 1 is stored as. */
  one: number;
  read(view: DataView, at: number): number;
}

const COMPONENT_TYPES: Record<number, ComponentType | undefined> = {
  5120: { size: 1, one: 0x7f, read: (view, at) => view.getInt8(at) },
  5121: { size: 1, one: 0xff, read: (view, at) => view.getUint8(at) },
  5122: { size: 2, one: 0x7fff, read: (view, at) => view.getInt16(at, true) },
  5123: { size: 2, one: 0xffff, read: (view, at) => view.getUint16(at, true) },
  5125: { size: 4, one: 0xffffffff, read: (view, at) => view.getUint32(at, true) },
  5126: { size: 4, one: 1, read: (view, at) => view.getFloat32(at, true) },
};
const WIDTHS: Record<string, number | undefined> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** Unpacks a file's accessors to tight arrays: interleaved, normalized and sparse ones alike. */
export class Accessors {
  readonly #json: Gltf;
  readonly #buffers: (Uint8Array | undefined)[];
  readonly #floats = once((index: number) => this.#unpack(index, Float32Array));
  readonly #integers = once((index: number) => this.#unpack(index, Uint32Array));
  #numbers = 0;

  constructor(json: Gltf, buffers: (Uint8Array | undefined)[]) {
    this.#json = json;
    this.#buffers = buffers;
  }

  /** `widths` are the numbers of components that the accessor's use allows. */
  floats(index: number, ...widths: number[]): Float32Array {
    this.#expect(index, widths);
    return this.#floats(index);
  }

  indices(index: number): Uint32Array {
    this.#expect(index, [1]);
    return this.#integers(index);
  }

  bytes(index: number | undefined): Uint8Array {
    const { buffer, byteOffset = 0, byteLength } = item(this.#json.bufferViews, index, 'buffer view');
    const bytes = item(this.#buffers, buffer, 'buffer') as Uint8Array;
    if (!isCount(byteOffset) || !isCount(byteLength) || byteOffset + byteLength > bytes.length) {
      throw malformed(`Buffer view ${index} lies outside buffer ${buffer}, which has ${bytes.length} bytes.`);
    }
    return bytes.subarray(byteOffset, byteOffset + byteLength);
  }

  #expect(index: number, widths: number[]): void {
    const { type } = item(this.#json.accessors, index, 'accessor');
    if (!widths.includes(WIDTHS[type] ?? 0)) {
      throw malformed(`Accessor ${index} is ${show(type)} where ${widths.join(' or ')} components are needed.`);
    }
  }

  #unpack<T extends Float32Array | Uint32Array>(index: number, Values: new (length: number) => T): T {
    const accessor = item(this.#json.accessors, index, 'accessor');
    const { componentType, normalized, count, sparse } = accessor;
    const width = WIDTHS[accessor.type] ?? 0;
    const read = (slice: GltfSlice, type: number, elements: number, components: number, scaled?: boolean) =>
      this.#reader(index, slice, type, elements, components, scaled);

    if (!isCount(count)) throw malformed(`Accessor ${index} has a count of ${show(count)}.`);
    const dense = accessor.bufferView === undefined ? null : read(accessor, componentType, count, width, normalized);
    if ((this.#numbers += count * width) > MAX_NUMBERS) {
      throw new ProsceniumError('limit', `Its accessors hold over ${MAX_NUMBERS} numbers. Split or simplify it.`);
    }
    const values = new Values(count * width);
    for (let element = 0; dense && element < count; element++) {
      for (let i = 0; i < width; i++) values[element * width + i] = dense(element, i);
    }
    if (sparse) {
      const target = read(sparse.indices, sparse.indices.componentType, sparse.count, 1);
      const value = read(sparse.values, componentType, sparse.count, width, normalized);
      for (let element = 0; element < sparse.count; element++) {
        const at = target(element, 0);
        if (at >= count) throw malformed(`Sparse accessor ${index} replaces element ${at} of only ${count}.`);
        for (let i = 0; i < width; i++) values[at * width + i] = value(element, i);
      }
    }
    return values;
  }

  /** Checks that the elements fit their buffer view, and returns a function that reads one component of one. */
  #reader(
    index: number,
    { bufferView, byteOffset = 0 }: GltfSlice,
    componentType: number,
    count: number,
    width: number,
    normalized?: boolean,
  ): (element: number, component: number) => number {
    const type = COMPONENT_TYPES[componentType];
    if (!type?.size) throw malformed(`Accessor ${index} has the unknown component type ${show(componentType)}.`);
    const view = viewOf(this.bytes(bufferView));
    const stride = item(this.#json.bufferViews, bufferView, 'buffer view').byteStride || width * type.size;
    const end = byteOffset + (count - 1) * stride + width * type.size;
    if (![byteOffset, stride, count].every(isCount) || (count > 0 && end > view.byteLength)) {
      throw malformed(`Accessor ${index} runs past the end of buffer view ${bufferView}.`);
    }
    return (element, component) => {
      const value = type.read(view, byteOffset + element * stride + component * type.size);
      return normalized ? Math.max(value / type.one, -1) : value;
    };
  }
}
