import { lifetimeOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Ports } from '../../../gpu/ports.js';
import { textOf } from '../../../platform/browser/browser-text.js';
import type { Typeface, TextPort } from '../../../platform/text-port.js';
import { breaksOf, graphemesOf, isSpace } from './breaks.js';
import { BidiResolver } from './bidi-resolver.js';

/** What is drawn as one picture: a grapheme, or a word of a script whose letters change with their neighbours. */
export interface GlyphCluster {
  /** As it is drawn, and as it was written. */
  readonly text: string;
  readonly source: string;
  /** Its graphemes, among those of the whole text. */
  readonly start: number;
  readonly count: number;
  /** In ems, with the kerning against the next. */
  readonly advance: number;
  readonly level: number;
  readonly isSpace: boolean;
  readonly breaksAfter: boolean;
}

export interface Paragraph {
  readonly pieces: readonly GlyphCluster[];
  readonly isRightToLeft: boolean;
}

/** The letters of Arabic, Syriac, N'Ko, the scripts of India, Burmese, Khmer and Mongolian. */
const JOINING = /^(?=[\p{L}\p{M}])[\u0600-\u0dff\u1000-\u109f\u1780-\u18af\ufb50-\ufdff\ufe70-\ufefc]/u;
/** Alone, East Asian punctuation may be taken from some other script's font, so it is drawn with the letter that it clings to. */
const CLINGING = /[\u3001\u3002\u3008-\u301f\uff01-\uff0f\uff1a-\uff1f]/;
/** Pairs are kerned only in Latin, Greek and Cyrillic. */
const KERNED = /^[!-\u04ff]+$/;
const UNSEEN = /^[\p{Cc}\p{Cf}]$/u;
/** A word of more graphemes than this is cut in two. */
const MAX_JOINED = 24;
const MAX_REMEMBERED = 20_000;

export const keyOf = ({ font, weight, italic }: Typeface): string => `${italic ? 'i' : ''}${weight} ${font}\n`;

/** Cuts text into pieces, and measures them. An engine has one, which remembers widths. */
export class Shaper {
  readonly port: TextPort;
  readonly #directions = new BidiResolver();
  readonly #widths = new Map<string, number>();
  readonly #ports: Ports;
  #version = 0;

  constructor(engine: Owner) {
    this.#ports = lifetimeOf(engine).context.runtime.ports;
    this.port = textOf(this.#ports.platform);
    this.refresh();
  }

  /** As of the last `refresh`. What was shaped at another must be shaped again. */
  get version(): number {
    return this.#version;
  }

  /** Notices fonts that have loaded, and returns the version. */
  refresh(): number {
    const version = this.#ports.tape?.sample('fonts', () => this.port.version) ?? this.port.version;
    if (version !== this.#version) this.#widths.clear();
    return (this.#version = version);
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

  /** A word that fits on no line, letter by letter. Joiners keep each letter's form. */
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
    const { base, levels } = this.#directions.resolve(graphemes);
    const pieces: GlyphCluster[] = [];
    for (let i = 0, end: number; i < graphemes.length; i = end) {
      const joins = (before: string, after: string): boolean =>
        (JOINING.test(before) && JOINING.test(after)) ||
        (CLINGING.test(before + after) && !isSpace(before) && !isSpace(after));
      for (end = i + 1; end < Math.min(graphemes.length, i + MAX_JOINED); end++)
        if (breaks[end - 1] || levels[end] !== levels[i] || !joins(graphemes[end - 1], graphemes[end])) break;
      const source = written.slice(i, end).join('');
      const text = source === '\t' ? '    ' : graphemes.slice(i, end).join('').replace(UNSEEN, '');
      const next = graphemes[end] ?? '';
      const isKerned = levels[i] % 2 === 0 && next !== '' && KERNED.test(text + next);
      // A joiner that stops them keeps the pair from becoming a ligature, which is not drawn.
      const pair = text === 'f' ? `f\u200c${next}` : text + next;
      const advance = isKerned ? this.#measure(pair, face) - this.#measure(next, face) : this.#measure(text, face);
      const place = { start: first + i, count: end - i, level: levels[i] };
      pieces.push({ text, source, advance, isSpace: isSpace(source), breaksAfter: breaks[end - 1], ...place });
    }
    return { pieces, isRightToLeft: base === 1 };
  }

  #measure(text: string, face: Typeface): number {
    const key = keyOf(face) + text;
    let width = this.#widths.get(key);
    if (width !== undefined) return width;
    if (this.#widths.size === MAX_REMEMBERED) this.#widths.clear();
    // A journal keeps widths, so that a replay with no fonts lays its widgets out just the same.
    const measure = (): number => this.port.measure(text, face);
    this.#widths.set(key, (width = this.#ports.tape?.sample(`width ${this.#version} ${key}`, measure) ?? measure()));
    return width;
  }
}

export const shaperOf = (owner: Owner): Shaper => lifetimeOf(owner).context.runtime.root.use(Shaper);
