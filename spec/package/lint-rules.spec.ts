import { spawnSync } from 'node:child_process';

/** The lines at which one of the project's ESLint rules reports a problem, if `lines` were the text of `file`. */
function reportedLines(rule, file, lines) {
  // Only one rule needs the types of lib/, which take long to work out.
  const withoutTypes = { projectService: false };
  const script = `const eslint = new (require('eslint').ESLint)({
      ruleFilter: ({ ruleId }) => ruleId === 'proscenium/${rule}',
      overrideConfig: { languageOptions: { parserOptions: ${JSON.stringify(rule === 'public-api-only' ? {} : withoutTypes)} } },
    });
    eslint.lintText(fs.readFileSync(0, 'utf8'), { filePath: process.argv[1] }).then(([{ messages }]) => console.log(JSON.stringify(messages)));`;
  const { stdout } = spawnSync('node', ['-e', script, file], { input: lines.join('\n') });
  return JSON.parse(stdout).map(({ line }) => line);
}

test("lint refuses any import that a folder's folder.json does not list", () => {
  const lines = [
    "import '../../core/errors.js';",
    "import '../platform.js';",
    "import '../../formats/text.js';",
    "import '../../gpu/device.js';",
    "export type { Scene } from '../../engine/scene.js';",
    "void import('../../features/physics/body.js');",
    "export * from 'proscenium';",
  ];
  expect(reportedLines('folder-imports', 'lib/platform/browser/example.ts', lines)).toEqual([4, 5, 6, 7]);
});

test('lint refuses a folder that declares nothing', () => {
  expect(reportedLines('folder-imports', 'lib/features/new/example.ts', ['export {};'])).toEqual([1]);
});

test('persistence may import a feature only through the file that it lists', () => {
  const lines = ["import '../../features/physics/scene-file.js';", "import '../../features/physics/body.js';"];
  expect(reportedLines('folder-imports', 'lib/persistence/scene-files/example.ts', lines)).toEqual([2]);
});

test('lint refuses packed assignments, but not swaps', () => {
  const lines = [
    'let [a, b] = [1, 2];',
    '[a, b] = [b, a];',
    '[a, b] = [b, a + b];',
    '[a, b] = pair;',
    '[a, b] = [...set];',
  ];
  expect(reportedLines('no-packed-assignment', 'scripts/example.mjs', lines)).toEqual([1, 3]);
});

test('lint holds terrain to what the package exports', () => {
  const lines = [
    "import { Light } from '../../../scene/light.js';",
    "import { finite } from '../../../core/checks.js';",
    "import { Random } from '../../../core/random.js';",
    "import { unpack } from './cdlod-selector.js';",
    "import { worldOf } from '../../../scene/scene-node.js';",
    "import { LIFETIME } from '../../../core/lifetime.js';",
    'new Random().next();',
    'new Random().state;',
    'const { state } = new Random();',
    "import { Effect } from '../pipeline/effect.js';",
    'class Blur extends Effect { constructor(owner, options) { super(owner, options, options); } }',
  ];
  const file = 'lib/features/graphics/terrain/terrain.ts';
  expect(reportedLines('public-api-only', file, lines)).toEqual([5, 6, 8, 9, 11]);
});
