import { readFileSync } from 'node:fs';
import { inPage } from '../support/browser.js';
import { DIORAMAS } from '../support/diorama.js';

test.each(Object.keys(DIORAMAS))('%s: loads back to the same image, at once and later', async (name) => {
  const results = await inPage(async (name) => {
    const size = [192, 144];
    const run = ({ engine }, ticks) => engine.step(ticks / 60);
    const first = await stage(diorama.DIORAMAS[name], { load: diorama.loadDiorama, size });
    run(first, 14);
    const file = P.exportScene(first.scene);
    const load = (assets) => P.loadScene(assets, 'it', file, { extensions: [diorama.wobble] });
    const second = await stage((scene) => new P.StoredScene(scene, 'it'), { load, size });
    return [0, 9].map((ticks) => {
      for (const each of [first, second]) {
        run(each, ticks);
        each.engine.step(0);
      }
      const a = picture(first.canvas);
      const b = picture(second.canvas);
      return { colors: new Set(new Uint32Array(a.buffer)).size, ...compare(a, b) };
    });
  }, name);
  for (const { colors, share } of results) {
    expect(colors > 3).toBe(true);
    expect(share).toEqual(name === 'physics' ? expect.closeTo(0, 2.5) : 0);
  }
});

test('the fixture, which was exported with no browser, shows what its code does', async () => {
  const bytes = [...readFileSync('spec/fixtures/diorama-1.scene')];
  const { share } = await inPage(async (bytes) => {
    const size = [192, 144];
    const made = await shot(diorama.DIORAMAS['a hierarchy of loaded and made models'], undefined, {
      load: diorama.loadDiorama,
      size,
    });
    const load = (assets) => P.loadScene(assets, 'it', Uint8Array.from(bytes));
    return compare(made, await shot((scene) => new P.StoredScene(scene, 'it'), undefined, { load, size }));
  }, bytes);
  expect(share).toBe(0);
});
