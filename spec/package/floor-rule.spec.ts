import { spawnSync } from 'node:child_process';

/** What the project's ESLint says of the floors, were this text the file's. */
function complaints(file, input) {
  // The other rules need every type in lib/, which takes long to work out.
  const script = `const eslint = new (require('eslint').ESLint)({
      ruleFilter: ({ ruleId }) => ruleId === 'proscenium/floors',
      overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
    });
    eslint.lintText(fs.readFileSync(0, 'utf8'), { filePath: process.argv[1] }).then(([{ messages }]) => console.log(JSON.stringify(messages)));`;
  return JSON.parse(spawnSync('node', ['-e', script, file], { input }).stdout).map(({ line }) => line);
}

test('lint refuses any import that goes up the floors, or back along one', () => {
  const lines = [
    "import '../base/errors.js';",
    "import './platform.js';",
    "import '../formats/text.js';",
    "import '../gpu/device.js';",
    "export type { Scene } from '../engine/scene.js';",
    "void import('../physics/body.js');",
    "export * from 'proscenium';",
  ];
  expect(complaints('lib/platform/bitmap.ts', lines.join('\n'))).toEqual([4, 5, 6, 7]);
});
