import { inEachBrowser } from './support/each-browser.js';

/** In the page: calls a method of a game's saves, on a new engine, as a new visit would. */
async function visit([game, method, ...rest]) {
  const { scene } = await stage(() => {});
  return P.defineSaves({ game })[method](scene, ...rest);
}

inEachBrowser((open) => {
  test.each([false, true])('a save outlasts its page (in a frame of another site: %s)', async (framed) => {
    const game = `outlasts ${framed}`;
    const data = { name: 'Åsa 灯台', embers: [1, 2.5, -0.1], lit: true };
    const first = await open('browsers.html', { framed });
    expect(await first.evaluate(visit, [game, 'write', 'a', data, { label: 'Day 1' }])).toMatchObject({ ok: true });
    await first.reload();
    expect(await first.evaluate(visit, [game, 'read', 'a'])).toMatchObject({ ok: true, data, label: 'Day 1' });
    expect(await first.evaluate(visit, [game, 'delete', 'a'])).toMatchObject({ ok: true });
    expect(await first.evaluate(visit, [game, 'list'])).toEqual({ ok: true, slots: [] });
  });

  test('a save of two megabytes comes back byte for byte', async () => {
    const changed = await (
      await open()
    ).evaluate(async () => {
      const { scene } = await stage(() => {});
      const saves = P.defineSaves({ game: 'large' });
      const random = new P.Random(3);
      const bytes = Uint8Array.from({ length: 2e6 }, () => random.int(0, 255));
      await saves.write(scene, 'a', bytes);
      return difference(bytes, (await saves.read(scene, 'a')).data);
    });
    expect(changed).toBe(0);
  });

  test('of two engines that write a slot at once, one succeeds and the other is told of the conflict', async () => {
    const page = await open('browsers.html', { expected: /not saved/ });
    const found = await page.evaluate(async () => {
      const saves = P.defineSaves({ game: 'conflict' });
      const scenes = [(await stage(() => {})).scene, (await stage(() => {})).scene];
      await saves.write(scenes[0], 'a', 'start');
      await saves.read(scenes[1], 'a');
      const results = await Promise.all(scenes.map((scene, i) => saves.write(scene, 'a', i)));
      const winner = results.findIndex(({ ok }) => ok);
      return { loser: results[1 - winner].reason, isKept: (await saves.read(scenes[0], 'a')).data === winner };
    });
    expect(found).toEqual({ loser: 'conflict', isKept: true });
  });

  test('a write that is aborted leaves the old save', async () => {
    const page = await open('browsers.html', { expected: /not saved/ });
    const found = await page.evaluate(async () => {
      const { scene } = await stage(() => {});
      const saves = P.defineSaves({ game: 'aborted' });
      await saves.write(scene, 'a', 'old');
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...given) {
        const request = put.apply(this, given);
        request.addEventListener('success', () => this.transaction.abort());
        IDBObjectStore.prototype.put = put;
        return request;
      };
      const { ok } = await saves.write(scene, 'a', 'new');
      return { ok, data: (await saves.read(scene, 'a')).data };
    });
    expect(found).toEqual({ ok: false, data: 'old' });
  });
});
