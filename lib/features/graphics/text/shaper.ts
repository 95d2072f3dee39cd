import { lifetimeOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Ports } from '../../../gpu/ports.js';
import { textOf } from '../../../platform/browser/browser-text.js';
import type { Typeface, TextPort } from '../../../platform/text-port.js';
import { breaksOf, graphemesOf, isSpace } from './breaks.js';
import { BidiResolver } from './bidi-resolver.js';

/** A unit that is drawn as one image: a grapheme, or a word in a script whose letters change with their neighbors. */
export interface GlyphCluster {
  /** The text as it is drawn, and as it was written. */
  readonly text: string;
  readonly source: string;
  /** The range of the cluster's graphemes in the whole text. */
  readonly start: number;
  readonly count: number;
  /** In ems, including the kerning against the next cluster. */
  readonly advance: number;
  readonly level: number;
  readonly isSpace: boolean;
  readonly breaksAfter: boolean;
}

export interface Paragraph {
  readonly clusters: readonly GlyphCluster[];
  readonly isRightToLeft: boolean;
}

/** The letters of Arabic, Syriac, N'Ko, the scripts of India, Burmese, Khmer and Mongolian. */
const JOINING = /^(?=[\p{L}\p{M}])[\u0600-\u0dff\u1000-\u109f\u1780-\u18af\ufb50-\ufdff\ufe70-\ufefc]/u;
/** East Asian punctuation on its own may get another script's font, so it is drawn with the adjacent letter. */
const CJK_PUNCTUATION = /[\u3001\u3002\u3008-\u301f\uff01-\uff0f\uff1a-\uff1f]/;
/** Pairs are kerned only in Latin, Greek and Cyrillic. */
const KERNED = /^[!-\u04ff]+$/;
const INVISIBLE = /^[\p{Cc}\p{Cf}]$/u;
/** A joined word with more graphemes than this is split. */
const MAX_JOINED = 24;
const MAX_CACHED_WIDTHS = 20_000;

export const keyOf = ({ font, weight, italic }: Typeface): string => `${italic ? 'i' : ''}${weight} ${font}\n`;

/** Splits text into glyph clusters and measures them. Each engine has one shaper, which caches widths. */
export class Shaper {
  readonly port: TextPort;
  readonly #bidi = new BidiResolver();
  readonly #widths = new Map<string, number>();
  readonly #ports: Ports;
  #version = 0;

  constructor(engine: Owner) {
    this.#ports = lifetimeOf(engine).context.runtime.ports;
    this.port = textOf(this.#ports.platform);
    this.refresh();
  }

  /** The font version as of the last `refresh`. Text shaped at another version must be shaped again. */
  get version(): number {
    return this.#version;
  }

  /** Checks for newly loaded fonts, and returns the version. */
  refresh(): number {
    const version = this.#ports.replay?.sample('fonts', () => this.port.version) ?? this.port.version;
    if (version !== this.#version) this.#widths.clear();
    this.#version = version;
    return version;
  }

  shape(text: string, face: Typeface): Paragraph[] {
    let start = 0;
    return text.split(/\r\n?|[\n\u2028\u2029]/).map((line) => {
      const graphemes = graphemesOf(line);
      const paragraph = this.#shapeParagraph(graphemes, start, face);
      start += graphemes.length + 1;
      return paragraph;
    });
  }

  /** Splits a word that is too wide for any line into letters. Zero-width joiners keep each letter's form. */
  unjoin(word: GlyphCluster, face: Typeface): GlyphCluster[] {
    return graphemesOf(word.source).map((source, i, { length }) => {
      const text = `${i > 0 ? '\u200d' : ''}${source}${i < length - 1 ? '\u200d' : ''}`;
      const advance = this.#measure(text.replace(/^\u200d/, ''), face);
      return { ...word, text, source, start: word.start + i, count: 1, advance, breaksAfter: true };
    });
  }

  #shapeParagraph(written: readonly string[], first: number, face: Typeface): Paragraph {
    const graphemes = [...written];
    const breaks = breaksOf(graphemes);
    const { base, levels } = this.#bidi.resolve(graphemes);
    const clusters: GlyphCluster[] = [];
    for (let i = 0, end: number; i < graphemes.length; i = end) {
      const joins = (before: string, after: string): boolean =>
        (JOINING.test(before) && JOINING.test(after)) ||
        (CJK_PUNCTUATION.test(before + after) && !isSpace(before) && !isSpace(after));
      for (end = i + 1; end < Math.min(graphemes.length, i + MAX_JOINED); end++)
        if (breaks[end - 1] || levels[end] !== levels[i] || !joins(graphemes[end - 1], graphemes[end])) break;
      const source = written.slice(i, end).join('');
      const text = source === '\t' ? '    ' : graphemes.slice(i, end).join('').replace(INVISIBLE, '');
      const next = graphemes[end] ?? '';
      const isKerned = levels[i] % 2 === 0 && next !== '' && KERNED.test(text + next);
      // A zero-width non-joiner keeps the pair from being measured as a ligature, since ligatures are not drawn.
      const pair = text === 'f' ? `f\u200c${next}` : text + next;
      const advance = isKerned ? this.#measure(pair, face) - this.#measure(next, face) : this.#measure(text, face);
      const range = { start: first + i, count: end - i, level: levels[i] };
      clusters.push({ text, source, advance, isSpace: isSpace(source), breaksAfter: breaks[end - 1], ...range });
    }
    return { clusters, isRightToLeft: base === 1 };
  }

  #measure(text: string, face: Typeface): number {
    const key = keyOf(face) + text;
    let width = this.#widths.get(key);
    if (width !== undefined) return width;
    if (this.#widths.size === MAX_CACHED_WIDTHS) this.#widths.clear();
    // The journal records widths, so that a replay with no fonts lays out its widgets identically.
    const measure = (): number => this.port.measure(text, face);
    width = this.#ports.replay?.sample(`width ${this.#version} ${key}`, measure) ?? measure();
    this.#widths.set(key, width);
    return width;
  }
}

export const shaperOf = (owner: Owner): Shaper => lifetimeOf(owner).context.runtime.root.use(Shaper);
