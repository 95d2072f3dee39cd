import { spawnSync } from 'node:child_process';

/** What the project's ESLint says of the floors, were this text the file's. */
function complaints(file, input) {
  const parameters = ['node_modules/eslint/bin/eslint.js', '--stdin', '--stdin-filename', file, '--format', 'json'];
  const [{ messages }] = JSON.parse(spawnSync('node', parameters, { input }).stdout);
  return messages.filter(({ ruleId }) => ruleId === 'proscenium/floors').map(({ line }) => line);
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
