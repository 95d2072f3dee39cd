import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderOf } from '../support/files.js';

export const MINUTES = 60_000;
export const tool = (file) => path.resolve('node_modules', file);

/** Runs a program as a user's shell would, with nothing of this test run's npm or Jest about it. */
export function run(cwd, program, ...parameters) {
  const ours = /^(npm_(package|lifecycle|command|config_local_prefix)|JEST_|GIT_|NODE_ENV|INIT_CWD)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name)));
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, stdout, stderr } = spawnSync(program, parameters, { cwd, env, shell, timeout: 8 * MINUTES });
  if (status !== 0) throw new Error(`${program} ${parameters.join(' ')} failed:\n${stdout}${stderr}`);
  return `${stdout}${stderr}`;
}

export const install = (cwd, ...packages) =>
  run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

/** The source as it stands, committed or not, with nothing built. */
export function copyOfCheckout({ withTools = false } = {}) {
  const folder = folderOf();
  const filter = (file) => !/^(\.git|\.cache|node_modules|dist|site|coverage|out)$/.test(path.basename(file));
  cpSync('.', folder, { recursive: true, filter });
  if (withTools) symlinkSync(tool('.'), path.join(folder, 'node_modules'), 'junction');
  return folder;
}

export function tarball() {
  const copy = copyOfCheckout({ withTools: true });
  return path.join(copy, /\S+\.tgz/.exec(run(copy, 'npm', 'pack', '--silent'))[0]);
}

export function gitUrl() {
  const copy = copyOfCheckout();
  const author = ['user.name=Proscenium', 'user.email=', 'commit.gpgsign=false'].flatMap((pair) => ['-c', pair]);
  for (const command of ['init', 'add .', 'commit -m Copy']) run(copy, 'git', ...author, ...command.split(' '));
  return `git+${pathToFileURL(copy)}`;
}
