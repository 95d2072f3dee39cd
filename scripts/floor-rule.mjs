import path from 'node:path';

/**
 * The folders of lib/, lowest floor first. A folder imports from lower floors, and on its own floor only from the
 * folders listed before it, which rules out cycles.
 */
const FLOORS = [
  ['base', 'math'],
  ['formats', 'platform', 'gpu'],
  ['transforms', 'models', 'assets', 'input'],
  ['render'],
  ['engine'],
  ['components'],
  [
    'passes',
    'materials',
    'lighting',
    'effects',
    'physics',
    'devices',
    'controls',
    'audio',
    'loaders',
    'prefabs',
    'text',
    'ui',
    'menus',
    'threads',
    'animation',
    'particles',
    'terrain',
    'queries',
    'debug',
    'replay',
    'saves',
    'gameplay',
    'scene-files',
    'media',
  ],
  ['graphs', 'testing', 'cli'],
];
const ORDER = FLOORS.flat();
/** All that lib/graphs may use beside lib/index.ts: what words its errors. */
const PLAIN_HELPERS = /\/base\/(checks|errors|look-up|suggest)\.js$/;

/** The folder of lib/ that holds a file: 'index' for a file of lib/ itself, undefined outside it. */
function folderOf(file, cwd) {
  const [top, folder, ...rest] = path.relative(cwd, file).split(path.sep);
  if (top !== 'lib') return undefined;
  return rest.length > 0 ? folder : 'index';
}

export const floorRule = {
  meta: {
    type: 'problem',
    messages: {
      upward: 'lib/{{from}} may not import from lib/{{to}}: imports go down the floors. Declare an interface instead.',
      private: 'lib/graphs is built on the public API, and may not import from lib/{{to}}. Export what it needs.',
      unplaced: 'lib/{{from}} has no floor. Give it one in scripts/floor-rule.mjs.',
    },
  },
  create(context) {
    const from = folderOf(context.filename, context.cwd);
    if (from === undefined || from === 'index') return {};
    if (!ORDER.includes(from)) {
      return { Program: (node) => context.report({ node, messageId: 'unplaced', data: { from } }) };
    }
    const check = ({ source }) => {
      const specifier = source?.value;
      if (typeof specifier !== 'string') return;
      let to = /^proscenium(\/|$)/.test(specifier) ? 'index' : undefined;
      if (specifier.startsWith('.')) to = folderOf(path.resolve(context.filename, '..', specifier), context.cwd);
      if (from === 'graphs') {
        if (to && !['index', 'graphs'].includes(to) && !PLAIN_HELPERS.test(specifier))
          context.report({ node: source, messageId: 'private', data: { to } });
      } else if (to === 'index' || ORDER.indexOf(to) > ORDER.indexOf(from)) {
        context.report({ node: source, messageId: 'upward', data: { from, to } });
      }
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
