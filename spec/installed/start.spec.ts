import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { folderOf } from '../support/files.js';

test('the dev server prints a loopback address, serves the demos and their art, and rebuilds on save', async () => {
  const cwd = folderOf();
  for (const part of ['lib', 'glsl', 'demos', 'scripts', 'esbuild.mjs', 'package.json', 'tsconfig.json']) {
    cpSync(part, path.join(cwd, part), { recursive: true });
  }
  symlinkSync(path.resolve('node_modules'), path.join(cwd, 'node_modules'), 'junction');
  const server = spawn('node', ['esbuild.mjs', 'serve'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data'));
    const get = async (name) => (await fetch(url + name, { headers: { connection: 'close' } })).text();
    expect(await get('')).toContain('<title>Proscenium</title>');
    expect(await get('assets/crate.glb')).toMatch(/^glTF/);
    appendFileSync(path.join(cwd, 'demos/launcher/main.ts'), 'document.title = "just saved";');
    while (!(await get('main.js')).includes('just saved')) await new Promise((resolve) => setTimeout(resolve, 100));
  } finally {
    server.kill();
  }
});
