import { formatValue } from '../core/errors.js';
import type { ProsceniumError } from '../core/errors.js';
import { badFile } from './file-errors.js';
import { decodeBytes, narrowText } from './text.js';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 0xa0;

/** These powers of ten are exact as doubles, so one division rounds a decimal correctly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
];
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([de][+-]?\d+)?$/i;
/** NaN and infinity as C libraries print them, including Microsoft's. */
const NOT_FINITE = /^[+-]?(nan(\(\w*\))?|inf(inity)?|1[.,]#\w+)$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/**
 * A tokenizer for line-based text formats. It works directly on bytes, so parsing a number allocates no string. It
 * accepts any common encoding and line ending, and treats every other control character as a space.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;
  line = 1;
  /** Whether `//` starts a comment, as `#` always does. */
  readonly #slashComments: boolean;
  #sawPoint = false;
  #firstComma: { text: string; line: number } | undefined;
  #commasAreDecimal = false;

  constructor(bytes: Uint8Array, { slashComments = false } = {}) {
    this.bytes = narrowText(bytes);
    this.#slashComments = slashComments;
  }

  error(problem: string, line = this.line): ProsceniumError {
    return badFile(`Line ${line}: ${problem}`);
  }

  /** Moves to the next statement, past blank lines and comments. Returns false at the end of the file. */
  start(): boolean {
    while (!this.more()) {
      if (this.at >= this.bytes.length) return false;
      this.finish();
    }
    return true;
  }

  /** Skips to the start of the next line. */
  finish(): void {
    const { bytes } = this;
    const end = this.#lineEnd();
    // A transfer between systems can double the CR.
    let returns = 0;
    if (bytes[end] === CR) returns = bytes[end + 1] === CR && bytes[end + 2] === LF ? 2 : 1;
    this.at = end + returns + (bytes[end + returns] === LF ? 1 : 0);
    if (this.at < bytes.length) this.line++;
  }

  /** Skips spaces, and returns whether the statement has more tokens. A backslash continues it on the next line. */
  more(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte <= SPACE) {
        if (byte === LF || byte === CR) return false;
      } else if (byte === BACKSLASH && this.#onlySpacesFrom(this.at + 1)) {
        this.finish();
        this.at--;
      } else if (byte < NO_BREAK_SPACE) {
        return byte !== HASH && !(byte === SLASH && this.#slashComments && bytes[this.at + 1] === SLASH);
      } else if (!this.endsWord(this.at)) return true;
    }
    return false;
  }

  /** Whether this is the file's last line and has no line ending, as in a truncated file. */
  get isUnfinished(): boolean {
    return this.#lineEnd() >= this.bytes.length;
  }

  /** Whether a word ends at `at`, because of whitespace or the end of the file. */
  endsWord(at: number): boolean {
    const { bytes } = this;
    const byte = at < bytes.length ? bytes[at] : 0;
    return byte <= SPACE || byte === NO_BREAK_SPACE || (byte === 0xc2 && bytes[at + 1] === NO_BREAK_SPACE);
  }

  /** Reads a word in lowercase, cut to a length that no keyword or number reaches. Returns `''` at the line's end. */
  word(): string {
    let word = '';
    if (!this.more()) return word;
    for (; !this.endsWord(this.at); this.at++) if (word.length < 400) word += String.fromCharCode(this.bytes[this.at]);
    return word.toLowerCase();
  }

  /** Reads a word with its case preserved, or the text between quotes. */
  name(): string {
    if (!this.more()) return '';
    const { bytes, at } = this;
    const close = bytes[at] === QUOTE ? bytes.subarray(at + 1, this.#lineEnd()).indexOf(QUOTE) : -1;
    if (close >= 0) {
      this.at = at + close + 2;
      return decodeBytes(bytes.subarray(at + 1, this.at - 1));
    }
    while (bytes[this.at] > SPACE) this.at++;
    return decodeBytes(bytes.subarray(at, this.at));
  }

  /** Reads the remainder of the line as a name, in which `#` does not start a comment. */
  rest(): string {
    const start = this.at;
    this.at = this.#lineEnd();
    const text = decodeBytes(this.bytes.subarray(start, this.at));
    return text.replace(/[\p{Cc}\u00a0]/gu, ' ').trim();
  }

  /** Reads a number. It is NaN only if the file spells out NaN or infinity. `what` names it in errors. */
  number(what: string): number {
    if (!this.more()) throw this.error(`${what} is missing.${this.isUnfinished ? ' The file seems cut short.' : ''}`);
    const { bytes } = this;
    let at = this.at;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const first = at;
    let point = -1;
    let digits = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === DOT - ZERO && point < 0) point = at;
      else break;
    }
    const count = at - first - (point < 0 ? 0 : 1);
    if (count === 0 || count >= POWERS_OF_TEN.length || (at < bytes.length && bytes[at] > SPACE))
      return this.#slowNumber(what);
    this.at = at;
    if (point < 0) return sign * digits;
    this.#sawPoint = true;
    return (sign * digits) / POWERS_OF_TEN[at - point - 1];
  }

  finite(what: string): number {
    const value = this.number(what);
    if (Number.isFinite(Math.fround(value))) return value;
    throw this.error(`${what} is ${value}, and must be a finite number.`);
  }

  /** Reads a number, and replaces NaN by 0. Use it for normals and texture coordinates, where exporters write NaN. */
  finiteOrZero(what: string): number {
    const value = this.number(what);
    return Number.isFinite(Math.fround(value)) ? value : 0;
  }

  integer(what: string): number {
    const value = this.number(what);
    if (Number.isInteger(value)) return value;
    throw this.error(`${what} is ${value}, and must be a whole number.`);
  }

  /** Parses a word that has already been read as a number. Returns `undefined` if it is not a number. */
  parse(text: string): number | undefined {
    if (NOT_FINITE.test(text)) return NaN;
    if (!NUMBER.test(text) || text.endsWith(',')) return undefined;
    if (text.includes('.')) this.#sawPoint = true;
    else if (text.includes(',')) {
      this.#firstComma ??= { text, line: this.line };
      this.#commasAreDecimal ||= !THOUSANDS.test(text);
    }
    return Number(text.replace(',', '.').replace(/d/i, 'e'));
  }

  /** Call this at the end. Commas have been read as decimal points, and this throws if that is ambiguous. */
  checkCommas(): void {
    if (!this.#firstComma || (this.#commasAreDecimal && !this.#sawPoint)) return;
    const { text, line } = this.#firstComma;
    const doubt = this.#sawPoint ? 'other numbers have a decimal point' : 'it could as well separate thousands';
    const advice = 'Export the file again with decimal points, as in an English locale.';
    throw this.error(`${formatValue(text)} may have a decimal comma, but ${doubt}. ${advice}`, line);
  }

  /** The slow path of `number`, for anything but plain digits around a decimal point. */
  #slowNumber(what: string): number {
    const word = this.word();
    // A comment, or a list's comma, may follow with no space.
    const text = NOT_FINITE.test(word) ? word : word.replace(/#.*/, '');
    this.at -= word.length - text.length;
    const value = this.parse(text.charCodeAt(text.length - 1) === COMMA ? text.slice(0, -1) : text);
    if (value !== undefined) return value;
    const cause = text.includes(',') ? ' Numbers take a decimal point, and only spaces go between them.' : '';
    throw this.error(`${what} is ${formatValue(word)}, which is not a number.${cause}`);
  }

  #lineEnd(): number {
    const { bytes } = this;
    let end = this.at;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    return end;
  }

  #onlySpacesFrom(at: number): boolean {
    const { bytes } = this;
    while (bytes[at] === SPACE || bytes[at] === 9) at++;
    return at >= bytes.length || bytes[at] === LF || bytes[at] === CR;
  }
}
