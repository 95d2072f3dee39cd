import { formatValue } from '../../../core/errors.js';
import type { ProsceniumError } from '../../../index.js';
import { faultOn } from './reader.js';

/** A plain name may be a keyword, and a quoted one may not. Anything else is its own kind. */
type Kind = 'name' | 'quoted' | 'html' | 'end' | '->' | '--' | '{' | '}' | '[' | ']' | '=' | ',' | ';' | ':' | '+';

const BLANK = /[ \t\n\f\v]+|\/\/.*|^#.*/my;
const PLAIN = /--|->|[{}[\]=,;:+]|(-?(?:\.\d+|\d+(?:\.\d*)?)(?![\w\u0080-\uffff])|[\w\u0080-\uffff]+)/y;

/** The tokens of Graphviz's DOT language, one at a time. */
export class DotTokens {
  kind: Kind = 'end';
  text = '';
  readonly #source: string;
  #start = 0;
  #at = 0;

  constructor(source: string) {
    this.#source = source;
    this.next();
  }

  get isId(): boolean {
    return this.kind === 'name' || this.kind === 'quoted' || this.kind === 'html';
  }

  /** In lower case, if it could be one. */
  get keyword(): string {
    return this.kind === 'name' ? this.text.toLowerCase() : '';
  }

  /** Moves on if this is the next, and says whether it was. */
  skip(wanted: Kind | 'strict' | 'graph' | 'digraph' | 'subgraph'): boolean {
    const isThere = this.kind === wanted || (this.keyword === wanted && /graph|strict/.test(wanted));
    if (isThere) this.next();
    return isThere;
  }

  need(wanted: Kind): void {
    if (!this.skip(wanted)) throw this.expected(formatValue(wanted));
  }

  /** Takes an id, with any quoted parts that are added to it. */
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
    return this.fault(
      `${what} should come next, but ${this.kind === 'end' ? 'the file ends' : `there is ${formatValue(this.text)}`}.`,
    );
  }

  fault(problem: string): ProsceniumError {
    return faultOn(this.#source.slice(0, this.#start).split('\n').length, problem);
  }

  next(): void {
    const source = this.#source;
    this.#skipBlanks();
    const start = (this.#start = this.#at);
    if (start >= source.length) return this.#take('end', start, '');
    if (source[start] === '"') return this.#quoted();
    if (source[start] === '<') return this.#html();
    PLAIN.lastIndex = start;
    const [text, name] = PLAIN.exec(source) ?? [];
    if (!text)
      throw this.fault(`${formatValue(source[start])} has no meaning here. Put the name that it is in between quotes.`);
    this.#take(name ? 'name' : (text as Kind), start + text.length, text);
  }

  #take(kind: Kind, end: number, text: string): void {
    this.kind = kind;
    this.#at = end;
    this.text = text;
  }

  #skipBlanks(): void {
    for (const source = this.#source; ;) {
      BLANK.lastIndex = this.#start = this.#at;
      if (BLANK.test(source)) this.#at = BLANK.lastIndex;
      else if (!source.startsWith('/*', this.#at)) return;
      else if ((this.#at = source.indexOf('*/', this.#at + 2) + 2) < 2) throw this.fault('a comment is never closed.');
    }
  }

  #quoted(): void {
    const source = this.#source;
    let end = this.#start + 1;
    while (end < source.length && source[end] !== '"') end += source[end] === '\\' ? 2 : 1;
    if (end >= source.length) throw this.fault('a quote is never closed.');
    const unescape = (escape: string): string => (escape === '\\"' ? '"' : escape === '\\\n' ? '' : escape);
    this.#take('quoted', end + 1, source.slice(this.#start + 1, end).replace(/\\./gs, unescape));
  }

  #html(): void {
    const source = this.#source;
    let end = this.#start + 1;
    for (let depth = 1; depth > 0; end++) {
      if (end >= source.length) throw this.fault('a "<" is never closed.');
      depth += Number(source[end] === '<') - Number(source[end] === '>');
    }
    this.#take('html', end, source.slice(this.#start + 1, end - 1));
  }
}
