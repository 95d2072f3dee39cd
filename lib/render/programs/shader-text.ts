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
export function stripComments(source: string): string {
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

/** The macros, functions, constants and variables that tidied GLSL makes at its top level, less its inputs and outputs. */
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

/** Gives names an ending, so that one text can share a shader with another. A member of that name is left alone. */
export function suffixIdentifiers(source: string, names: readonly string[], ending: string): string {
  const isMember = (name: string, at: number): boolean =>
    /^\s*[;,[]/.test(source.slice(at + name.length)) && /\bstruct\s+\w*\s*\{[^{}]*$/.test(source.slice(0, at));
  return source.replace(/\b[A-Za-z_]\w*/g, (name, at: number) =>
    names.includes(name) && source[at - 1] !== '.' && !isMember(name, at) ? name + ending : name,
  );
}

/** Whether tidied GLSL has a function of this name. */
export const hasFunction = (source: string, name: string): boolean =>
  new RegExp(`\\b(void|vec\\d)\\s+${name}\\s*\\(`).test(source);
