import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { openPage } from '../support/browser.js';
import { ART, FILMS } from '../support/generated-files.js';
import { gltf } from '../support/gltf.js';
import { MTL, OBJ, SMD } from '../support/samples.js';

// The site is served from a sub-path, and a request that fails is an error, so each spec also checks its addresses.
const openSite = (name = '') => openPage(`site/index.html#${name}`, { viewport: { width: 760, height: 480 } });
/** Wide enough for a demo's options to be open. */
const openWide = (name) => openPage(`site/index.html#${name}`, { viewport: { width: 1200, height: 560 } });

const figure = (page, name, text) => page.locator(`#figures dt:text-is("${name}") + dd`, { hasText: text }).waitFor();
const shades = async (page) => new Set(PNG.sync.read(await page.locator('canvas').screenshot()).data).size;
const control = (page, role, name) => page.getByRole(role, { name, exact: true });

/** Works a slider or a choice by a key, until it says `text`. */
async function turn(page, role, name, key, text) {
  const widget = control(page, role, name);
  for (let now; (now = await widget.getAttribute('aria-valuetext')) !== text;) {
    await widget.press(key);
    await widget.and(page.locator(`:not([aria-valuetext="${now}"])`)).waitFor();
  }
}

const upload = (name, contents) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(contents) });

test('the launcher lists each demo with its thumbnail, and shows an unknown name as text', async () => {
  const page = await openSite('%3Cb%3Enothing');
  const cards = await page.$$eval('#cards a', (links) =>
    Promise.all(
      links.map(async ({ hash, firstChild: image }) => [
        hash,
        await Object.assign(image, { loading: 'eager' })
          .decode()
          .then(() => image.naturalWidth > 0),
      ]),
    ),
  );
  expect(cards).toEqual(
    [
      '#lighthouse',
      '#crates',
      '#quest',
      '#menus',
      '#materials',
      '#lights',
      '#crowd',
      '#particles',
      '#terrain',
      '#swarm',
      '#city',
      '#gallery',
      '#renderers',
      '#prefab',
      '#physics',
      '#walk',
      '#sound',
      '#cinema',
      '#synth',
      '#graph',
      '#viewer',
    ].map((hash) => [hash, true]),
  );
  expect(await page.innerText('#notice')).toMatch(/no demo called .*nothing/);
  expect(await page.locator('#notice *').count()).toBe(0);
});

test('crates goes from its title into the level, beside its controls and source', async () => {
  const page = await openSite('crates');
  await figure(page, 'Draw calls', /^[1-9]/);
  const entities = () => page.innerText('dt:text-is("Entities") + dd');
  const onTitle = await entities();
  await page.keyboard.press('Enter');
  await figure(page, 'Entities', new RegExp(`^(?!(${onTitle}|0)$)`));
  expect(await page.innerText('#controls')).toMatch(/Esc\s+Pause/);
  expect(await page.innerText('#source')).toContain("from 'proscenium'");
});

test('swarm has 20,000 entities in one draw and its widgets in another, follows them, and gives way to the next demo', async () => {
  const page = await openSite('swarm');
  await figure(page, 'Entities', /^20,00\d$/);
  await page.getByRole('slider').click({ position: { x: 9, y: 30 } });
  await figure(page, 'Entities', /^1,00\d$/);
  await page.getByLabel('Adaptive resolution').uncheck();
  await figure(page, 'Draw calls', /^2$/);
  await page.getByText(/mean radius of 2\d\./).waitFor();
  expect(await shades(page)).toBeGreaterThan(100);
  await page.click('nav >> text=Viewer');
  await page.getByText(/^knot\.glb: /).waitFor();
  expect(await page.locator('canvas').count()).toBe(1);
});

test('materials draws under its sky and its environment map, and lights takes every switch', async () => {
  const page = await openPage('site/index.html#materials', { viewport: { width: 400, height: 300 } });
  page.setDefaultTimeout(100_000);
  await control(page, 'button', 'Options').click();
  await turn(page, 'spinbutton', 'Quality', 'ArrowLeft', 'low');
  await turn(page, 'spinbutton', 'Light', 'Enter', 'HDR image');
  await figure(page, 'Draw calls', /^[1-9]/);
  expect(await shades(page)).toBeGreaterThan(100);

  await page.goto(page.url().replace('materials', 'lights'));
  await page.getByRole('heading', { name: 'Lights' }).waitFor();
  await control(page, 'button', 'Options').click();
  await turn(page, 'slider', 'Lights', 'ArrowLeft', '50');
  await turn(page, 'spinbutton', 'Pipeline', 'Enter', 'Deferred');
  await page.$$eval('[role=switch][aria-checked=false]', (all) => all.forEach((each) => each.click()));
  await page.locator('[role=switch][aria-checked=false]').first().waitFor({ state: 'detached' });
  await figure(page, 'Entities', /^6\d$/);
  expect(await shades(page)).toBeGreaterThan(100);
}, 180_000);

test.each(['crowd', 'particles', 'terrain'])(
  '%s draws',
  async (name) => {
    const page = await openPage(`site/index.html#${name}`, { viewport: { width: 400, height: 300 } });
    page.setDefaultTimeout(100_000);
    await figure(page, 'Triangles', /\d,\d{3}$/);
    expect(await shades(page)).toBeGreaterThan(100);
  },
  180_000,
);

test('sound goes from day to night, and synth plays what it pushes', async () => {
  const sound = await openWide('sound');
  await control(sound, 'button', 'Go to night').press('Enter');
  await control(sound, 'button', 'Go to day').waitFor();
  expect(await shades(sound)).toBeGreaterThan(100);
  await sound.close();
  const synth = await openWide('synth');
  await control(synth, 'switch', 'Arpeggio').press('Space');
  await synth.getByText(/^[1-9]\d* s played/).waitFor();
});

test('cinema switches its subtitles, plays a picked video, and says what is wrong with a bad one', async () => {
  const page = await openWide('cinema');
  const status = (text) => page.getByRole('status').filter({ hasText: text }).waitFor();
  await turn(page, 'spinbutton', 'Subtitles', 'ArrowRight', 'Deutsch');
  await status(/Sonne|Boot|Lampe|Hause/);
  await page.setInputFiles('input[type=file]', upload('broken.mp4', 'not a film at all'));
  await status(/Could not read broken\.mp4/);
  await page.setInputFiles('input[type=file]', `${FILMS}/tracks.mp4`);
  await status(/^(zero|one|two|three|four|five)$/);
  expect(await shades(page)).toBeGreaterThan(100);
});

test('graph opens a picked file in a tab, lays it out in a worker, and finds a node', async () => {
  const page = await openWide('graph');
  await page.getByText(/nodes, .* links/).waitFor();
  await page.setInputFiles('input[type=file]', upload('bugs.csv', 'source,target\n<b>ant</b>,bee\nbee,cat\n'));
  await page.getByText('3 nodes, 2 links').waitFor();
  await control(page, 'textbox', 'Find').fill('ANT');
  await control(page, 'textbox', 'Find').press('Enter');
  await page.getByText('cat', { exact: true }).waitFor({ state: 'detached' });
  expect(await page.getByText('<b>ant</b>', { exact: true }).count()).toBe(1);
});

test("viewer plays a model's clips, and holds one where it is scrubbed to", async () => {
  const page = await openSite('viewer');
  await control(page, 'spinbutton', 'File').press('ArrowRight');
  await turn(page, 'spinbutton', 'Clip', 'ArrowRight', 'run');
  await control(page, 'switch', 'In place').click();
  await control(page, 'slider', 'Time').click();
  await page.locator('[aria-valuetext="0.30 s of 0.60"]').waitFor();
  expect(await control(page, 'switch', 'Paused').isChecked()).toBe(true);
});

test('viewer opens a picked model and a dropped one, and keeps the last good one after a bad file', async () => {
  const page = await openSite('viewer');
  await page.getByText(/^knot\.glb: /).waitFor();
  await page.setInputFiles('input', upload('my #1.glb', readFileSync(`${ART}/crate.glb`)));
  await page.getByText('my #1.glb: 1 × 1 × 1 m').waitFor();
  expect(await shades(page)).toBeGreaterThan(100);

  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'triangle.gltf'));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, JSON.stringify(gltf()));
  await figure(page, 'Triangles', /^1$/);

  await page.setInputFiles('input', upload('page.glb', '<!doctype html><title>404</title>'));
  await page
    .getByRole('alert')
    .getByText(/web page/)
    .waitFor();
  await page.getByText('triangle.gltf: 1 × 2 × 0 m').waitFor();
});

test('city has 100,000 buildings, and a click lights one of them up', async () => {
  const page = await openSite('city');
  await figure(page, 'Entities', /^100,002$/);
  const canvas = page.locator('canvas');
  const isLit = async () => {
    const { data } = PNG.sync.read(await canvas.screenshot());
    return data.some((red, i) => i % 4 === 0 && data[i + 1] > red + 50 && data[i + 2] > red + 50);
  };
  expect(await isLit()).toBe(false);
  // Some points are streets.
  for (let x = 200; !(await isLit()); x += 23) await canvas.click({ position: { x, y: 220 }, delay: 50 });
  expect(await shades(page)).toBeGreaterThan(100);
});

test('renderers draws, shows its shaders, and grows more grass', async () => {
  const page = await openSite('renderers');
  await figure(page, 'Triangles', /^\d\d,\d+$/);
  expect(await shades(page)).toBeGreaterThan(100);
  await page.getByRole('button', { name: 'grass.vert.glsl' }).click();
  expect(await page.innerText('#source')).toContain('in float stiffness');
  const triangles = async () => Number((await page.innerText('dt:text-is("Triangles") + dd')).replace(',', ''));
  const before = await triangles();
  await turn(page, 'spinbutton', 'Blades of grass', 'Enter', '100,000');
  while ((await triangles()) < before + 10_000) await page.waitForTimeout(200);
});

test("viewer opens OBJ and SMD with their files, and shows a model's figures, tree and warnings as text", async () => {
  const page = await openPage('site/index.html#viewer', {
    expected: /could not be used/,
    viewport: { width: 1200, height: 640 },
  });
  await page.getByText(/^knot\.glb: /).waitFor();
  await page.setInputFiles('input', [
    upload('a.obj', OBJ.replace('Trim', '<b>Trim')),
    upload('café.mtl', MTL),
    upload('wave.SMD', SMD),
  ]);
  await page.getByText('a.obj: 2.5 × 1.25 × 0 m').waitFor();
  await page.locator('.tree').getByText('<b>Trim').waitFor();
  expect(await page.innerText('#panel')).toMatch(
    /The image "maps\/bois.png" could not be used[^]*Triangles\s+4\s+Lines\s+2[^]*Étage/,
  );
  await control(page, 'spinbutton', 'File').press('ArrowRight');
  await page.getByText('wave.SMD: 2.5 × 0').waitFor();
  expect(await page.innerText('#panel')).toMatch(/Joints\s+2\s+Animations\s+1/);
});

test('prefab draws its island through its own camera, and fetches the next meanwhile', async () => {
  const page = await openPage();
  const next = page.waitForResponse(/dunes\.glb$/);
  await page.goto(`${process.env.SPEC_URL}site/index.html#prefab`);
  await figure(page, 'Triangles', /^\d\d,\d+$/);
  expect((await next).status()).toBe(200);
  expect(await shades(page)).toBeGreaterThan(100);
});

test('menus fits a phone, and is played there by touch', async () => {
  const page = await openPage('site/index.html#menus', {
    viewport: { width: 360, height: 640 },
    hasTouch: true,
    isMobile: true,
  });
  await control(page, 'button', 'Play').tap();
  await control(page, 'img', 'Jump').waitFor();
  await control(page, 'button', 'Bag').tap();
  await control(page, 'dialog', 'Bag').getByText('Ruby').waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test.each(['physics', 'walk'])('%s draws its scene', async (name) => {
  const page = await openPage(`site/index.html#${name}`);
  await figure(page, 'Triangles', /^\d+,\d+$/);
  expect(await shades(page)).toBeGreaterThan(100);
});
