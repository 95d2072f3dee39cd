import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { copyOfCheckout, MINUTES } from './shell.js';

test(
  'the dev server prints a loopback address, serves the demos and their art and the reference, and rebuilds on save',
  async () => {
    const cwd = copyOfCheckout({ withTools: true });
    const server = spawn('node', ['esbuild.mjs', 'serve'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data'));
      const get = async (name) => (await fetch(url + name, { headers: { connection: 'close' } })).text();
      expect(await get('')).toContain('<title>Proscenium</title>');
      expect(await get('assets/crate.glb')).toMatch(/^glTF/);
      appendFileSync(path.join(cwd, 'demos/launcher/main.ts'), 'document.title = "just saved";');
      const until = async (name, text) => {
        while (!(await get(name)).includes(text)) await new Promise((resolve) => setTimeout(resolve, 100));
      };
      await until('main.js', 'just saved');
      await until('docs/classes/proscenium.Scene.html', 'onForward');
      await until('docs/documents/tutorial.html', 'proscenium');
    } finally {
      server.kill();
    }
  },
  4 * MINUTES,
);
