import { ProsceniumError, formatValue } from '../../core/errors.js';
import { checkNodeCount } from '../file-errors.js';
import type { Topology } from '../model-data.js';
import { NumberList } from '../number-list.js';
import { Scanner } from '../scanner.js';

/** Triangulating a concave face can take time quadratic in its number of corners. */
const MAX_CORNERS = 10_000;
const LISTS = ['vertex', 'texture coordinate', 'normal'];
const MIN_CORNERS = { triangles: 3, lines: 2, points: 1 };

// The most common keywords, each as its first lowercase letter times 256 plus its second letter, if any.
const KEYWORD_V = 0x7600;
const KEYWORD_F = 0x6600;
const KEYWORD_VT = 0x7674;
const KEYWORD_VN = 0x766e;

/** The faces, lines or points of one group in one material. */
export class Elements {
  /** For each corner, the zero-based indices of its position, texture coordinate and normal, or -1. */
  readonly corners = new NumberList(Int32Array);
  /** For each element, its number of corners and its smoothing group. */
  readonly sizes = new NumberList(Int32Array);
  readonly topology: Topology;
  readonly material: string;
  /** The line of the first element. */
  readonly line: number;

  constructor(topology: Topology, material: string, line: number) {
    this.topology = topology;
    this.material = material;
    this.line = line;
  }
}

export interface Group {
  /** Each `o` statement starts a new object, even if its name repeats. */
  readonly object: { readonly name: string; readonly line: number };
  readonly name: string;
  readonly parts: Map<string, Elements>;
}

/** The parsed statements of an OBJ file, before they are built into meshes. */
export class ObjStatements {
  /** Each list has three numbers per entry, even `uvs`, whose v is already flipped to point down. */
  readonly positions = new NumberList(Float32Array);
  readonly uvs = new NumberList(Float32Array);
  readonly normals = new NumberList(Float32Array);
  /** The colors as written, up to the last vertex that has a color. A vertex without a color has -1. */
  readonly colors = new NumberList(Float32Array);
  readonly groups = new Map<string, Group>();
  readonly libraries: string[] = [];
  readonly materialNames = new Set<string>();
  readonly warnings = new Map<string, string>();

  readonly #text: Scanner;
  readonly #lists = [this.positions, this.uvs, this.normals];
  /** An element may precede its vertices, so each list's highest index and its line are checked at the end. */
  readonly #highest = [0, 0, 0];
  readonly #highestLines = [0, 0, 0];
  #object = { name: '', line: 0 };
  #group = '';
  #material = '';
  #smoothing = 0;
  #smoothingGroups = new Map<string, number>();
  #current: Elements | undefined;
  #parts = 0;

  constructor(bytes: Uint8Array) {
    const text = new Scanner(bytes);
    this.#text = text;
    for (; text.start(); text.finish()) {
      // The four statements that make up nearly all of a file are recognized without allocating a string.
      const first = text.bytes[text.at] | 0x20;
      let second = -1;
      if (text.endsWord(text.at + 1)) second = 0;
      else if (text.endsWord(text.at + 2)) second = text.bytes[text.at + 1] | 0x20;
      const code = first * 256 + second;
      if (code === KEYWORD_V || code === KEYWORD_F || code === KEYWORD_VT || code === KEYWORD_VN)
        text.at += second ? 2 : 1;
      if (code === KEYWORD_V) this.#vertex();
      else if (code === KEYWORD_F) this.#element('triangles');
      else if (code === KEYWORD_VT) this.#uv();
      else if (code === KEYWORD_VN) this.#normal();
      else this.#other(text.word());
    }
    text.checkCommas();
    this.#lists.forEach(({ length }, list) => {
      // Some exporters write indices of texture coordinates and normals, but not the values themselves.
      if (this.#highest[list] <= length / 3 || (list > 0 && length === 0)) return;
      const problem = `It uses ${LISTS[list]} ${this.#highest[list]} of only ${length / 3}.`;
      throw text.error(`${problem} The file is damaged or cut short.`, this.#highestLines[list]);
    });
  }

  #vertex(): void {
    const text = this.#text;
    this.positions.push3(text.finite("A vertex's x"), text.finite("A vertex's y"), text.finite("A vertex's z"));
    if (!text.more()) return;
    // One more number is a weight, which only curves use. Three are a color, and so are the first three of four.
    const extra: number[] = [];
    while (text.more() && extra.length < 3) extra.push(text.finiteOrZero("A vertex's color"));
    if (extra.length < 3) return;
    const gap = this.colors.extend(this.positions.length - 3 - this.colors.length);
    this.colors.data.fill(-1, gap, this.colors.length);
    this.colors.push3(Math.max(extra[0], 0), Math.max(extra[1], 0), Math.max(extra[2], 0));
  }

  #uv(): void {
    const text = this.#text;
    const what = 'A texture coordinate';
    this.uvs.push3(text.finiteOrZero(what), 1 - (text.more() ? text.finiteOrZero(what) : 0), 0);
  }

  #normal(): void {
    const text = this.#text;
    const what = 'Part of a normal';
    this.normals.push3(text.finiteOrZero(what), text.finiteOrZero(what), text.finiteOrZero(what));
  }

  #other(keyword: string): void {
    const text = this.#text;
    if (keyword === 'l') return this.#element('lines');
    if (keyword === 'p') return this.#element('points');
    if (keyword === 'fo') return this.#element('triangles');
    if (keyword === 'mtllib') {
      this.libraries.push(text.rest());
      return;
    }
    if (keyword === 's') {
      const name = text.word();
      const groups = this.#smoothingGroups;
      if (!groups.has(name)) groups.set(name, /^(0*|off|null)$/.test(name) ? 0 : groups.size + 1);
      this.#smoothing = groups.get(name) as number;
      return;
    }
    if (keyword === 'o') {
      this.#object = { name: text.rest(), line: text.line };
      this.#group = '';
    } else if (keyword === 'g') this.#group = text.rest();
    else if (keyword === 'usemtl') this.#material = text.rest();
    else if (/^(curv2?|surf)$/.test(keyword)) this.#warn('curve', 'Curves and surfaces are left out. Export polygons.');
    this.#current = undefined;
  }

  #element(topology: Topology): void {
    const text = this.#text;
    const elements = this.#current?.topology === topology ? this.#current : this.#open(topology);
    const { corners, sizes } = elements;
    const start = corners.length;
    while (text.more()) {
      const position = this.#index(0);
      const uv = this.#slash() ? this.#index(1) : -1;
      const normal = this.#slash() ? this.#index(2) : -1;
      if (position < 0 || !(text.endsWord(text.at) || !text.more())) throw this.#badCorner();
      corners.push3(position, uv, normal);
    }
    const size = (corners.length - start) / 3;
    if (size < MIN_CORNERS[topology]) {
      const problem = `An element has only ${size} corners`;
      if (text.isUnfinished) throw text.error(`${problem}. The file seems cut short.`);
      corners.length = start;
      return this.#warn('corners', `${problem}. It is left out, with any others like it.`);
    }
    if (size > MAX_CORNERS && topology === 'triangles') {
      const problem = `Line ${text.line}: A face has ${size} corners, over the limit of ${MAX_CORNERS}.`;
      throw new ProsceniumError('limit', `${problem} Export it triangulated.`);
    }
    if (sizes.length === 0 && elements.material) this.materialNames.add(elements.material);
    const at = sizes.extend(2);
    sizes.data[at] = size;
    sizes.data[at + 1] = this.#smoothing;
  }

  #slash(): boolean {
    const text = this.#text;
    if (text.at >= text.bytes.length || text.bytes[text.at] !== 0x2f) return false;
    text.at++;
    return true;
  }

  /** Reads an index into one of `#lists`, and returns it zero-based. Returns -1 for no digits, or for a 0. */
  #index(list: number): number {
    const text = this.#text;
    const { bytes } = text;
    let at = text.at;
    const isRelative = at < bytes.length && bytes[at] === 0x2d;
    if (isRelative) at++;
    let index = 0;
    for (; at < bytes.length && bytes[at] >= 0x30 && bytes[at] <= 0x39; at++) index = index * 10 + (bytes[at] - 0x30);
    text.at = at;
    if (!isRelative || index === 0) {
      if (index > this.#highest[list]) {
        this.#highest[list] = index;
        this.#highestLines[list] = text.line;
      }
      return index - 1;
    }
    const count = this.#lists[list].length / 3;
    if (index <= count) return count - index;
    if (list > 0 && count === 0) return -1;
    throw text.error(`It uses ${LISTS[list]} -${index}, but only ${count} come before it.`);
  }

  #badCorner(): ProsceniumError {
    const text = this.#text;
    while (!text.endsWord(text.at - 1)) text.at--;
    return text.error(
      `${formatValue(text.word())} is not a corner. A corner is written 1, 1/2, 1//3 or 1/2/3, counting from 1.`,
    );
  }

  #open(topology: Topology): Elements {
    const groupKey = `${this.#object.line} ${this.#group}`;
    const group = this.groups.get(groupKey) ?? { object: this.#object, name: this.#group, parts: new Map() };
    this.groups.set(groupKey, group);
    const key = `${topology} ${this.#material}`;
    if (!group.parts.has(key)) {
      this.#parts++;
      checkNodeCount(this.#parts);
      group.parts.set(key, new Elements(topology, this.#material, this.#text.line));
    }
    this.#current = group.parts.get(key) as Elements;
    return this.#current;
  }

  #warn(kind: string, message: string): void {
    if (!this.warnings.has(kind)) this.warnings.set(kind, `Line ${this.#text.line}: ${message}`);
  }
}
