import { formatValue } from '../../../core/errors.js';
import type { ProsceniumError } from '../../../index.js';
import { lineError } from './reader.js';

/** An unquoted name may be a keyword, and a quoted name may not. Each punctuation token is its own kind. */
type Kind = 'name' | 'quoted' | 'html' | 'end' | '->' | '--' | '{' | '}' | '[' | ']' | '=' | ',' | ';' | ':' | '+';

const BLANK = /[ \t\n\f\v]+|\/\/.*|^#.*/my;
const PLAIN = /--|->|[{}[\]=,;:+]|(-?(?:\.\d+|\d+(?:\.\d*)?)(?![\w\u0080-\uffff])|[\w\u0080-\uffff]+)/y;

/** A tokenizer for Graphviz's DOT language. */
export class DotTokens {
  kind: Kind = 'end';
  text = '';
  readonly #source: string;
  #start = 0;
  #position = 0;

  constructor(source: string) {
    this.#source = source;
    this.next();
  }

  get isId(): boolean {
    return this.kind === 'name' || this.kind === 'quoted' || this.kind === 'html';
  }

  /** The current token in lowercase if it could be a keyword, and otherwise an empty string. */
  get keyword(): string {
    return this.kind === 'name' ? this.text.toLowerCase() : '';
  }

  /** Consumes the current token if it matches, and returns whether it did. */
  skip(wanted: Kind | 'strict' | 'graph' | 'digraph' | 'subgraph'): boolean {
    const matches = this.kind === wanted || (this.keyword === wanted && /graph|strict/.test(wanted));
    if (matches) this.next();
    return matches;
  }

  expect(wanted: Kind): void {
    if (!this.skip(wanted)) throw this.expected(formatValue(wanted));
  }

  /** Consumes an id, including any quoted parts that are concatenated to it with `+`. */
  id(): string {
    if (!this.isId) throw this.expected('a name');
    const { kind } = this;
    const parts = [this.text];
    for (this.next(); kind === 'quoted' && this.skip('+'); this.next()) {
      if (this.kind !== 'quoted') throw this.expected('quoted text');
      parts.push(this.text);
    }
    return parts.join('');
  }

  expected(what: string): ProsceniumError {
    return this.error(
      `${what} should come next, but ${this.kind === 'end' ? 'the file ends' : `there is ${formatValue(this.text)}`}.`,
    );
  }

  error(problem: string): ProsceniumError {
    return lineError(this.#source.slice(0, this.#start).split('\n').length, problem);
  }

  next(): void {
    const source = this.#source;
    this.#skipBlanks();
    const start = this.#position;
    this.#start = start;
    if (start >= source.length) return this.#setToken('end', start, '');
    if (source[start] === '"') return this.#quoted();
    if (source[start] === '<') return this.#html();
    PLAIN.lastIndex = start;
    const [text, name] = PLAIN.exec(source) ?? [];
    if (!text)
      throw this.error(`${formatValue(source[start])} is not allowed here. If it is part of a name, quote the name.`);
    this.#setToken(name ? 'name' : (text as Kind), start + text.length, text);
  }

  #setToken(kind: Kind, end: number, text: string): void {
    this.kind = kind;
    this.#position = end;
    this.text = text;
  }

  #skipBlanks(): void {
    const source = this.#source;
    for (;;) {
      this.#start = this.#position;
      BLANK.lastIndex = this.#position;
      if (BLANK.test(source)) {
        this.#position = BLANK.lastIndex;
        continue;
      }
      if (!source.startsWith('/*', this.#position)) return;
      const end = source.indexOf('*/', this.#position + 2);
      if (end < 0) throw this.error('a comment is never closed.');
      this.#position = end + 2;
    }
  }

  #quoted(): void {
    const source = this.#source;
    let end = this.#start + 1;
    while (end < source.length && source[end] !== '"') end += source[end] === '\\' ? 2 : 1;
    if (end >= source.length) throw this.error('a quote is never closed.');
    const unescape = (escape: string): string => {
      if (escape === '\\"') return '"';
      return escape === '\\\n' ? '' : escape;
    };
    this.#setToken('quoted', end + 1, source.slice(this.#start + 1, end).replace(/\\./gs, unescape));
  }

  #html(): void {
    const source = this.#source;
    let end = this.#start + 1;
    for (let depth = 1; depth > 0; end++) {
      if (end >= source.length) throw this.error('a "<" is never closed.');
      depth += Number(source[end] === '<') - Number(source[end] === '>');
    }
    this.#setToken('html', end, source.slice(this.#start + 1, end - 1));
  }
}
