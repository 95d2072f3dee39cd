import path from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS } from '../entry-points.mjs';
import { folderOf, readFolders } from '../folders.mjs';

const folders = readFolders();

/** The helpers in core/ have no access to an engine, so an outside author could write them too. Lifetimes do have. */
const isPlainHelper = (file) => folderOf(file, folders) === 'core' && path.basename(file) !== 'lifetime.ts';

/**
 * Returns a test of whether a file belongs to the same extension as `file`, or undefined if `file` is in none. In a
 * folder.json, `publicApiOnly` is true for the whole folder, or lists the files that are each held to the rule.
 */
function extensionOf(file) {
  const folder = folderOf(file, folders);
  const { publicApiOnly } = folders.get(folder) ?? {};
  if (publicApiOnly === true) return (other) => folderOf(other, folders) === folder;
  if (publicApiOnly?.includes(path.basename(file))) return (other) => path.resolve(other) === file;
  return undefined;
}

const resolveAlias = (checker, symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

const exportsByProgram = new WeakMap();

function publicSymbolsOf(program) {
  if (!exportsByProgram.has(program)) {
    const checker = program.getTypeChecker();
    const symbols = Object.values(ENTRY_POINTS).flatMap((folder) => {
      const index = program.getSourceFile(path.resolve('lib', folder, 'index.ts'));
      return checker.getExportsOfModule(checker.getSymbolAtLocation(index));
    });
    exportsByProgram.set(program, new Set(symbols.map((symbol) => resolveAlias(checker, symbol))));
  }
  return exportsByProgram.get(program);
}

const isInternal = (declaration) =>
  declaration.getFullText().slice(0, declaration.getLeadingTriviaWidth()).includes('@internal');

/** Holds some built-in features to the package's exports, which proves that users can write their like. */
export const publicApiOnlyRule = {
  meta: {
    type: 'problem',
    messages: {
      unexported: 'This code is held to the public API, and no entry point exports {{name}}.',
      internal: 'This code is held to the public API, and {{name}} is @internal.',
    },
  },
  create(context) {
    const isOwnFile = extensionOf(context.filename);
    if (!isOwnFile) return {};
    const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
    const checker = program.getTypeChecker();
    const fileOf = (declaration) => declaration.getSourceFile().fileName;
    const isForeign = (declaration) => folderOf(fileOf(declaration), folders) && !isOwnFile(fileOf(declaration));
    const symbolAt = (node) => checker.getSymbolAtLocation(esTreeNodeToTSNodeMap.get(node));

    const checkImport = (node) => {
      const symbol = resolveAlias(checker, symbolAt(node.local));
      const isPrivate = (declaration) => isForeign(declaration) && !isPlainHelper(fileOf(declaration));
      if (symbol.declarations?.some(isPrivate) && !publicSymbolsOf(program).has(symbol))
        context.report({ node, messageId: 'unexported', data: { name: node.local.name } });
    };
    const checkUse = (node, name, declarations = []) => {
      if (declarations.some((declaration) => declaration && isForeign(declaration) && isInternal(declaration)))
        context.report({ node, messageId: 'internal', data: { name } });
    };
    const checkMember = (node, symbol) => checkUse(node, symbol?.name, symbol?.declarations);
    return {
      'ImportSpecifier, ImportNamespaceSpecifier': checkImport,
      MemberExpression: (node) => checkMember(node, symbolAt(node.property)),
      'ObjectPattern > Property'(node) {
        const type = checker.getTypeAtLocation(esTreeNodeToTSNodeMap.get(node.parent));
        checkMember(node, type.getProperty(node.key.name));
      },
      'NewExpression, CallExpression[callee.type="Super"]'(node) {
        checkUse(node, 'this constructor', [
          checker.getResolvedSignature(esTreeNodeToTSNodeMap.get(node))?.declaration,
        ]);
      },
    };
  },
};
