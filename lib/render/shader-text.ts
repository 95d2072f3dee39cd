/** A variable that a shader declares at its top level. */
export interface Declaration {
  readonly storage: 'in' | 'out' | 'uniform';
  readonly type: string;
  readonly name: string;
  readonly line: number;
  /** Where its whole statement is in the source. */
  readonly start: number;
  readonly end: number;
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** `source` with a stretch turned to spaces, so that every line keeps its number. */
export function erase(source: string, start: number, end: number): string {
  return source.slice(0, start) + blank(source.slice(start, end)) + source.slice(end);
}

/** GLSL from any editor or loader, with its comments and any `#version` line turned to spaces. */
export function tidy(source: string): string {
  return source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/\/\*[^]*?\*\/|\/\/.*|#[ \t]*version\b.*/g, blank);
}

const STATEMENT =
  /(?:\blayout\s*\([^)]*\)\s*)?(?:\b(?:flat|smooth|centroid|invariant)\s+)*\b(in|out|uniform)\s+(?:(?:high|medium|low)p\s+)?(\w+)\s+([^;(){}]+);/g;

/** The inputs, outputs and uniforms of tidied GLSL. A parameter is not one, since a bracket comes before any semicolon. */
export function declarationsOf(source: string): Declaration[] {
  return [...source.matchAll(STATEMENT)].flatMap(({ 0: whole, 1: storage, 2: type, 3: names, index: start }) => {
    const place = { line: source.slice(0, start).split('\n').length, start, end: start + whole.length };
    return names
      .split(',')
      .map((name) => ({ storage: storage as Declaration['storage'], type, name: name.trim(), ...place }));
  });
}
