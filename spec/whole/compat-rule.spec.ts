import { spawnSync } from 'node:child_process';

const LINES = {
  'URL.canParse("a");': 'URL.canParse',
  '[2, 1].toSorted();': 'Array.toSorted',
  'new Float32Array(1).toReversed();': 'TypedArray.toReversed',
  'new DecompressionStream("gzip");': 'DecompressionStream',
  'document.body.checkVisibility();': 'Element.checkVisibility',
  'const { any } = AbortSignal;': 'AbortSignal.any',
  '/(?<=a)b/.test("ab");': 'lookbehind_assertion',
  'Object.assign(document.body, { ariaLabel: "a" });': 'Element.ariaLabel',
  '[2, 1].findLast(Boolean);': undefined,
  'const own = { toSorted: 1 }.toSorted;': undefined,
};

test('lint refuses what the oldest browsers lack, and nothing that they have', () => {
  const command = 'npx eslint --stdin --stdin-filename lib/index.ts --format json';
  const { stdout } = spawnSync(command, { shell: true, input: Object.keys(LINES).join('\n'), encoding: 'utf8' });
  const reports = JSON.parse(stdout)[0].messages.filter(({ ruleId }) => ruleId === 'proscenium/compat');
  const featureOn = (index) => reports.find(({ line }) => line === index + 1)?.message.split(' ')[0];
  expect(Object.fromEntries(Object.keys(LINES).map((code, i) => [code, featureOn(i)]))).toEqual(LINES);
}, 180_000);
