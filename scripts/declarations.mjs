import ts from 'typescript';

const { factory } = ts;

/** The symbols that key members and that proscenium/extend exports. */
export const PUBLIC_SYMBOLS = ['OPTION_NAMES', 'TICK'];

/** The engine keys its internals by symbols of its own, which it does not export. */
const isOurSymbol = (name) =>
  name &&
  ts.isComputedPropertyName(name) &&
  ts.isIdentifier(name.expression) &&
  !PUBLIC_SYMBOLS.includes(name.expression.text);

/** `{ fade }: PlaybackOptions` reads as `options`, `{ paused }: TimerState` as `state`, and `_dt` as `dt`. */
function nameOf({ name, type, questionToken }) {
  if (ts.isIdentifier(name)) return name.text.replace(/^_/, '');
  if (ts.isArrayBindingPattern(name)) return 'given';
  const typeName = ts.isTypeReferenceNode(type) ? (type.typeName.right ?? type.typeName).text : '';
  if (/^(Pick|Omit|Partial|Readonly|)$/.test(typeName)) return questionToken ? 'options' : 'given';
  return /[A-Z][a-z\d]*$/.exec(typeName)[0].toLowerCase();
}

const isStaticOverride = (node) =>
  ts.isComputedPropertyName(node.name) &&
  ts.getCombinedModifierFlags(ts.getOriginalNode(node)) & ts.ModifierFlags.Override &&
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;

function publish(node) {
  if (ts.isParameter(node) && node.type) {
    const { modifiers, dotDotDotToken, questionToken, type } = node;
    const name = dotDotDotToken && !ts.isIdentifier(node.name) ? 'rest' : nameOf(node);
    const isTaken = node.parent?.parameters.some((other) => other !== node && other.name.text === name);
    if (name === node.name.text || isTaken) return node;
    return factory.updateParameterDeclaration(node, modifiers, dotDotDotToken, name, questionToken, type);
  }
  // A subclass inherits the declaration of its base class's static field.
  if (ts.isPropertyDeclaration(node) && isStaticOverride(node)) return undefined;
  if (!isOurSymbol(node.name)) return node;
  const isField = ts.isPropertySignature(node) || ts.isPropertyDeclaration(node);
  if (!isField) return undefined;
  // An optional field only carries a type for inference. Any other stays as a brand, so that `{}` is no Owner.
  if (node.questionToken) return node;
  const unknown = factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword);
  return ts.isPropertySignature(node)
    ? factory.updatePropertySignature(node, node.modifiers, node.name, undefined, unknown)
    : factory.updatePropertyDeclaration(node, node.modifiers, node.name, undefined, unknown, undefined);
}

const asPublished = (context) => (file) => {
  const visit = (node) => ts.visitEachChild(publish(node), visit, context);
  return ts.visitNode(file, visit);
};

/** Writes the declarations of lib/ as a user should see them: with no internals, and a plain name for each parameter. */
export function writeDeclarations(outDir) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent({ ...config, include: ['lib', 'glsl'] }, ts.sys, '.');
  const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: 'lib', outDir };
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
  const program = ts.createProgram(fileNames, { ...options, ...emit }, host);
  const { diagnostics } = program.emit(undefined, undefined, undefined, true, { afterDeclarations: [asPublished] });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
