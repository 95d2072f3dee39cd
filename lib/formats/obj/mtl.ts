import type { Reference } from '../model-data.js';
import { Scanner } from '../scanner.js';
import { decodeText } from '../text.js';

export interface MtlMap {
  readonly image: Reference;
  /** The options by name, without the dash: `s`, `o`, `bm`, `clamp`, `imfchan` and so on. */
  readonly options: ReadonlyMap<string, readonly (number | string)[]>;
}

/** One `newmtl` block, with its statements by lowercase keyword. */
export interface MtlMaterial {
  readonly name: string;
  /** Whether Blender wrote the file. Blender gives some keywords its own meanings. */
  readonly isBlender: boolean;
  readonly numbers: Map<string, number[]>;
  readonly maps: Map<string, MtlMap>;
}

const NUMBER_KEYWORDS = /^(k[adse]|ns|ni|d|tr|p[rmsc]|pcr)$/;
const MAP_KEYWORDS = /^(map_\w+|bump|norm|disp|decal|refl)$/;
/** The maximum number of values of each numeric option. Any other option takes one word. */
const NUMBER_OPTIONS: Record<string, number | undefined> = { o: 3, s: 3, t: 3, mm: 2, bm: 1, boost: 1, texres: 1 };
const OPTION = /^-(o|s|t|mm|bm|boost|texres|blendu|blendv|cc|clamp|imfchan|type|colorspace)$/i;

/** Returns the file name at the end of a line, without quotes and without any comment after its extension. */
export function tidyFileName(text: string): string {
  return /^"([^"]*)"/.exec(text)?.[1] ?? text.replace(/(\.\w+)\s+#.*$/, '$1');
}

/** Reads a map statement. The file name may contain spaces. Options precede it, or with some exporters follow it. */
function readMap(text: Scanner, beside: URL): MtlMap | undefined {
  const line = text.rest();
  const words = [...line.matchAll(/\S+/g)];
  const options = new Map<string, (number | string)[]>();
  let start = -1;
  let end = line.length;
  for (let i = 0; i < words.length; i++) {
    if (!OPTION.test(words[i][0]) || i + 1 === words.length) {
      if (start < 0) start = words[i].index;
      continue;
    }
    if (start >= 0) end = Math.min(end, words[i].index);
    const name = words[i][0].slice(1).toLowerCase();
    const values: (number | string)[] = NUMBER_OPTIONS[name] ? [] : [words[++i][0].toLowerCase()];
    // The last word is the file name, even if it looks like a number.
    while (values.length < (NUMBER_OPTIONS[name] ?? 0) && i + (start < 0 ? 2 : 1) < words.length) {
      const value = text.parse(words[i + 1][0]);
      if (!Number.isFinite(value)) break;
      values.push(value as number);
      i++;
    }
    options.set(name, values);
  }
  const name = start < 0 ? '' : tidyFileName(line.slice(start, end).trim());
  // With no image, exporters write nothing, a dot or a bare folder.
  return /(^|[\\/])\.*$/.test(name) ? undefined : { image: { name, beside }, options };
}

/** Parses an MTL material library. `url` is its location. */
export function parseMtl(bytes: Uint8Array, url: URL): MtlMaterial[] {
  const text = new Scanner(bytes);
  const isBlender = /^\s*#\s*Blender/i.test(decodeText(bytes.subarray(0, 200)));
  const materials: MtlMaterial[] = [];
  for (; text.start(); text.finish()) {
    const keyword = text.word();
    if (keyword === 'newmtl') materials.push({ name: text.rest(), isBlender, numbers: new Map(), maps: new Map() });
    const material = materials.at(-1);
    if (material && MAP_KEYWORDS.test(keyword)) {
      const map = readMap(text, url);
      if (map) material.maps.set(keyword, map);
    } else if (material && NUMBER_KEYWORDS.test(keyword)) {
      const { at, line } = text;
      const form = text.word();
      // A spectral curve is not supported. CIE XYZ is treated as RGB, and a halo as plain transparency.
      if (form === 'spectral' || form === '') continue;
      if (form !== 'xyz' && form !== '-halo') {
        text.at = at;
        text.line = line;
      }
      const numbers: number[] = [];
      do numbers.push(text.finiteOrZero(`The value of ${keyword}`));
      while (numbers.length < 3 && text.more());
      material.numbers.set(keyword, numbers);
    }
  }
  text.checkCommas();
  return materials;
}
