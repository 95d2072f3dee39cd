import { readdirSync, readFileSync } from 'node:fs';
import { BROWSER_TARGET, MIN_BROWSERS } from '../../scripts/browser-support.mjs';
import { OUT } from '../support/folders.mjs';

test('the README and the starter name the same oldest browsers as lint and the builds', () => {
  const { chrome, firefox, safari } = MIN_BROWSERS;
  expect(readFileSync('README.md', 'utf8')).toContain(`Chrome ${chrome}, Firefox ${firefox} or Safari ${safari}`);
  expect(readFileSync('starter/esbuild.mjs', 'utf8')).toContain(`['${BROWSER_TARGET.join("', '")}']`);
});

test('the built site, with its dependencies, has no syntax that Safari 16.0 cannot parse', () => {
  const scripts = readdirSync(`${OUT}/site`, { recursive: true }).filter((file) => file.endsWith('.js'));
  const faults = scripts.flatMap((file) => {
    const matches = readFileSync(`${OUT}/site/${file}`, 'utf8').match(/.{0,30}(\(\?<[=!]|\bstatic ?\{).{0,30}/g) ?? [];
    return matches.map((match) => `${file}: ${match}`);
  });
  expect(scripts.length).toBeGreaterThan(20);
  expect(faults).toEqual([]);
});

test('the built game keeps its class names, and its private fields are not turned into WeakMaps', () => {
  const page = readFileSync(`${OUT}/site/lighthouse/page.js`, 'utf8');
  const chunks = [...page.matchAll(/(?:from|import)"\.\/([\w-]+\.js)"/g)].map(([, file]) => file);
  const code = [page, ...chunks.map((file) => readFileSync(`${OUT}/site/lighthouse/${file}`, 'utf8'))].join('');
  expect(code.includes('static name="Engine";')).toBe(true);
  expect(code.match(/this\.#/g).length).toBeGreaterThan(1000);
  expect(code.match(/new WeakMap/g).length).toBeLessThan(100);
});
