import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { folderOf } from '../../support/files.js';
import { failure, flush } from '../../support/games.js';

const defaults = { title: 'Untitled', hero: { speed: 5, lives: 3, flies: false }, waves: [{ size: 1, boss: false }] };
const TOML =
  'title = """Café\nnoir"""\n\n[hero] # fast\nspeed = 7.5\n\n[[waves]]\nsize = 4\n\n[presets.hard.hero]\nspeed = 2\n';
const JSON_TEXT = JSON.stringify({ title: 'Café\nnoir', hero: { speed: 7.5 }, waves: [{ size: 4 }] }, null, 2);
const EXPECTED = {
  title: 'Café\nnoir',
  hero: { speed: 7.5, lives: 3, flies: false },
  waves: [{ size: 4, boss: false }],
};

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

async function start(contents, { file = 'game.toml', ...options } = {}) {
  const config = P.defineConfig({ defaults, file, presets: { hard: { hero: { lives: 1, speed: 4 } } }, ...options });
  const root = folderOf({ [file]: contents });
  const game = await play(Object.assign(class extends P.Scene {}, { load: config.load }), { root });
  return {
    game,
    config,
    scene: game.scene,
    values: config.of(game.scene),
    rewrite: (text) => writeFileSync(path.join(root, file), text),
  };
}
const plain = (values) => JSON.parse(JSON.stringify(values));

const SAVINGS = {
  plainly: (text) => text,
  'with a byte order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'in UTF-16LE with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'in UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'in UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'in Latin-1': (text) => Buffer.from(text, 'latin1'),
};
test.each(Object.keys(SAVINGS))('TOML and JSON that are saved %s read the same, over the defaults', async (way) => {
  expect(plain((await start(SAVINGS[way](TOML))).values)).toEqual(EXPECTED);
  expect(plain((await start(SAVINGS[way](JSON_TEXT), { file: 'game.json' })).values)).toEqual(EXPECTED);
});

test.each(
  [
    ['[hero]\nspeed = "fast"', 'bad-file', /game\.toml.*"hero\.speed" must be a number, but is "fast"/],
    ['[hero]\nspeed = nan', 'bad-file', /"hero\.speed" must be a number/],
    ['title = 2024-01-01', 'bad-file', /"title" must be a string/],
    [' \n', 'bad-file', /game\.toml.*empty/],
    ['hero = 3', 'bad-file', /"hero" must be a table/],
    ['[hero]\nsped = 1', 'unknown-name', /game\.toml.*"hero\.sped" is unknown.*"speed"/],
    ['[[waves]]\nsize = true', 'bad-file', /"waves\[0\]\.size" must be a number/],
    ['[presets.easy]\nlives = 9', 'unknown-name', /"presets\.easy\.lives" is unknown/],
    ['{ "__proto__": { "polluted": 1 } }', 'unknown-name', /"__proto__" is unknown/],
    ['[constructor.prototype]\npolluted = 1', 'unknown-name', /"constructor" is unknown/],
    ['title = "a"\n\nhero.speed = = 1', 'bad-file', /game\.toml.*line 3/],
    [`title = "${'a'.repeat(2 ** 20)}"`, 'limit', /1048576 bytes/],
  ].map(([text, ...rest]) => [text.slice(0, 30), text, ...rest]),
)('%j is refused', async (_, text, code, message) => {
  await expect(start(text)).rejects.toEqual(failure(code, message));
  expect({}.polluted).toBeUndefined();
});

test('a JSON file that starts with a comment is refused as JSON', async () => {
  await expect(start('// mine\n{}', { file: 'game.json' })).rejects.toEqual(failure('bad-file', /JSON/));
});

test('a preset lies over the file, the file has its say in it, and what is set lies over all', async () => {
  const { config, scene, values } = await start(TOML);
  const { hero } = values;
  const changes = [];
  config.onChange(scene, (paths) => changes.push(paths.join()));
  config.usePreset(scene, 'hard');
  expect(hero.speed).toBe(2);
  expect(hero.lives).toBe(1);
  expect(config.presetOf(scene)).toBe('hard');
  hero.speed = 9;
  const state = config.save(scene);
  config.usePreset(scene, undefined);
  expect(hero.speed).toBe(9);
  expect(hero.lives).toBe(3);
  expect(changes).toEqual(['hero.speed,hero.lives', 'hero.speed', 'hero.lives']);
  expect(() => config.usePreset(scene, 'hrad')).toThrow(failure('unknown-name', /"hard"/));
  expect(() => (hero.speed = '1')).toThrow(failure('bad-argument', /hero\.speed/));

  const other = await play(P.Scene);
  expect(config.of(other.scene).hero.speed).toBe(5);
  config.restore(other.scene, state);
  expect(plain(config.of(other.scene).hero)).toEqual({ speed: 9, lives: 1, flies: false });
});

test('a bad reload keeps every old value and says why, and a good one takes over', async () => {
  const { game, config, scene, values, rewrite } = await start(TOML);
  rewrite('title = "New"\n[hero]\nspeed = "fast"');
  expect(await config.reload(scene)).toBe(false);
  expect(plain(values)).toEqual(EXPECTED);
  expect(game.platform.warnings).toEqual([expect.stringMatching(/game\.toml.*hero\.speed.*old values are kept/)]);
  Object.assign(values.hero, { speed: 1, lives: 8 });
  rewrite('hero.speed = 6');
  expect(await config.reload(scene)).toBe(true);
  expect(values.title).toBe('Untitled');
  expect(values.hero.speed).toBe(6);
  expect(values.hero.lives).toBe(8);
});

test.each([true, undefined])(
  'with watch %s, a file on the disk is reloaded as it changes, or left alone',
  async (watch) => {
    const { game, values } = await start('hero.speed = 1', { watch });
    const texts = ['hero.speed = 1', 'hero.speed = ', 'hero.speed = 2'];
    for (const text of texts) {
      game.platform.readFile = async () => new TextEncoder().encode(text);
      for (let look = 0; look < 4; look++) await game.step(30).then(flush);
    }
    expect(values.hero.speed).toBe(watch ? 2 : 1);
    expect(game.platform.warnings).toHaveLength(watch ? 1 : 0);
  },
);

test("the console's get and set reach it", async () => {
  const { game, values } = await start(TOML);
  const tools = game.engine.use(P.DebugConsole);
  expect(tools.run('get config.hero.speed')).toBe('7.5');
  expect(tools.run('set config.hero.flies true')).toBe('config.hero.flies = true');
  expect(values.hero.flies).toBe(true);
  expect(tools.run('set config.hero.speed fast')).toEqual(expect.stringMatching(/must be a number/));
  expect(tools.complete('get config.hero.l')).toBe('get config.hero.lives');
});
