import { ProsceniumError, formatValue } from '../../core/errors.js';
import { typeOf } from '../../core/type-of.js';
import { badFile } from '../file-errors.js';
import { viewOf } from '../text.js';

// Values are stored as JSON followed by the bytes of typed arrays, much like GLB. A value that JSON cannot represent is
// stored as `{ "$": [type, …] }`.

export const MAX_DEPTH = 100;

type Fields = Record<string, unknown>;
type ArrayClass = new (buffer: ArrayBuffer) => ArrayBufferView;

const arrayClasses = (): Record<string, ArrayClass> => ({
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
});

export const isPlain = (value: unknown): value is Fields =>
  typeOf(value) === 'Object' && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

const overLimit = (problem: string): ProsceniumError => new ProsceniumError('limit', problem);
/** A value in memory is far larger than its text, so the number of values is also limited. */
const maxValuesIn = (maxBytes: number): number => Math.min(maxBytes / 16, 2 ** 24);

/** Serializes a value to bytes. `name` is the name of the root value in error messages. */
export function encodeValues(name: string, root: unknown, maxBytes: number): Uint8Array {
  const blobs = [] as Uint8Array[];
  const path = [name];
  const classes = arrayClasses();
  let count = 0;
  const within = (key: string | number, value: unknown): unknown => {
    path.push(String(key));
    const encoded = encode(value);
    path.pop();
    return encoded;
  };
  const encode = (value: unknown): unknown => {
    count++;
    if (count > maxValuesIn(maxBytes) / 2)
      throw overLimit(`It has over ${maxValuesIn(maxBytes) / 2} values. Keep lists of numbers in typed arrays.`);
    if (path.length > MAX_DEPTH)
      throw overLimit(
        `It is over ${MAX_DEPTH} levels deep, or has a circular reference, at ${path.slice(0, 8).join('.')}….`,
      );
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: ['number', '-0'] };
      return Number.isFinite(value) ? value : { $: ['number', `${value}`] };
    }
    if (value === undefined) return { $: ['undefined'] };
    if (Array.isArray(value)) return Array.from(value, (item, i) => within(i, item));
    const type = typeOf(value);
    if (type === 'Date') return { $: ['Date', `${(value as Date).getTime()}`] };
    if (type === 'Set') return { $: [type, ...Array.from(value as Set<unknown>, (item, i) => within(i, item))] };
    if (type === 'Map')
      return { $: [type, ...[...(value as Map<unknown, unknown>)].flat().map((item, i) => within(i >> 1, item))] };
    if (ArrayBuffer.isView(value) && Object.hasOwn(classes, type)) {
      blobs.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return { $: [type, value.byteLength] };
    }
    if (isPlain(value) && !Object.hasOwn(value, '__proto__')) {
      const fields = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, within(key, item)]));
      return Object.hasOwn(value, '$') ? { $: ['object', fields] } : fields;
    }
    const what = isPlain(value) ? 'an object with the key "__proto__"' : formatValue(value);
    const allowed = 'numbers, text, booleans, arrays, plain objects, maps, sets, dates and typed arrays';
    throw new ProsceniumError('bad-argument', `${path.join('.')} is ${what}, which cannot be stored. Use ${allowed}.`);
  };
  const text = new TextEncoder().encode(JSON.stringify(encode(root)));
  const length = blobs.reduce((sum, blob) => sum + blob.length, 4 + text.length);
  if (length > maxBytes) throw overLimit(`It is ${length} bytes, over the limit of ${maxBytes}.`);
  checkShape(text, maxBytes);
  const bytes = new Uint8Array(length);
  viewOf(bytes).setUint32(0, text.length, true);
  let at = 4;
  for (const part of [text, ...blobs]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Throws for JSON that is too deep or has too many values, before it is parsed. */
function checkShape(text: Uint8Array, maxBytes: number): void {
  const maxValues = maxValuesIn(maxBytes);
  for (let i = 0, depth = 0, count = 0; i < text.length; i++) {
    const byte = text[i];
    if (byte === QUOTE) {
      i++;
      while (i < text.length && text[i] !== QUOTE) i += text[i] === BACKSLASH ? 2 : 1;
    } else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) depth--;
    else if (byte === COMMA || byte === OPEN_BRACKET || byte === OPEN_BRACE) {
      if (byte !== COMMA) depth++;
      // One level of a map, or of an object with a "$" key, takes up to three levels of JSON.
      if (depth > 3 * MAX_DEPTH) throw overLimit(`It is over ${MAX_DEPTH} levels deep.`);
      count++;
      if (count > 2 * maxValues) throw overLimit(`It has over ${maxValues / 2} values.`);
    }
  }
}

/** Deserializes a value. It creates only the types that `encodeValues` accepts, and throws for the key `__proto__`. */
export function decodeValues(bytes: Uint8Array, maxBytes: number): unknown {
  let at = 4 + viewOf(bytes).getUint32(0, true);
  const text = bytes.subarray(4, at);
  const classes = arrayClasses();
  checkShape(text, maxBytes);
  const fill = (fields: Fields, depth: number): Fields => {
    if (Object.hasOwn(fields, '__proto__')) throw badFile('It has the key "__proto__".');
    for (const key of Object.keys(fields)) fields[key] = decode(fields[key], depth + 1);
    return fields;
  };
  const decode = (json: unknown, depth: number): unknown => {
    if (depth > MAX_DEPTH) throw overLimit(`It is over ${MAX_DEPTH} levels deep.`);
    if (typeof json !== 'object' || json === null) return json;
    const each = (items: unknown[]): unknown[] => items.map((item) => decode(item, depth + 1));
    if (Array.isArray(json)) return each(json);
    if (!Object.hasOwn(json, '$')) return fill(json as Fields, depth);
    const [type, ...rest] = (json as { $: [string, ...unknown[]] }).$;
    if (type === 'undefined') return undefined;
    if (type === 'number') return Number(rest[0]);
    if (type === 'Date') return new Date(Number(rest[0]));
    if (type === 'object' && isPlain(rest[0])) return fill(rest[0], depth);
    if (type === 'Set') return new Set(each(rest));
    if (type === 'Map')
      return new Map(each(rest).flatMap((item, i, all) => (i % 2 ? [[all[i - 1], item] as const] : [])));
    const length = rest[0] as number;
    if (!Object.hasOwn(classes, type) || !Number.isInteger(length) || length < 0 || at + length > bytes.length)
      throw badFile(`It has an invalid value of the type ${formatValue(type)}.`);
    const start = at;
    at += length;
    return new classes[type](new Uint8Array(bytes.subarray(start, at)).buffer);
  };
  return decode(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(text)), 1);
}

/** Returns a deep copy that is exactly what storing and loading the value would produce. */
export const copyValues = <T>(name: string, value: T, maxBytes: number): T =>
  decodeValues(encodeValues(name, value, maxBytes), maxBytes) as T;
