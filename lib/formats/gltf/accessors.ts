import { formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { isCount, item, malformed } from './schema.js';
import type { Gltf, GltfAccessor, GltfSlice } from './schema.js';
import type { Views } from './views.js';

type Numbers = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;
type Unpacked = Float32Array | Uint32Array;

interface ArrayClass<T> {
  new (length: number): T;
  new (values: ArrayLike<number>): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** For each component type: its typed array, and the stored value of a normalized 1. */
const COMPONENT_TYPES: Record<number, readonly [ArrayClass<Numbers>, number] | undefined> = {
  5120: [Int8Array, 0x7f],
  5121: [Uint8Array, 0xff],
  5122: [Int16Array, 0x7fff],
  5123: [Uint16Array, 0xffff],
  5125: [Uint32Array, 0xffffffff],
  5126: [Float32Array, 1],
};
const WIDTHS: Record<string, number | undefined> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

export function widthOf({ type }: GltfAccessor): number {
  return Object.hasOwn(WIDTHS, type) ? (WIDTHS[type] as number) : 0;
}

function componentType(type: number): readonly [ArrayClass<Numbers>, number] {
  if (Object.hasOwn(COMPONENT_TYPES, type)) return COMPONENT_TYPES[type] as [ArrayClass<Numbers>, number];
  throw malformed(`An accessor has the unknown component type ${formatValue(type)}.`);
}

/** Packs `count` strided elements of `size` bytes tightly. It copies 32-bit words where alignment allows. */
function deinterleave(bytes: Uint8Array, count: number, size: number, stride: number): Uint8Array {
  const tight = new Uint8Array(count * size);
  const unit = (bytes.byteOffset | size | stride) % 4 === 0 ? 4 : 1;
  const Units: ArrayClass<Numbers> = unit === 4 ? Uint32Array : Uint8Array;
  const from = new Units(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / unit));
  const to = new Units(tight.buffer, 0, tight.length / unit);
  const width = size / unit;
  const step = stride / unit;
  for (let element = 0; element < count; element++) {
    for (let i = 0; i < width; i++) to[element * width + i] = from[element * step + i];
  }
  return tight;
}

/** Converts stored numbers to a `Values` array. Aligned data that already has that type is viewed, not copied. */
export function convert<T extends Unpacked>(
  bytes: Uint8Array,
  { componentType: type, normalized }: Pick<GltfAccessor, 'componentType' | 'normalized'>,
  Values: ArrayClass<T>,
): T {
  const [Stored, one] = componentType(type);
  const aligned = bytes.byteOffset % Stored.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  const stored = new Stored(aligned.buffer, aligned.byteOffset, bytes.length / Stored.BYTES_PER_ELEMENT);
  if (Stored === Values) return stored as T;
  const values = new Values(stored);
  if (!normalized || (Values as unknown) !== Float32Array) return values;
  for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / one, -1);
  return values;
}

/** Unpacks a file's accessors to tightly packed arrays, whether interleaved, unaligned, normalized or sparse. */
export class Accessors {
  readonly #json: Gltf;
  readonly #views: Views;
  readonly #floats = memoize((index: number) => this.#unpack(index, Float32Array));
  readonly #integers = memoize((index: number) => this.#unpack(index, Uint32Array));

  constructor(json: Gltf, views: Views) {
    this.#json = json;
    this.#views = views;
  }

  /** Returns an accessor, after checking that its number of components is one of `widths`. */
  describe(index: number | undefined, ...widths: number[]): GltfAccessor {
    const accessor = item(this.#json.accessors, index, 'accessor');
    if (widths.includes(widthOf(accessor))) return accessor;
    throw malformed(
      `Accessor ${index} is ${formatValue(accessor.type)} where ${widths.join(' or ')} components are needed.`,
    );
  }

  floats(index: number, ...widths: number[]): Float32Array {
    this.describe(index, ...widths);
    return this.#floats(index);
  }

  indices(index: number): Uint32Array {
    this.describe(index, 1);
    return this.#integers(index);
  }

  #unpack<T extends Unpacked>(index: number, Values: ArrayClass<T>): T {
    const accessor = item(this.#json.accessors, index, 'accessor');
    const { count, sparse, bufferView } = accessor;
    const width = widthOf(accessor);
    if (!isCount(count)) throw malformed(`Accessor ${index} has a count of ${formatValue(count)}.`);
    const dense = bufferView === undefined ? undefined : this.#elements(index, accessor, accessor, count, width);
    if (dense && !sparse) return convert(dense, accessor, Values);

    this.#views.budget.spend(count * width);
    const values = dense ? new Values(convert(dense, accessor, Values)) : new Values(count * width);
    if (!sparse) return values;
    const sparseIndices = convert(
      this.#elements(index, sparse.indices, sparse.indices, sparse.count, 1),
      sparse.indices,
      Uint32Array,
    );
    const sparseValues = convert(this.#elements(index, sparse.values, accessor, sparse.count, width), accessor, Values);
    sparseIndices.forEach((target, element) => {
      if (target >= count) throw malformed(`Sparse accessor ${index} replaces element ${target} of only ${count}.`);
      for (let i = 0; i < width; i++) values[target * width + i] = sparseValues[element * width + i];
    });
    return values;
  }

  /** Checks that elements fit in their buffer view, and returns their bytes tightly packed. */
  #elements(
    index: number,
    { bufferView, byteOffset = 0 }: GltfSlice,
    { componentType: type }: { componentType: number },
    count: number,
    width: number,
  ): Uint8Array {
    const size = width * componentType(type)[0].BYTES_PER_ELEMENT;
    const bytes = this.#views.bytes(bufferView);
    const stride = item(this.#json.bufferViews, bufferView, 'buffer view').byteStride || size;
    const end = byteOffset + (count - 1) * stride + size;
    if (![byteOffset, stride, count].every(isCount) || (count > 0 && end > bytes.length)) {
      throw malformed(`Accessor ${index} runs past the end of buffer view ${bufferView}.`);
    }
    this.#views.budget.spend(count * width);
    const range = count > 0 ? bytes.subarray(byteOffset, end) : new Uint8Array(0);
    return stride === size ? range : deinterleave(range, count, size, stride);
  }
}
