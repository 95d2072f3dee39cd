// node scripts/doc-comments.mjs [PATH…]   Lists what the public API's doc comments lack, under those paths of lib/.
// It reads the declarations in dist/, so it sees what a user's editor sees. Run `npm run build` first.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { PUBLIC_SYMBOLS } from './declarations.mjs';
import { ENTRY_POINTS } from './entry-points.mjs';

const DECLARATIONS = path.resolve('dist/esm');

/** A comment that only repeats the name of what it describes. */
const EMPTY_SUMMARY = /^(What .* takes|(The )?[oO]ptions (of|for) \S+( \S+)?)\.?$/;
/** The functions of lib/ that throw for a bad argument or state. The checks of option names only warn. */
const THROWING_CALL =
  /^(finite|positive|inRange|integer|oneOf|callable|vector|(assert|require)[A-Z].*|check(?!Options|ConstructorOptions|Spelling)[A-Z].*)$/;

const entryFiles = Object.values(ENTRY_POINTS).map((folder) => path.join(DECLARATIONS, folder, 'index.d.ts'));
const program = ts.createProgram(entryFiles, { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
const checker = program.getTypeChecker();

const resolveAlias = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isInLib = (node) => path.resolve(node.getSourceFile().fileName).startsWith(DECLARATIONS);
const sourceFileOf = (node) =>
  path.join('lib', path.relative(DECLARATIONS, node.getSourceFile().fileName)).replace(/\.d\.ts$/, '.ts');
const hasTag = (node, name) => ts.getJSDocTags(node).some((tag) => tag.tagName.text === name);
const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || (node.name && ts.isPrivateIdentifier(node.name));
const isBrand = (node) =>
  node.name && ts.isComputedPropertyName(node.name) && !PUBLIC_SYMBOLS.includes(node.name.expression.text);
const summaryOf = (node) => ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment) ?? '';
const nameOf = (node) => (ts.isConstructorDeclaration(node) ? 'constructor' : node.name?.getText());

/** Returns a name such as `Body.applyForce`. */
function qualifiedNameOf(node) {
  const names = [];
  for (let at = node; at; at = at.parent) if (nameOf(at)) names.unshift(nameOf(at));
  return names.join('.');
}

const problems = [];
const report = (node, text) => problems.push({ file: sourceFileOf(node), text: `${qualifiedNameOf(node)}: ${text}` });

const throwersByFile = new Map();

/** Tells whether the function's own body throws, or calls one of the argument checks. */
function throwsInSource(declaration) {
  const file = sourceFileOf(declaration);
  if (!throwersByFile.has(file)) {
    const throwers = new Set();
    const visit = (node) => {
      const isCheck = ts.isCallExpression(node) && THROWING_CALL.test(node.expression.getText());
      if (isCheck || ts.isThrowStatement(node)) throwers.add(qualifiedNameOf(ts.findAncestor(node, ts.isFunctionLike)));
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true));
    throwersByFile.set(file, throwers);
  }
  return throwersByFile.get(file).has(qualifiedNameOf(declaration));
}

/** An editor shows an override, or the other half of an accessor pair, with the comment that it inherits. */
function inheritsComment(member) {
  const symbol = member.name && checker.getSymbolAtLocation(member.name);
  const isOverload = symbol?.declarations.filter(ts.isFunctionLike).length > 1 && !ts.isAccessor(member);
  if (!symbol || isOverload) return false;
  return symbol.getDocumentationComment(checker).length + symbol.getJsDocTags(checker).length > 0;
}

function checkSignature(signature, commented) {
  const tags = ts.getJSDocTags(commented).filter(ts.isJSDocParameterTag);
  const described = tags.filter((tag) => tag.comment).map((tag) => tag.name.getText());
  const names = signature.parameters.map((parameter) => parameter.name.getText()).filter((name) => name !== 'this');
  const missing = names.filter((name) => !described.includes(name));
  const unknown = described.filter((name) => !names.includes(name.split('.')[0]));
  if (missing.length > 0) report(commented, `needs @param for ${missing.join(', ')}`);
  if (unknown.length > 0) report(commented, `has no parameter named ${unknown.join(', ')}`);
  const returnsValue = signature.type && !/^(void|never|asserts .*)$/.test(signature.type.getText());
  if (returnsValue && !hasTag(commented, 'returns')) report(commented, 'needs @returns');
  if (throwsInSource(signature) && !hasTag(commented, 'throws')) report(commented, 'needs @throws');
}

function isOption(node) {
  const isCallback = node.type && ts.isFunctionTypeNode(node.type);
  const container = ts.findAncestor(node, (at) => ts.isInterfaceDeclaration(at) || ts.isTypeAliasDeclaration(at));
  return ts.isPropertySignature(node) && node.questionToken && !isCallback && /Options$/.test(container?.name.text);
}

function checkComment(node) {
  const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const summary = summaryOf(commented);
  if (hasTag(node, 'deprecated')) return;
  if (!summary) {
    if (!inheritsComment(node)) report(node, 'needs a doc comment');
    return;
  }
  if (EMPTY_SUMMARY.test(summary)) report(node, 'needs a comment that says more than its name');
  if (isOption(node) && !hasTag(node, 'defaultValue') && !/\bIf\s+omitted\b/.test(summary))
    report(node, 'needs @defaultValue, or a sentence that starts with "If omitted"');
  if (ts.isFunctionLike(node) && !ts.isAccessor(node)) checkSignature(node, node);
  else if (ts.isVariableDeclaration(node) && node.type && ts.isFunctionTypeNode(node.type))
    checkSignature(node.type, node);
}

/** A member needs a comment unless it is a union's discriminant, or part of a signature or a type computation. */
function needsComment(node) {
  if (!ts.isClassElement(node) && !ts.isTypeElement(node)) return false;
  if (ts.isIndexSignatureDeclaration(node) || isBrand(node)) return false;
  if (!ts.isTypeLiteralNode(node.parent)) return true;
  if (node.type && ts.isLiteralTypeNode(node.type)) return false;
  const isExempt = (at) =>
    ts.isFunctionLike(at) ||
    ts.isConditionalTypeNode(at) ||
    ts.isMappedTypeNode(at) ||
    ts.isTypeParameterDeclaration(at) ||
    ts.isHeritageClause(at) ||
    ts.isVariableDeclaration(at);
  return !ts.findAncestor(node.parent, isExempt);
}

/** Returns the name of the declaration that a type refers to. */
function referenceIn(node) {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  return ts.isImportTypeNode(node) ? node.qualifier : undefined;
}

const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
const exported = new Set(entryFiles.flatMap(exportsOf).map(resolveAlias));
/** It grows while it is iterated, as declarations refer to others. */
const reachable = new Set(exported);

function visit(node) {
  if (isPrivate(node)) return;
  if (needsComment(node)) checkComment(node);
  const name = referenceIn(node);
  const symbol = name && checker.getSymbolAtLocation(name);
  const isLocal = ts.SymbolFlags.TypeParameter | ts.SymbolFlags.FunctionScopedVariable;
  // A symbol that keys a brand is not part of the API.
  const isSymbolKey = symbol && checker.getTypeOfSymbol(resolveAlias(symbol)).flags & ts.TypeFlags.UniqueESSymbol;
  if (symbol && !(symbol.flags & isLocal) && !isSymbolKey) reachable.add(resolveAlias(symbol));
  ts.forEachChild(node, visit);
}

for (const symbol of reachable) {
  const declarations = (symbol.declarations ?? []).filter((node) => isInLib(node) && !ts.isSourceFile(node));
  for (const declaration of declarations) {
    if (!exported.has(symbol)) report(declaration, 'the public API refers to it, but no entry point exports it');
    checkComment(declaration);
    visit(declaration);
  }
}

const paths = process.argv.slice(2).map(path.normalize);
const listed = problems.filter(({ file }) => paths.length === 0 || paths.some((prefix) => file.startsWith(prefix)));
for (const line of new Set(listed.map(({ file, text }) => `${file}  ${text}`).sort())) console.error(line);
if (listed.length > 0) process.exitCode = 1;
