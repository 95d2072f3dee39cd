// node scripts/terminology.mjs [PATH…]   Lists British spellings and nonstandard terms, in the files under those paths.
// It reads the Markdown outside code, and the comments and strings of the engine, the starter and the demos.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { listPages } from './manual.mjs';

const AMERICAN_SPELLING = [
  /\w*(colour|behaviour|neighbour|favour|honour|harbour|armour|flavour|vapour|rumour)\w*/,
  /\w*(metre|centre|litre|fibre|theatre)[sd]?/,
  /licence[sd]?|defence|grey\w*|catalogue[sd]?|analogue|programmes?|artefacts?|judgement|aluminium|storeys?|tyres?/,
  /\w*(cancell|travell|labell|modell|signall|levell|channell|tunnell|bevell)(ed|ing|ers?)/,
  /\w*(raster|normal|initial|serial|optim|recogn|organ|quant|synchron|minim|maxim|visual|summar|custom|local)is(e[sdr]?|ers|ing|ation)/,
  /analys(e|ed|ing)|misspelt|spelt|learnt|whilst|amongst|anticlockwise|afresh|anew|towards|maths/,
];

/** Each pattern with the terms to use in its place. */
const STANDARD_TERMS = [
  [/lamps?/, 'point light, spot light or punctual light'],
  [/pictures?/, 'frame, image or color buffer'],
  [/films?(?! grain)/, 'video'],
  [/seats?/, 'layout node or player index'],
  [/what blends/, 'transparent objects'],
  [/links? (a|no|one|its|the|their)( \w+('s)?)? programs?/, 'compiles a shader'],
];

const RULES = [...AMERICAN_SPELLING.map((pattern) => [pattern, 'the American spelling']), ...STANDARD_TERMS];
/** The demos are games, which may contain a lamp or a film. Only their spelling is checked. */
const isGame = (file) => /^(demos|docs\/lighthouse\.md)/.test(file);
/** Code, link targets and API names such as `Picture` and `Lamp` are not prose. */
const NOT_PROSE = /```[^]*?```|`[^`\n]*`|\]\(.*?\)|(src|href)=".*?"|\{@link .*?\}|@example[^]*?(?=\n\s*\* @|\*\/)/g;

const blankOut = (text) => text.replace(/[^\n]/g, ' ');

/** Returns TypeScript source with everything replaced by spaces except its comments, and its strings of several words. */
function proseInSource(file, text) {
  const prose = blankOut(text).split('');
  const keep = (start, end) => {
    for (let i = start; i < end; i++) prose[i] = text[i];
  };
  const visit = (node) => {
    ts.forEachLeadingCommentRange(text, node.pos, keep);
    ts.forEachTrailingCommentRange(text, node.end, keep);
    const isString = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
    if (isString && node.text.includes(' ')) keep(node.getStart() + 1, node.end - 1);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return prose.join('');
}

function problemsIn(file) {
  const text = readFileSync(file, 'utf8');
  const prose = (file.endsWith('.ts') ? proseInSource(file, text) : text).replace(NOT_PROSE, blankOut);
  const rules = isGame(file) ? RULES.slice(0, AMERICAN_SPELLING.length) : RULES;
  return rules.flatMap(([pattern, advice]) =>
    // A capitalized Picture or Lamp inside a sentence is the class of that name.
    Array.from(prose.matchAll(new RegExp(`\\b(${pattern.source})\\b`, 'gi')))
      .filter(([word]) => !/^(Picture|Lamp)$/.test(word))
      .map(({ 0: word, index }) => `${file}:${prose.slice(0, index).split('\n').length}  "${word}": use ${advice}`),
  );
}

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`)
    .filter((file) => /\.(ts|glsl|html|md)$/.test(file) && !/\bspec\b|^demos\/public/.test(file));

const paths = process.argv.slice(2);
const files = ['README.md', ...listPages(), ...['lib', 'glsl', 'starter', 'demos'].flatMap(sourcesIn)];
const problems = files
  .filter((file) => paths.length === 0 || paths.some((prefix) => file.startsWith(prefix)))
  .flatMap(problemsIn);
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
