import { readFileSync } from 'node:fs';

/** Holds up the page's frames by uneven amounts. */
export const stutter = (page) =>
  page.evaluate(() => {
    const hold = () => {
      for (const end = performance.now() + 45 * Math.random() ** 3; performance.now() < end;);
      (globalThis.frameTimes ??= []).push(performance.now());
      requestAnimationFrame(hold);
    };
    hold();
  });

/** Has a demo's console download its journal. */
export async function downloadJournal(page) {
  await page.keyboard.press('Backquote');
  const field = page.getByRole('textbox', { name: 'Command' });
  await field.fill('journal');
  const [download] = await Promise.all([page.waitForEvent('download'), field.press('Enter')]);
  return new Uint8Array(readFileSync(await download.path()));
}

/** Plays the crates demo for so long, by the keys and the mouse, with a pause and a resize on the way. */
export async function playCrates(page, seconds) {
  const press = async (name) => {
    const box = await page.getByRole('button', { name, exact: true }).boundingBox();
    await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  };
  await stutter(page);
  await press('Play');
  await press('Pause');
  await page.getByRole('button', { name: 'Resume' }).waitFor();
  await page.setViewportSize({ width: 860, height: 600 });
  await page.waitForTimeout(600);
  await press('Resume');
  const keys = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowUp', 'ArrowRight', 'ArrowDown', 'Enter'];
  for (let i = 0, end = Date.now() + 1000 * seconds; Date.now() < end; i++)
    await page.keyboard.press(keys[i % keys.length], { delay: 250 + ((i * 373) % 500) });
}

/**
 * For `addInitScript`. After `holdClock()` the page's time stands still, but for `await pass(seconds)`, which takes it on in
 * quarters of a second. So a key is held for just as long on any machine, and a minute takes only as long as its frames.
 */
export function steppedClock() {
  const request = requestAnimationFrame.bind(globalThis);
  let time = 0;
  let last = 0;
  let isHeld = false;
  let waiting = new Map();
  const frame = (milliseconds) => {
    const due = [...waiting.values()];
    time = time + milliseconds;
    waiting = new Map();
    for (const callback of due) callback(time);
  };
  request(function run(now) {
    if (!isHeld) frame(now - last);
    last = now;
    request(run);
  });
  let id = 0;
  globalThis.requestAnimationFrame = (callback) => (waiting.set(++id, callback), id);
  globalThis.cancelAnimationFrame = (id) => waiting.delete(id);
  globalThis.holdClock = (held = true) => void (isHeld = held);
  globalThis.pass = async (seconds) => {
    for (let left = seconds; left > 0; left -= 0.25) await new Promise((resolve) => request(() => resolve(frame(250))));
  };
}
