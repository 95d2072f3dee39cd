/** A variable that a shader declares at its top level. */
export interface Declaration {
  readonly storage: 'in' | 'out' | 'uniform';
  readonly type: string;
  readonly name: string;
  readonly line: number;
  /** The range of its whole statement in the source. */
  readonly start: number;
  readonly end: number;
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Returns `source` with a range replaced by spaces, so that every line keeps its number. */
export function erase(source: string, start: number, end: number): string {
  return source.slice(0, start) + blank(source.slice(start, end)) + source.slice(end);
}

/** Replaces comments and any `#version` line with spaces. It also normalizes line endings and removes a BOM. */
export function stripComments(source: string): string {
  return source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/\/\*[^]*?\*\/|\/\/.*|#[ \t]*version\b.*/g, blank);
}

const STATEMENT =
  /(?:\blayout\s*\([^)]*\)\s*)?(?:\b(?:flat|smooth|centroid|invariant)\s+)*\b(in|out|uniform)\s+(?:(?:high|medium|low)p\s+)?(\w+)\s+([^;(){}]+);/g;

/**
 * Returns the inputs, outputs and uniforms of comment-free GLSL. Function parameters do not match, since a parenthesis
 * comes before the next semicolon.
 */
export function declarationsOf(source: string): Declaration[] {
  return [...source.matchAll(STATEMENT)].flatMap(({ 0: whole, 1: storage, 2: type, 3: names, index: start }) => {
    const location = { line: source.slice(0, start).split('\n').length, start, end: start + whole.length };
    return names
      .split(',')
      .map((name) => ({ storage: storage as Declaration['storage'], type, name: name.trim(), ...location }));
  });
}

/** Returns the top-level macros, functions, constants and variables of comment-free GLSL, except inputs and outputs. */
export function globalsOf(source: string): string[] {
  let outline = source.replace(/#.*/g, '').replace(STATEMENT, '');
  for (let before = ''; before !== outline;) {
    before = outline;
    outline = outline.replace(/\([^(){}]*\)|\[[^[\]]*\]/g, ' ').replace(/\{[^{}]*\}/g, ';');
  }
  const statements = outline.split(';').filter((statement) => !/^\s*precision\b/.test(statement));
  const declarators = statements.flatMap((statement) => statement.split(','));
  const macros = Array.from(source.matchAll(/#[ \t]*define[ \t]+(\w+)/g), ([, name]) => name);
  const declared = declarators.flatMap((declarator) => /(\w+)\s*(=[^]*)?$/.exec(declarator)?.[1] ?? []);
  return [...new Set([...macros, ...declared])];
}

/** Appends a suffix to the given names, so that two sources can share one shader. Struct members are left alone. */
export function suffixIdentifiers(source: string, names: readonly string[], suffix: string): string {
  const isMember = (name: string, at: number): boolean =>
    /^\s*[;,[]/.test(source.slice(at + name.length)) && /\bstruct\s+\w*\s*\{[^{}]*$/.test(source.slice(0, at));
  return source.replace(/\b[A-Za-z_]\w*/g, (name, at: number) =>
    names.includes(name) && source[at - 1] !== '.' && !isMember(name, at) ? name + suffix : name,
  );
}

const REDEFINES_POSITION = /#\s*define\s+(deform_|toWorld|loadInstance_|aPosition)\b/;
const WRITES_POSITION = /\b(gl_Position|iAxes|iOrigin|anchor_)\b[\w.[\]]*\s*[-+*/]?=(?!=)|\binout\b/;

/** Returns whether a chunk's vertex source may move vertices, as opposed to only passing values on. */
export const mayMoveVertices = (source = ''): boolean =>
  REDEFINES_POSITION.test(source) || WRITES_POSITION.test(source);

/** Returns whether a fragment shader may leave a pixel of a triangle unwritten, or write it at another depth. */
export const mayDiscard = (source = ''): boolean => /\b(discard|gl_FragDepth)\b/.test(source);

/** Returns whether comment-free GLSL has a function with this name. */
export const hasFunction = (source: string, name: string): boolean =>
  new RegExp(`\\b(void|vec\\d)\\s+${name}\\s*\\(`).test(source);
