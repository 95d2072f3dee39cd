import { AutoQuality, findAll, findOne, Quality } from 'proscenium';
import { explore, MemoryStorage, play } from 'proscenium/testing';
import { Brazier } from '../entities/brazier.js';
import { Crate } from '../entities/crates.js';
import { Find } from '../entities/find.js';
import { Wisp } from '../entities/wisp.js';
import { flow } from '../lighthouse.js';
import { Adventure } from '../scenes/adventure.js';
import { Title } from '../scenes/title.js';
import { Defeat } from '../ui/cutscenes.js';
import { Beam } from '../world/beam.js';
import { Fire } from '../world/lights.js';
import { Player } from './player.js';

const root = 'demos/public';
// With no shadows to cull for, a tick takes half as long.
const setup = (engine) => engine.use(Quality).set('low');

async function arrive(device, storage) {
  const game = await play(flow, { root, setup, storage, frameRate: 15 });
  const player = new Player(game, device);
  await player.begin();
  return { game, player };
}

/** All that a player would miss, if a save lost it. */
const stateOf = ({ scene }) => ({
  place: scene.hero.character.getPosition().map(Math.round),
  bag: scene.progress.bag.slots,
  quests: scene.progress.quests.save(),
  lit: findAll(scene, Brazier).map(({ isLit }) => isLit),
  fires: findAll(scene, Fire).length,
  finds: findAll(scene, Find).map(({ node }) => node.getPosition()),
  wisps: findAll(scene, Wisp).map(({ home }) => home),
  crates: findAll(scene, Crate).map(({ body }) => body.getPosition().map((at) => Math.round(2 * at) + 0)),
});

async function resume(storage) {
  const game = await play(flow, { root, setup, storage, frameRate: 15 });
  await game.step(2);
  await game.click('Continue');
  await game.step(40);
  return game;
}

test('it can be played from the title to the ending, and continued from a save on the way', async () => {
  const storage = new MemoryStorage();
  const { game, player } = await arrive('keyboard', storage);
  await player.meetKeeper();
  for (let fire = 0; fire < 3; fire++) await player.lightFire();
  expect(game.texts).toContain('Push two crates on to the scale');
  await player.loadScale();
  expect(game.texts).toContain('Ride the lift');

  await game.tap('Escape');
  await game.click('Save');
  await game.step(2);
  expect(stateOf(await resume(storage))).toEqual(stateOf(game));

  // Off the lift before it is quite there.
  await player.walk([0, -33], [0, -38.6]);
  await player.until(() => player.here[1] > 14.2);
  await player.press('jump');
  await player.walk([0, -48]);
  expect(game.texts).toContain('Light the hearth');
  await player.lightFire();
  await player.guard();
  await game.step(15 * 60);
  expect(findOne(game.scene, Beam)).toBeDefined();
  expect(game.texts).toContain('The light is lit');
  await game.click('Back to the title');
  expect(game.transitions.map(({ code }) => code)).toEqual(['play', 'won', 'done']);
  expect(game.audio.played.filter(({ bus }) => bus === 'music').map(({ name }) => name)).toEqual([
    'dusk',
    'vigil',
    'light',
    'dusk',
  ]);
  expect(game.platform.warnings).toEqual([]);
}, 180_000);

test.each(['gamepad', 'touch'])(
  'a %s alone gets through the menus and the talk, and gathers an ember',
  async (device) => {
    const { game, player } = await arrive(device);
    await player.meetKeeper();
    await player.walk([-2, 36]);
    await player.press('flare');
    await player.press('jump');
    await game.step(2);
    expect(game.scene.progress.bag.count('ember')).toBe(1);
    expect(game.scene.hero.character.grounded).toBe(false);
    expect(game.audio.played.map(({ sprite }) => sprite)).toEqual(expect.arrayContaining(['step', 'gather', 'flare']));
  },
);

test('a player who never swings is defeated, and tries again from the last save', async () => {
  const { game, player } = await arrive();
  await player.meetKeeper();
  const saved = stateOf(game);
  const first = game.scene;
  player.fights = false;
  await player.walk([-2, 36], [20, 27]);
  expect(game.scene.progress.bag.count('ember')).toBe(2);
  await player.until(() => game.overlays.some((overlay) => overlay instanceof Defeat));
  await game.click('Try again');
  await game.step(40);
  expect(game.scene instanceof Adventure).toBe(true);
  expect(game.scene === first).toBe(false);
  expect(game.scene.hero.health.current).toBe(5);
  expect(stateOf(game)).toEqual(saved);
});

test('if another tab has saved since, the player is asked before that is replaced', async () => {
  jest.spyOn(console, 'warn').mockImplementationOnce(() => {});
  const storage = new MemoryStorage();
  const first = await arrive('keyboard', storage);
  const second = await arrive('keyboard', storage);
  await first.player.meetKeeper();
  await second.game.tap('Escape');
  for (const label of ['Save', 'Replace its save']) await second.game.click(label).then(() => second.game.step(2));
  await second.game.tap('Escape');
  for (const label of ['Quit', 'Quit', 'Continue']) await second.game.click(label).then(() => second.game.step(40));
  expect(second.game.texts).toContain('Speak to the keeper');
  expect((await resume(storage)).texts).toContain('Speak to the keeper');
});

test('the bag and the quest log say what the player has and must do, and tea heals', async () => {
  const { game, player } = await arrive();
  await player.meetKeeper();
  await game.tap('KeyJ');
  expect(game.texts).toEqual(expect.arrayContaining(['Three fires', '0/6  ·  Dispel wisps', 'Done: Ashore']));
  await game.tap('KeyJ');
  game.scene.hero.health.damage(4);
  await game.tap('KeyI');
  expect(game.texts).toEqual(expect.arrayContaining(['Flint', 'Flask of tea']));
  await game.click('Drink');
  expect(game.scene.hero.health.current).toBe(4);
  expect(game.scene.progress.bag.count('tea')).toBe(0);
});

test('the sea gives the hero back, and the gates hold until they are earned', async () => {
  const { game, player } = await arrive();
  const holdFor = async (code, ticks) => (game.keyDown(code), await game.step(ticks), game.keyUp(code), game.step(60));
  await holdFor('KeyS', 120);
  expect(game.audio.played.map(({ sprite }) => sprite)).toContain('splash');
  expect(player.here[1]).toBeGreaterThan(1);

  game.scene.hero.character.setPosition(0.5, 4.5, -17);
  await holdFor('KeyW', 150);
  expect(player.here[2]).toBeGreaterThan(-20);

  // The store opens to the hero's weight, and has shut again before the hero can run there.
  game.scene.hero.character.setPosition(-3, 4.1, -26);
  await game.step(90);
  await player.walk([4, -34]);
  await holdFor('KeyD', 60);
  expect(player.here[0]).toBeLessThan(5);
});

test('the bell puts back a crate that has been pushed into a corner', async () => {
  const { game, player } = await arrive();
  game.scene.hero.character.setPosition(0, 4.1, -26);
  const { crates } = stateOf(game);
  await player.push([3, -26], [10.8, -26]);
  expect(stateOf(game).crates).not.toEqual(crates);
  await player.walk([-7, -23.5]);
  await player.press('interact');
  await game.step(10);
  expect(stateOf(game).crates).toEqual(crates);
});

test('a quality that the player chooses is kept, and otherwise the game chooses', async () => {
  const storage = new MemoryStorage();
  const visit = async () => {
    const game = await play(flow, { root, storage, setup: (engine) => new AutoQuality(engine) });
    await game.step(90);
    return game;
  };
  const game = await visit();
  expect(game.scene instanceof Title).toBe(true);
  expect(game.engine.use(Quality).preset).toBe('high');
  await game.click('Settings');
  await game.tap('ArrowRight');
  await game.click('Done');
  await game.step(2);
  expect((await visit()).engine.use(Quality).preset).toBe('low');
});

test('nothing that a player presses breaks it, or is left behind', async () => {
  const report = await explore(flow, { root, setup, frameRate: 15, ticks: 6000, ticksPerRun: 3000 });
  expect(report).toMatchObject({ errors: [], leftovers: [], warnings: [] });
  expect(report.reached.map(({ code }) => code)).toContain('play');
}, 180_000);
