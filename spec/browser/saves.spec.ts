import { readFileSync } from 'node:fs';
import { openPage } from '../support/browser.js';

/** A page with `call(method, ...arguments)` on a game's saves, and `raw(use)` on the database's store. */
async function tab(old) {
  const page = old ? await old.context().newPage() : await openPage('', { expected: /not saved/, shared: true });
  if (old) await page.goto(process.env.SPEC_URL);
  await page.evaluate(async () => {
    const { scene } = await stage(() => {});
    const saves = P.defineSaves({ game: 'spec' });
    globalThis.scene = scene;
    globalThis.call = (method, ...rest) => saves[method](scene, ...rest);
    globalThis.noise = (length) => ((random) => Uint8Array.from({ length }, () => random.int(0, 255)))(new P.Random());
    globalThis.raw = (key, change) =>
      new Promise((resolve) => {
        indexedDB.open('proscenium').onsuccess = ({ target: { result: database } }) => {
          const store = database.transaction('entries', 'readwrite').objectStore('entries');
          store.get(key).onsuccess = ({ target }) => (store.put(change(target.result), key).onsuccess = resolve);
          database.close();
        };
      });
  });
  return Object.assign(page, { call: (...given) => page.evaluate((given) => call(...given), given) });
}

test('a save outlasts its page, and a stale tab gets a conflict', async () => {
  const first = await tab();
  await first.call('write', 'a', 'start', { label: 'Day 1' });
  const a = await tab(first);
  const b = await tab(first);
  await first.close();
  for (const page of [a, b]) expect(await page.call('read', 'a')).toMatchObject({ data: 'start', label: 'Day 1' });
  const results = await Promise.all([a, b].map((page, i) => page.call('write', 'a', i)));
  expect(results.map(({ reason }) => reason).sort()).toEqual(['conflict', undefined]);
  expect((await b.call('read', 'a')).data).toBe(results.findIndex(({ ok }) => ok));
  await a.call('delete', 'a');
  expect(await b.call('list')).toEqual({ ok: true, slots: [] });
});

test('a write that is cut off at any call, or by the closing of its page, leaves a whole save', async () => {
  const page = await tab();
  await page.call('write', 'a', 'older');
  await page.call('write', 'a', 'old');
  const seen = await page.evaluate(async () => {
    const seen = [];
    const store = IDBObjectStore.prototype;
    for (const [name, nth] of [
      ['get', 1],
      ['get', 2],
      ['put', 1],
      ['put', 2],
    ]) {
      for (const when of ['before', 'after']) {
        const real = store[name];
        let calls = 0;
        store[name] = function (...given) {
          if (++calls === nth && when === 'before') throw new Error('cut');
          const request = real.apply(this, given);
          if (calls === nth) request.addEventListener('success', () => this.transaction.abort());
          return request;
        };
        const { reason } = await call('write', 'a', 'new');
        store[name] = real;
        seen.push(`${reason} ${(await call('read', 'a')).data}`);
      }
    }
    return seen;
  });
  expect(seen).toEqual(Array(8).fill('unavailable old'));
  for (const delay of [0, 5, 20, 60]) {
    const doomed = await tab(page);
    await doomed.evaluate(() => void call('write', 'a', noise(1e6), { overwrite: true }));
    await new Promise((resolve) => setTimeout(resolve, delay)).then(() => doomed.close());
    const read = await page.evaluate(() =>
      call('read', 'a').then(({ data, recovered }) => ({ length: data.length, recovered })),
    );
    expect([3, 1e6]).toContain(read.length);
    expect(read.recovered).toBeUndefined();
  }
});

test('a copy that the browser has lost costs only itself: the slot is read, listed, written and deleted', async () => {
  const page = await tab();
  for (const data of ['older', 'lost']) await page.call('write', 'a', data);
  await page.evaluate(() => {
    // Adding to a key that is taken is a request that really fails, as reading a lost value does.
    const { get, put } = IDBObjectStore.prototype;
    const { transaction } = IDBDatabase.prototype;
    globalThis.lost = new Set(['spec/a/latest']);
    IDBDatabase.prototype.transaction = function (names) {
      return transaction.call(this, names, 'readwrite');
    };
    Object.assign(IDBObjectStore.prototype, {
      get(key) {
        return lost.has(key) ? this.add(0, key) : get.call(this, key);
      },
      put(value, key) {
        lost.delete(key);
        return put.call(this, value, key);
      },
    });
  });
  expect(await page.call('read', 'a')).toMatchObject({ data: 'older', recovered: { reason: 'damaged' } });
  expect(await page.call('list')).toMatchObject({ slots: [{ slot: 'a', problem: { reason: 'damaged' } }] });
  expect(await page.call('write', 'a', 'new')).toEqual({ ok: true });
  await page.evaluate(() => lost.add('spec/a/previous'));
  expect((await page.call('read', 'a')).data).toBe('new');
  expect(await page.call('delete', 'a')).toEqual({ ok: true });
  expect(await page.call('list')).toEqual({ ok: true, slots: [] });
});

test('a full quota is reported, and the last good save still loads', async () => {
  const page = await tab();
  const protocol = await page.context().newCDPSession(page);
  await protocol.send('Storage.overrideQuotaForOrigin', { origin: new URL(page.url()).origin, quotaSize: 300_000 });
  await page.call('write', 'a', 'kept');
  expect(await page.evaluate(() => call('write', 'a', noise(2e6)))).toMatchObject({ ok: false, reason: 'full' });
  expect((await page.call('read', 'a')).data).toBe('kept');
});

test.each([
  ['cut short', '(bytes) => bytes.slice(0, 30)'],
  ['corrupt', '(bytes) => bytes.with(25, ~bytes[25])'],
  ['not bytes at all', '() => ({ hello: 1 })'],
])('a slot that is %s gives the copy before', async (_, change) => {
  const page = await tab();
  for (const data of ['old', 'new']) await page.call('write', 'a', data);
  await page.evaluate(`raw('spec/a/latest', ${change})`);
  expect(await page.call('read', 'a')).toMatchObject({ ok: true, data: 'old', recovered: { reason: 'damaged' } });
});

test("a newer version's save is told of, and the last one that this version wrote loads", async () => {
  const page = await tab();
  await page.call('write', 'a', 'old');
  await page.evaluate(() =>
    P.defineSaves({ game: 'spec', version: 2, migrations: { 1: (old) => old } }).write(scene, 'a', 'new', {
      overwrite: true,
    }),
  );
  expect(await page.call('read', 'a')).toMatchObject({ data: 'old', recovered: { reason: 'newer' } });
  expect(await page.call('write', 'a', 'mine')).toMatchObject({ ok: false, reason: 'newer' });
});

test('a save is downloaded as a file, and uploaded from one', async () => {
  const page = await tab();
  await page.call('write', 'a', 'travels');
  const [download] = await Promise.all([page.waitForEvent('download'), page.call('download', 'a')]);
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.evaluate(() => void (globalThis.uploaded = call('upload', 'b'))),
  ]);
  await chooser.setFiles({
    name: download.suggestedFilename(),
    mimeType: 'application/octet-stream',
    buffer: readFileSync(await download.path()),
  });
  expect(download.suggestedFilename()).toBe('spec a.save');
  expect(await page.evaluate('uploaded')).toEqual({ ok: true });
  expect((await page.call('read', 'b')).data).toBe('travels');
});
