/** The HTML entity names of U+00A0 to U+00FF, in order. */
const LATIN_1 =
  'nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro ' +
  'para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil ' +
  'Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave ' +
  'Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml ' +
  'igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute ' +
  'thorn yuml';
const OTHER_NAMES =
  'amp lt gt quot apos lrm rlm ndash mdash lsquo rsquo ldquo rdquo bdquo hellip bull euro trade OElig oelig';
const OTHERS = '&<>"\'\u200e\u200f–—‘’“”„…•€™Œœ';

let entities: Map<string, string> | undefined;

function decodeEntity(whole: string, name: string): string {
  if (name.startsWith('#')) {
    const code = Number(`0${name.slice(1)}`);
    const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return isCharacter ? String.fromCodePoint(code) : '\ufffd';
  }
  entities ??= new Map([
    ...LATIN_1.split(' ').map((each, i) => [each, String.fromCharCode(0xa0 + i)] as const),
    ...OTHER_NAMES.split(' ').map((each, i) => [each, OTHERS[i]] as const),
  ]);
  return entities.get(name) ?? whole;
}

/** Trims each line, drops blank lines, and joins the lines with `\n`. */
export function tidyLines(text: string): string {
  return text
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean)
    .join('\n');
}

/** Returns the plain text of an SRT or WebVTT cue. A `<` that starts no tag is kept, as in `3 < 5`. */
export function plainText(markup: string): string {
  const bare = markup
    .replace(/<br\s*\/?>/gi, '\n')
    // Drop ruby annotations, which would otherwise run into the word that they annotate.
    .replace(/<rt>[^<]*/gi, '')
    .replace(/<\/?[a-z][^<>\n]*>|<\d[\d:]*\.\d+>|\{\\[^{}]*\}/gi, '');
  return tidyLines(bare.replace(/&(#\d+|#x[\da-f]+|[a-z][a-z\d]+);/gi, decodeEntity));
}

/** Returns the plain text of a Matroska SubStation Alpha event, which follows eight other fields, without drawings. */
export function plainAssText(event: string): string {
  let isDrawing = false;
  const parts = event.replace(/^(?:[^,]*,){8}/, '').split(/(\{[^{}]*\})/);
  const words = parts.filter((part, i) => {
    const scale = i % 2 === 1 ? /\\p(\d)/.exec(part)?.[1] : undefined;
    if (scale) isDrawing = scale !== '0';
    return i % 2 === 0 && !isDrawing;
  });
  return tidyLines(words.join('').replace(/\\n/gi, '\n').replaceAll('\\h', '\u00a0'));
}
