import { ProsceniumError, formatValue } from '../../core/errors.js';
import { typeOf } from '../../core/type-of.js';
import { badFile } from '../file-errors.js';
import { viewOf } from '../text.js';

// Values as JSON, with typed arrays as bytes after it, much as GLB has them. What JSON lacks is `{ "$": [type, …] }`.

export const MAX_DEPTH = 100;

type Fields = Record<string, unknown>;
type ArrayClass = new (buffer: ArrayBuffer) => ArrayBufferView;

const arrayClasses = (): Record<string, ArrayClass> => ({
  ...{ Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array },
  ...{ Int32Array, Uint32Array, Float32Array, Float64Array },
});

export const isPlain = (value: unknown): value is Fields =>
  typeOf(value) === 'Object' && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

const overLimit = (problem: string): ProsceniumError => new ProsceniumError('limit', problem);
/** A value in memory is far larger than its text, so there is a limit on their number too. */
const maxValuesIn = (maxBytes: number): number => Math.min(maxBytes / 16, 2 ** 24);

/** `name` is what errors call the whole. */
export function encodeValues(name: string, whole: unknown, maxBytes: number): Uint8Array {
  const blobs = [] as Uint8Array[];
  const path = [name];
  const classes = arrayClasses();
  let count = 0;
  const within = (key: string | number, value: unknown): unknown => {
    path.push(String(key));
    const encoded = encode(value);
    return (path.pop(), encoded);
  };
  const encode = (value: unknown): unknown => {
    if (++count > maxValuesIn(maxBytes) / 2)
      throw overLimit(`It has over ${maxValuesIn(maxBytes) / 2} values. Keep lists of numbers in typed arrays.`);
    if (path.length > MAX_DEPTH)
      throw overLimit(`It is over ${MAX_DEPTH} deep, or holds itself, at ${path.slice(0, 8).join('.')}….`);
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number')
      return Object.is(value, -0)
        ? { $: ['number', '-0'] }
        : Number.isFinite(value)
          ? value
          : { $: ['number', `${value}`] };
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
  const text = new TextEncoder().encode(JSON.stringify(encode(whole)));
  const length = blobs.reduce((sum, blob) => sum + blob.length, 4 + text.length);
  if (length > maxBytes) throw overLimit(`It is ${length} bytes, over the limit of ${maxBytes}.`);
  checkShape(text, maxBytes);
  const bytes = new Uint8Array(length);
  viewOf(bytes).setUint32(0, text.length, true);
  [text, ...blobs].reduce((at, part) => (bytes.set(part, at), at + part.length), 4);
  return bytes;
}

/** Refuses JSON that is too deep or has too many values, before any of it is made. */
function checkShape(text: Uint8Array, maxBytes: number): void {
  const most = maxValuesIn(maxBytes);
  for (let i = 0, depth = 0, count = 0; i < text.length; i++) {
    const byte = text[i];
    if (byte === 0x22) for (i++; i < text.length && text[i] !== 0x22;) i += text[i] === 0x5c ? 2 : 1;
    else if (byte === 0x5d || byte === 0x7d) depth--;
    else if (byte !== 0x2c && byte !== 0x5b && byte !== 0x7b) continue;
    // A level of a map, or of an object with a "$", is up to three of JSON's.
    else if (byte !== 0x2c && ++depth > 3 * MAX_DEPTH) throw overLimit(`It is over ${MAX_DEPTH} deep.`);
    else if (++count > 2 * most) throw overLimit(`It has over ${most / 2} values.`);
  }
}

/** It makes only the types that `encodeValues` takes, whatever the bytes say, and refuses the key `__proto__`. */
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
    if (depth > MAX_DEPTH) throw overLimit(`It is over ${MAX_DEPTH} deep.`);
    if (typeof json !== 'object' || json === null) return json;
    const each = (items: unknown[]): unknown[] => items.map((item) => decode(item, depth + 1));
    if (Array.isArray(json)) return each(json);
    if (!Object.hasOwn(json, '$')) return fill(json as Fields, depth);
    const [type, ...rest] = (json as { $: [string, ...unknown[]] }).$;
    if (type === 'undefined') return undefined;
    if (type === 'number' || type === 'Date') return type === 'Date' ? new Date(Number(rest[0])) : Number(rest[0]);
    if (type === 'object' && isPlain(rest[0])) return fill(rest[0], depth);
    if (type === 'Set') return new Set(each(rest));
    if (type === 'Map')
      return new Map(each(rest).flatMap((item, i, all) => (i % 2 ? [[all[i - 1], item] as const] : [])));
    const length = rest[0] as number;
    if (!Object.hasOwn(classes, type) || !Number.isInteger(length) || length < 0 || at + length > bytes.length)
      throw badFile(`It has a value of the type ${formatValue(type)} that makes no sense.`);
    return new classes[type](new Uint8Array(bytes.subarray(at, (at += length))).buffer);
  };
  return decode(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(text)), 1);
}

/** A copy that shares nothing, and is just what a file would give back. */
export const copyValues = <T>(name: string, value: T, maxBytes: number): T =>
  decodeValues(encodeValues(name, value, maxBytes), maxBytes) as T;
