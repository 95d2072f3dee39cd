import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import globals from 'globals';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { compatRule } from './scripts/lint/browser-compat.mjs';
import { folderImportsRule } from './scripts/lint/folder-imports.mjs';
import { noPackedAssignmentRule } from './scripts/lint/no-packed-assignment.mjs';
import { publicApiOnlyRule } from './scripts/lint/public-api-only.mjs';

const RULES = {
  compat: compatRule,
  'folder-imports': folderImportsRule,
  'no-packed-assignment': noPackedAssignmentRule,
  'public-api-only': publicApiOnlyRule,
};

const UNPORTABLE = ['random', 'sin', 'cos', 'pow', 'exp', 'atan2', 'hypot'].map((property) => ({
  object: 'Math',
  property,
  message: 'Its result differs between runs or runtimes. Use scene.random or lib/core/math/portable.ts.',
}));

/** What the oldest browsers lack, and the code tests for or does without. docs/browsers.md says what then happens. */
const GUARDED = [
  ...['AudioData', 'AudioDecoder', 'EncodedAudioChunk', 'EncodedVideoChunk', 'VideoDecoder', 'VideoFrame'],
  ...['Document.adoptedStyleSheets', 'CSSStyleSheet.replaceSync'],
  ...['Document.fullscreenEnabled', 'Document.exitFullscreen', 'Element.requestFullscreen'],
  ...['Document.exitPointerLock', 'Document.pointerLockElement', 'Element.requestPointerLock'],
  // Read only while the pointer is locked.
  ...['MouseEvent.movementX', 'MouseEvent.movementY'],
  ...['Navigator.userActivation', 'UserActivation'],
  ...['Touch', 'TouchEvent'],
  'AudioContext.outputLatency',
  'Intl.Segmenter',
  ...['OffscreenCanvas', 'OffscreenCanvasRenderingContext2D'],
  'WEBGL_multi_draw',
];

export default defineConfig(
  globalIgnores(['**/node_modules/', '.cache/', 'dist/', 'site/', 'coverage/', 'spec/bench/out/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['lib/**/*.ts', 'demos/**/*.ts'],
    ignores: ['**/*.spec.ts', 'demos/*/spec/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: fileURLToPath(new URL('.', import.meta.url)) },
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { plugins: { proscenium: { rules: RULES } } },
  // The fixtures are never edited.
  { ignores: ['spec/fixtures/**'], rules: { 'proscenium/no-packed-assignment': 'error' } },
  {
    files: ['lib/**/*.ts', 'demos/**/*.ts', 'starter/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    // One statement does one thing.
    rules: {
      'no-implicit-coercion': ['error', { allow: ['!!'] }],
      'no-multi-assign': 'error',
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
    },
  },
  {
    files: ['lib/**/*.ts', 'demos/**/*.ts'],
    // The command and the test driver run only in Node.
    ignores: ['**/*.spec.ts', 'demos/*/spec/**', 'lib/tools/cli/**', 'lib/tools/testing/**'],
    rules: { 'proscenium/compat': ['error', { guarded: GUARDED }] },
  },
  {
    files: ['lib/**/*.ts'],
    rules: {
      'proscenium/folder-imports': 'error',
      'proscenium/public-api-only': 'error',
      'no-restricted-properties': ['error', ...UNPORTABLE],
    },
  },
  {
    files: ['demos/**/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: '/lib/', message: 'Demos use the public API.' }] }],
    },
  },
  {
    files: ['spec/**/*.ts'],
    ignores: [
      'spec/{browser,browsers,support,whole}/**',
      'spec/manual/project.ts',
      '**/*.{integration,browser}.spec.ts',
    ],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex: '/(generated-files|browser)\\.js$', message: 'Unit specs need no art and no browser.' }],
        },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['**/spec/**', '**/*.spec.ts'], languageOptions: { globals: globals.jest } },
);
