// The manual and the API reference as `npm run site` builds them, beside the demos.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { listPages, readContents, readPage } from '../../scripts/manual.mjs';
import { openPage } from '../support/browser.js';
import { OUT } from '../support/folders.mjs';
import { MINUTES, run } from './shell.js';

const SITE = `${OUT}/site`;
const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

const read = (file) => readFileSync(path.join(SITE, file), 'utf8');
const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, group]) => group);
const filesEndingIn = (ending) =>
  readdirSync(SITE, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => file.replaceAll(path.sep, '/'));

/** Returns the file and the anchor that a link leads to. */
function resolve(from, link) {
  const [name, anchor] = link.split('#');
  const file = name ? path.posix.join(from, '..', decodeURI(name)) : from;
  return { file: file.endsWith('/') ? `${file}index.html` : file, anchor };
}

async function search(page, query) {
  await page.getByRole('combobox').fill(query);
  await page.getByRole('option').first().waitFor();
  const links = await page.getByRole('option').evaluateAll((options) => options.map(({ pathname }) => pathname));
  return links.map((link) => link.replace(/.*\/docs\//, ''));
}

beforeAll(() => void run('.', 'node', 'scripts/docs-site/build.mjs', SITE), 3 * MINUTES);

test('every link of every page leads to a file, and to an anchor in it', () => {
  const pages = new Map(filesEndingIn('.html').map((file) => [file, read(file)]));
  const anchors = new Map([...pages].map(([file, html]) => [file, new Set(found(html, / id="(.*?)"/g))]));
  // The launcher's anchors are the names of demos.
  anchors.set('index.html', new Set(found(readFileSync('demos/launcher/catalog.ts', 'utf8'), / name: '(\w+)'/g)));
  const links = [...pages].flatMap(([from, html]) =>
    found(html, /\s(?:href|src)="(.*?)"/g)
      .filter((link) => !/^(https?|data):/.test(link))
      .map((link) => ({ from, link, ...resolve(from, link) })),
  );
  const isDead = ({ file, anchor }) =>
    !existsSync(path.join(SITE, file)) || (anchor && anchors.has(file) && !anchors.get(file).has(anchor));
  expect(pages.size).toBeGreaterThan(900);
  expect(links.length).toBeGreaterThan(50_000);
  expect(links.filter(isDead).slice(0, 20)).toEqual([]);
});

test('each page has one title, and no page shows an internal symbol or an unresolved link', () => {
  const problems = filesEndingIn('.html')
    .filter((file) => file.startsWith('docs/'))
    .flatMap((file) => {
      const html = read(file);
      const titles = found(html, /(<h1)[ >]/g).length;
      const internals = found(
        html.replaceAll('<wbr/>', ''),
        /(\[(LIFETIME|LAYER|RUN|PLAN|WAIT|EXITS|TYPES)\]|\{@link)/g,
      );
      return titles === 1 && internals.length === 0 ? [] : [{ file, titles, internals }];
    });
  expect(problems).toEqual([]);
});

test.each([
  ['post-processing', 'documents/effects.html'],
  ['physically based', 'documents/materials.html'],
  ['image-based lighting', 'documents/environment.html'],
  ['environment map', 'documents/environment.html'],
  ['frustum', 'documents/large-scenes.html'],
  ['bounding box', 'documents/drawing.html'],
  ['deterministic', 'documents/game-loop.html'],
  ['fixed timestep', 'documents/game-loop.html'],
  ['continuous collision', 'documents/physics.html'],
  ['blend shape', 'documents/animation.html'],
  ['render to texture', 'documents/cameras.html'],
  ['Scene', 'classes/proscenium.Scene.html'],
  ['Scene', 'documents/flow.html'],
  ['Body', 'classes/proscenium.Body.html'],
  ['Body', 'documents/physics.html'],
  ['shadow', 'documents/lighting.html'],
  ['raycast', 'documents/raycasting.html'],
  ['raycast', 'functions/proscenium.raycast.html'],
  ['setPosition', 'interfaces/proscenium.TransformNode.html'],
  ['Body.applyForce', 'classes/proscenium.Body.html'],
  ['how do I make a minimap', 'documents/recipes_minimap.html'],
  ['partciles', 'documents/particles.html'],
])('a search for "%s" has %s among its first three results', async (query, expected) => {
  const page = await openPage('site/docs/classes/proscenium.Mesh.html');
  expect((await search(page, query)).slice(0, 3)).toContain(expected);
});

test('a search for a class lists it first, the keyboard opens it, and Demos leads back to the demos', async () => {
  const page = await openPage('site/docs/documents/flow.html');
  await page.keyboard.press('/');
  await page.keyboard.type('scene');
  await page
    .getByRole('option', { selected: true })
    .filter({ hasText: /^SceneClass/ })
    .waitFor();
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { level: 1, name: 'Scene', exact: true }).waitFor();
  await page.getByRole('link', { name: 'Demos' }).click();
  await page.locator('#cards a').first().waitFor();
});

test('a query with no match is shown as text', async () => {
  const page = await openPage('site/docs/index.html');
  await page.getByRole('combobox').fill('<qqqq>zzzz');
  await page.getByText('Nothing matches "<qqqq>zzzz".').waitFor();
});

test(
  'no page of the manual, and none of the widest pages of the reference, scrolls sideways on a phone',
  async () => {
    const longestWord = (file) => Math.max(...found(read(file), />([^<\s]+)/g).map(({ length }) => length));
    const ofReference = filesEndingIn('.html').filter((file) => /^docs\/(?!documents)/.test(file));
    const widest = ofReference.map((file) => ({ file, width: longestWord(file) })).sort((a, b) => b.width - a.width);
    const files = [
      ...filesEndingIn('.html').filter((file) => /^docs\/(documents\/|\w+\.html)/.test(file)),
      ...widest.slice(0, 30).map(({ file }) => file),
      ...['Body', 'Scene', 'Engine', 'Material'].map((name) => `docs/classes/proscenium.${name}.html`),
    ];
    const page = await openPage('site/docs/index.html', PHONE);
    const tooWide = [];
    for (const file of files) {
      await page.goto(new URL(`site/${file}`, process.env.SPEC_URL).href);
      if ((await page.evaluate(() => document.documentElement.scrollWidth)) > PHONE.viewport.width) tooWide.push(file);
    }
    expect(tooWide).toEqual([]);
  },
  3 * MINUTES,
);

test('llms.txt links to the Markdown of every page, and llms-full.txt has all of their code', () => {
  const listed = readContents().flatMap(({ pages }) => pages.map(({ file }) => readPage(file)));
  expect(found(read('llms.txt'), /^- \[.*?\]\((.*?)\)/gm).map(read)).toEqual(listed);

  const full = read('llms-full.txt');
  const blocks = listPages().flatMap((page) => found(readPage(page), /^(```[^]*?^```)/gm));
  expect(blocks.filter((block) => !full.includes(block))).toEqual([]);
  const prose = full.replace(/```[^]*?```|`.*?`/g, '');
  const targets = found(prose, /\]\((?!https?:)([^)#]*)/g);
  expect(targets.length).toBeGreaterThan(200);
  expect(targets.filter((file) => !existsSync(path.join(SITE, file)))).toEqual([]);
});
