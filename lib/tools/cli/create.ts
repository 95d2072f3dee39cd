import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { messageOf, formatValue } from '../../core/errors.js';
import { printable, soleOperand } from './command.js';
import type { Command } from './command.js';

/** The fields used from this package's package.json. */
interface Package {
  readonly name: string;
  readonly version: string;
  readonly files: readonly string[];
}

const TOOLS = {
  '@jest/globals': '^30.0.0',
  '@types/node': '^20.16.0',
  esbuild: '^0.28.0',
  jest: '^30.0.0',
  typescript: '~6.0.0',
};

const writeJson = (file: string, value: unknown): Promise<void> =>
  writeFile(file, `${JSON.stringify(value, null, 2)}\n`);

async function checkEmpty(folder: string): Promise<void> {
  const names = await readdir(folder).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code === 'ENOENT') return [];
    throw new Error(`${formatValue(folder)} ${cause.code === 'ENOTDIR' ? 'is not a folder' : 'cannot be read'}.`, {
      cause,
    });
  });
  if (names.length > 0)
    throw new Error(
      `${formatValue(folder)} is not empty: it has ${formatValue(names[0])}. Choose a new folder. Nothing was written.`,
    );
}

/** Packs the running package, which is in no registry. Its scripts are omitted, since they need its source. */
async function pack(root: string, ownPackage: Package, workDir: string): Promise<string> {
  for (const name of [...ownPackage.files, 'README.md', 'LICENSE'])
    await cp(path.join(root, name), path.join(workDir, name), { recursive: true });
  await writeJson(path.join(workDir, 'package.json'), {
    ...ownPackage,
    scripts: undefined,
    devDependencies: undefined,
  });
  await promisify(execFile)('npm', ['pack', '--silent'], { cwd: workDir, shell: process.platform === 'win32' }).catch(
    (cause) => {
      throw new Error(`npm could not pack the engine. ${messageOf(cause)}`, { cause });
    },
  );
  return path.join(workDir, `${ownPackage.name}-${ownPackage.version}.tgz`);
}

/** Returns the valid npm package name that is closest to a folder's name. */
function packageName(folder: string): string {
  const name = path.basename(path.resolve(folder)).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const safe = (name.match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 100);
  return safe === '' || safe === 'proscenium' ? 'game' : safe;
}

export const createCommand: Command = {
  usage: 'create DIR',
  summary: 'Create a new project with a small starter game',
  help: `Writes a game with a title screen, a level, a pause menu and a Jest test into DIR, which must be new or empty. This
package is copied into DIR/vendor, so installing the game does not fetch Proscenium from a registry.`,
  options: {},

  async run(operands) {
    const folder = soleOperand(operands, 'one folder');
    await checkEmpty(folder);
    const manifest = createRequire(import.meta.url).resolve('proscenium/package.json');
    const ownPackage = JSON.parse(await readFile(manifest, 'utf8')) as Package;
    const workDir = await mkdtemp(path.join(tmpdir(), 'proscenium-'));
    try {
      const tarball = await pack(path.dirname(manifest), ownPackage, workDir);
      const vendored = `vendor/${path.basename(tarball)}`;
      await mkdir(path.join(folder, 'vendor'), { recursive: true });
      await cp(tarball, path.join(folder, vendored));
      await cp(path.join(workDir, 'starter'), folder, { recursive: true });
      // npm leaves a .gitignore out of a package.
      await rename(path.join(folder, 'gitignore'), path.join(folder, '.gitignore'));
      await writeJson(path.join(folder, 'package.json'), {
        name: packageName(folder),
        private: true,
        type: 'module',
        scripts: { start: 'node esbuild.mjs serve', test: 'tsc && jest', build: 'tsc && node esbuild.mjs' },
        jest: { roots: ['src'], transform: { '\\.ts$': './jest-transform.mjs' } },
        dependencies: { proscenium: `file:${vendored}` },
        devDependencies: TOOLS,
      });
    } finally {
      await rm(workDir, { recursive: true, force: true });
    }
    console.log(
      printable(`Wrote a game in ${path.resolve(folder)}. There, run:\n\n  npm install\n  npm start\n  npm test`, '\n'),
    );
    return true;
  },
};
