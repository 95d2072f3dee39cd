import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { openPage } from '../support/browser.js';
import { folderOf } from '../support/files.js';
import { ART } from '../support/generated-files.js';
import { gltf } from '../support/gltf.js';
import { openOnPhone, SIDEWAYS, UPRIGHT } from '../support/phone.js';

const WIDE = { width: 1200, height: 560 };
const TRIANGLE = JSON.stringify(gltf());
const CRATE = readFileSync(`${ART}/crate.glb`);

const control = (page, role, name) => page.getByRole(role, { name, exact: true });
const problems = (page) => page.locator('#panel [role=alert] p');
const choose = (page, folder, ...names) =>
  page.setInputFiles(
    'input[type=file]',
    names.map((name) => `${folder}/${name}`),
  );

async function openViewer() {
  const page = await openPage('site/index.html#viewer', { viewport: WIDE });
  await page.getByText(/^knot\.glb: /).waitFor();
  return page;
}

test('viewer keeps its model when the file is overwritten by a bad export and chosen again', async () => {
  const page = await openViewer();
  const folder = folderOf({ 'my crate.glb': CRATE });
  const overwrite = (contents, modified) => {
    writeFileSync(`${folder}/my crate.glb`, contents);
    utimesSync(`${folder}/my crate.glb`, modified, modified);
    return choose(page, folder, 'my crate.glb');
  };
  await choose(page, folder, 'my crate.glb');
  await page.getByText('my crate.glb: 1 × 1 × 1 m').waitFor();

  await overwrite(CRATE.subarray(0, 100), 1000);
  expect(await problems(page).innerText()).toMatch(/^Could not load the model my crate\.glb\./);
  await page.getByText('my crate.glb: 1 × 1 × 1 m').waitFor();

  await overwrite(TRIANGLE, 2000);
  await page.getByText('my crate.glb: 1 × 2 × 0 m').waitFor();
  expect(await problems(page).count()).toBe(0);
});

test('viewer shows the good files among bad ones, and names each bad one', async () => {
  const page = await openViewer();
  const files = {
    'a.glb': '<!doctype html><title>Sign in</title>',
    'b.gltf': TRIANGLE,
    'c.gltf': JSON.stringify(gltf((json) => (json.buffers[0].uri = 'c.bin'))),
    'd.glb': CRATE,
  };
  await choose(page, folderOf(files), ...Object.keys(files));
  await page.getByText('b.gltf: 1 × 2 × 0 m').waitFor();
  await control(page, 'spinbutton', 'File').press('ArrowRight');
  await page.getByText('d.glb: 1 × 1 × 1 m').waitFor();
  const messages = await problems(page).allInnerTexts();
  expect(messages).toEqual([
    expect.stringMatching(/^a\.glb is a web page/),
    expect.stringMatching(/c\.gltf.*"c\.bin" is not among the files given/),
  ]);
  expect(messages.join()).not.toMatch(/root|http|mounted/);
});

test.each([UPRIGHT, SIDEWAYS])("graph's tabs, notices and header are worked by touch at %j", async (viewport) => {
  const { page, tap } = await openOnPhone('graph', viewport);
  await control(page, 'button', 'Imports').waitFor();
  await choose(page, folderOf({ 'staff.csv': 'Employee,Manager\nAnn,Bob\nCy,Bob\n' }), 'staff.csv');
  await page.getByText('3 nodes, 2 links').waitFor();
  const notice = page.getByRole('status').filter({ hasText: 'staff.csv: Line 1 was read as a header' });
  await notice.waitFor();
  await tap(control(page, 'button', 'Dismiss'));
  await notice.waitFor({ state: 'detached' });
  await tap(control(page, 'button', 'Options'));
  await tap(control(page, 'switch', 'Header row'));
  await page.getByText('5 nodes, 3 links').waitFor();
  await tap(control(page, 'button', 'Close staff.csv'));
  await control(page, 'button', 'staff.csv').waitFor({ state: 'detached' });
  await control(page, 'button', 'Tree').waitFor();
});

test("cinema's slider seeks on a host that ignores range requests", async () => {
  const page = await openPage('', { viewport: WIDE, expected: /ignores range requests/ });
  await page.route('**/voyage.mkv', (route) => route.fulfill({ path: `${ART}/voyage.mkv` }));
  await page.goto(`${process.env.SPEC_URL}site/index.html#cinema`);
  await page.getByText('The sun is nearly down.', { exact: true }).waitFor();
  await control(page, 'switch', 'Paused').click();
  const slider = control(page, 'slider', 'Time');
  const { width } = await slider.boundingBox();
  for (const share of [0.85, 0.2]) {
    await slider.click({ position: { x: share * width, y: 30 } });
    const isThere = ([time, share]) => Math.abs(Number(time.getAttribute('aria-valuenow')) - share) < 0.07;
    await page.waitForFunction(isThere, [await slider.elementHandle(), share]);
    // The slider shows the player's time, so it would spring back from a seek that was refused.
    await page.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
    });
    expect(Math.abs(Number(await slider.getAttribute('aria-valuenow')) - share)).toBeLessThan(0.07);
  }
});
