import path from 'node:path';
import { folderOf, readFolders } from '../folders.mjs';

const folders = readFolders();

/** The folder of lib/ that an import refers to, or undefined for a dependency or a shader. */
function importedFolder(specifier, importer) {
  if (/^proscenium(\/|$)/.test(specifier)) return 'proscenium';
  return specifier.startsWith('.') ? folderOf(path.resolve(importer, '..', specifier), folders) : undefined;
}

/** Such as `features/physics/scene-file.ts`. */
function importedFile(specifier, importer) {
  const file = path.relative('lib', path.resolve(importer, '..', specifier));
  return file.replaceAll(path.sep, '/').replace(/\.js$/, '.ts');
}

/** A folder of lib/ imports only the folders, and the single files of other folders, that its folder.json lists. */
export const folderImportsRule = {
  meta: {
    type: 'problem',
    messages: {
      undeclared:
        'lib/{{from}}/folder.json does not list "{{to}}". If that is a higher layer, declare an interface instead.',
      noDeclaration: 'This folder has no folder.json, which lists what it may import.',
    },
  },
  create(context) {
    const from = folderOf(context.filename, folders);
    if (from === 'proscenium') return {};
    if (!from) return { Program: (node) => context.report({ node, messageId: 'noDeclaration' }) };
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      const to = importedFolder(source.value, context.filename);
      const { imports } = folders.get(from);
      if (!to || to === from || imports.includes(to) || imports.includes(importedFile(source.value, context.filename)))
        return;
      context.report({ node: source, messageId: 'undeclared', data: { from, to } });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
