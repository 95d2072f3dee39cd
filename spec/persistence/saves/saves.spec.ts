import fs from 'node:fs';
import path from 'node:path';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import * as P from 'proscenium';
import { FileStorage, MemoryStorage, play } from 'proscenium/testing';
import { envelope, opened } from '../../support/envelopes.js';
import { folderOf } from '../../support/files.js';
import { failure } from '../../support/games.js';

const saves = P.defineSaves({ game: 'test' });
const LATEST = 'test/a/latest';
const refused = (reason, message = /./) => ({ ok: false, reason, message: expect.stringMatching(message) });
const file = (data, more, options) =>
  envelope('SAVE', `{"game":"test","version":1,"time":0,"label":""${more ?? ''},"data":${data}}`, options);

let storage, game, scene;
const tab = async () => (await play(P.Scene, { storage })).scene;
const put = (key, bytes) => storage.update([key], () => [bytes]);
const dataOf = async (slot = 'a') => (await saves.read(await tab(), slot)).data;
async function open(made) {
  storage = made;
  game = await play(P.Scene, { storage });
  scene = game.scene;
}
beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe.each([
  ['memory', () => new MemoryStorage()],
  ['files', () => new FileStorage(path.join(folderOf(), 'saves'))],
])('in %s', (_, make) => {
  beforeEach(() => open(make()));

  test('slots are written, listed, read and deleted, whatever their names', async () => {
    const names = ['a', 'A', '..', 'con', 'é 🙂\\:*', '_0041'];
    expect(await saves.read(scene, 'a')).toEqual(refused('empty'));
    for (const [i, slot] of names.entries()) {
      jest.spyOn(Date, 'now').mockReturnValue(1e12 + i);
      expect(await saves.write(scene, slot, { slot }, { label: `Day ${i}` })).toEqual({ ok: true });
    }
    await P.defineSaves({ game: 'tes' }).write(scene, 'other', 0);
    expect((await saves.list(scene)).slots).toEqual(
      names.map((slot, i) => ({ slot, version: 1, timestamp: 1e12 + i, label: `Day ${i}` })).reverse(),
    );
    for (const slot of names) expect(await dataOf(slot)).toEqual({ slot });
    await saves.write(scene, 'a', 2);
    await saves.delete(scene, 'a');
    expect(await saves.read(scene, 'a')).toEqual(refused('empty'));
    expect((await storage.keys()).length).toBe(6);
  });

  test('two engines load one slot; A saves, and then B gets a conflict', async () => {
    await saves.write(scene, 'a', 'first');
    const a = await tab();
    const b = await tab();
    const late = await tab();
    for (const each of [a, b]) await saves.read(each, 'a');
    await saves.list(late);
    const results = await Promise.all([a, b, late, a].map((each, i) => saves.write(each, 'a', i)));
    expect(results).toEqual([{ ok: true }, refused('conflict'), refused('conflict'), { ok: true }]);
    expect(await dataOf()).toBe(3);
    expect(await saves.write(b, 'a', 'mine', { overwrite: true })).toEqual({ ok: true });
    expect(await dataOf()).toBe('mine');
  });

  test('a slot that is cut short or corrupt at any byte gives the copy before, and says so', async () => {
    for (const data of ['old', 'new']) await saves.write(scene, 'a', data);
    const [whole] = await storage.read([LATEST]);
    for (let at = 0; at < whole.length; at++) {
      for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ (1 << (at % 8)))]) {
        await put(LATEST, bytes);
        expect(await saves.read(scene, 'a')).toMatchObject({ ok: true, data: 'old', recovered: refused('damaged') });
      }
    }
    // The damaged copy must not take the place of the good one.
    await saves.write(scene, 'a', 'newest');
    await put(LATEST, undefined);
    expect(await dataOf()).toBe('old');
    await put('test/a/previous', Uint8Array.of(1));
    expect(await saves.read(scene, 'a')).toEqual(refused('damaged'));
    expect((await saves.list(scene)).slots).toEqual([{ slot: 'a', problem: refused('damaged') }]);
  });
});

test('a write to files that is cut off at any call leaves the old save or the new', async () => {
  const seen = new Set();
  for (let last = 0; !seen.has('done'); last++) {
    const folder = folderOf();
    await open(new FileStorage(folder));
    for (const data of ['older', 'old']) await saves.write(scene, 'a', data);
    // From one call on, the process is as good as dead: that call does half of its work, and the rest do none.
    let calls = 0;
    for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
      const real = fs[name];
      jest.spyOn(fs, name).mockImplementation((target, bytes, ...rest) => {
        if (calls++ < last) return real(target, bytes, ...rest);
        if (calls === last + 1 && name === 'writeFileSync') real(target, bytes.slice(0, bytes.length / 2));
        throw new Error('the power went');
      });
    }
    const { ok } = await saves.write(scene, 'a', 'new');
    for (const name of ['writeFileSync', 'renameSync', 'rmSync']) fs[name].mockRestore();
    for (const name of fs.readdirSync(folder)) fs.utimesSync(path.join(folder, name), 0, 0);
    seen.add(await dataOf()).add(ok ? 'done' : 'failed');
  }
  expect([...seen]).toEqual(['old', 'failed', 'new', 'done']);
});

describe('a save', () => {
  beforeEach(() => open(new MemoryStorage()));

  test('that the store refuses is reported, and the earlier one still loads', async () => {
    await saves.write(scene, 'a', 'kept');
    storage.quota = 100;
    expect(await saves.write(scene, 'a', 'lost')).toEqual(refused('full'));
    jest.spyOn(storage, 'update').mockRejectedValueOnce(new Error('read-only'));
    expect(await saves.write(scene, 'a', 'lost')).toEqual(refused('unavailable', /read-only/));
    expect(await dataOf()).toBe('kept');
    expect(game.platform.warnings.length).toBe(2);
    storage.quota = Infinity;
    expect(await saves.write(scene, 'a', 'later')).toEqual({ ok: true });
  });

  test.each([
    ['the game', () => file('2', ',"version":2')],
    ['the format', () => file('2', '', { version: 2 })],
  ])('from a newer version of %s is told of, kept, and not written over', async (_, make) => {
    expect(await saves.import(scene, 'a', make())).toEqual(refused('newer', /Update the game/));
    for (const data of [0, 1]) await saves.write(scene, 'a', data);
    await put(LATEST, make());
    expect(await saves.read(scene, 'a')).toMatchObject({ data: 0, recovered: refused('newer') });
    expect(await saves.write(scene, 'a', 3)).toEqual(refused('newer'));
    expect((await saves.export(scene, 'a')).bytes).toEqual(make());
  });

  test('goes through each migration in turn, and one that fails leaves it safe', async () => {
    await saves.write(scene, 'a', { gold: 1 });
    const migrations = { 1: ({ gold }) => ({ purse: gold }), 2: (old) => ({ ...old, gems: 0 }) };
    const third = (more) => P.defineSaves({ game: 'test', version: 3, migrations, ...more });
    expect(await third().read(scene, 'a')).toMatchObject({ data: { purse: 1, gems: 0 }, version: 1 });
    for (const faulty of [
      third({ migrations: { ...migrations, 2: (old) => old.no.such } }),
      third({ migrations: { ...migrations, 2: () => {} } }),
      third({ check: ({ gems }) => gems > 0 }),
    ]) {
      expect(await faulty.read(scene, 'a')).toEqual(refused('unreadable', /migration from version 2|check/));
      expect(await faulty.write(scene, 'a', {})).toEqual(refused('conflict'));
    }
    expect(() => third({ version: 4 })).toThrow(failure('bad-argument', /from version 3 to 4/));
  });

  test('goes out as a file and comes in again, and a wrong file changes nothing', async () => {
    await saves.write(scene, 'a', 'mine');
    await saves.download(scene, 'a');
    const [{ name, bytes }] = game.platform.downloads;
    game.platform.uploads.push(
      bytes,
      new TextEncoder().encode('<html>'),
      file('1', ',"game":"chess"'),
      envelope('JRNL', {}),
    );
    const results = [];
    for (let i = 0; i < 5; i++) results.push(await saves.upload(scene, 'b'));
    expect(results).toEqual([
      { ok: true },
      refused('damaged', /not a Proscenium save/),
      refused('damaged', /another game/),
      refused('damaged', /is a journal/),
      refused('empty'),
    ]);
    expect(name).toBe('test a.save');
    expect(await dataOf('b')).toBe('mine');
    expect(opened(bytes)).toMatchObject({ isSound: true, json: { game: 'test', data: 'mine' } });
  });

  test('gives back any data just as it was when it was written', async () => {
    const key = fc
      .oneof(fc.constantFrom('$', 'constructor', 'toJSON', '0'), fc.string())
      .filter((each) => each !== '__proto__');
    const anything = fc.anything({
      key,
      withMap: true,
      withSet: true,
      withDate: true,
      withTypedArray: true,
      stringUnit: 'binary',
      maxDepth: 4,
    });
    const property = fc.asyncProperty(anything, async (data) => {
      await saves.write(scene, 'a', data);
      expect(fc.stringify((await saves.read(scene, 'a')).data)).toBe(fc.stringify(data));
    });
    await fc.assert(property, {
      seed: 9,
      numRuns: 300,
      examples: [[[-0, NaN, '\ud800', new Map([[[1], [2, 3]]]), { $: ['Set'] }, Uint8Array.of(1, 2, 3).subarray(1)]]],
    });
    const data = { gold: 1 };
    const writing = saves.write(scene, 'a', data);
    data.gold = 2;
    expect(await writing).toEqual({ ok: true });
    expect(await dataOf()).toEqual({ gold: 1 });
  });

  test('is written with a warning if an option of write is misspelled', async () => {
    expect(await saves.write(scene, 'a', 1, { overwite: true })).toEqual({ ok: true });
    expect(game.platform.warnings).toEqual([expect.stringMatching(/no option "overwite".*"overwrite"/)]);
  });

  test('refuses what is not data, and says where it is', async () => {
    for (const value of [scene, () => {}, 1n, Symbol(), JSON.parse('{"__proto__":1}')])
      expect(() => saves.write(scene, 'a', { hero: [0, value] })).toThrow(failure('bad-argument', /data\.hero\.1 is/));
    const loop = {};
    expect(await saves.write(scene, 'a', Object.assign(loop, { loop }))).toEqual(
      refused('limit', /circular reference/),
    );
    expect(await saves.write(scene, 'a', new Uint8Array(2 ** 26))).toEqual(refused('limit', /67108864/));
    expect(() => saves.read(scene, 'a/b')).toThrow(failure('bad-argument'));
  });

  test.each([
    ['a prototype', () => file('{"a":{"__proto__":{"polluted":1}}}'), 'damaged'],
    ['a prototype in disguise', () => file('{"$":["object",{"\\u005f_proto__":{"polluted":1}}]}'), 'damaged'],
    ['a function', () => file('{"$":["Function","globalThis.polluted=1"]}'), 'damaged'],
    ['an inherited type', () => file('{"$":["constructor",0]}'), 'damaged'],
    ['an array beyond its end', () => file('{"$":["Uint8Array",4000000000]}'), 'damaged'],
    ['101 levels', () => file('['.repeat(100) + ']'.repeat(100)), 'limit'],
    ['a million levels', () => file('['.repeat(1e6)), 'limit'],
    ['nine million values', () => file(`[${'0,'.repeat(9e6)}0]`), 'limit'],
    ['a claim of 4 GB', () => file('0', '', { claim: 2 ** 32 - 1 }), 'limit'],
    [
      'far more than it claims',
      () => file('0', '', { claim: 100, body: deflateRawSync(Buffer.alloc(5e7)) }),
      'damaged',
    ],
  ])('that holds %s is refused', async (_, make, reason) => {
    expect(await saves.import(scene, 'a', make())).toEqual(refused(reason));
    expect({}.polluted).toBeUndefined();
    expect(globalThis.polluted).toBeUndefined();
    expect(await storage.keys()).toEqual([]);
  });
});
