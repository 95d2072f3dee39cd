import { spawnSync } from 'node:child_process';

/** The lines at which one of the project's ESLint rules reports a problem, if `lines` were the text of `file`. */
function reportedLines(rule, file, lines) {
  // The other rules need every type in lib/, which takes long to work out.
  const script = `const eslint = new (require('eslint').ESLint)({
      ruleFilter: ({ ruleId }) => ruleId === 'proscenium/${rule}',
      overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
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
