import fc from 'fast-check';
import * as P from 'proscenium';
import { MemoryStorage, play } from 'proscenium/testing';
import { bare, failure } from '../../support/games.js';
import { Door, Guard, happen, Keep, look, progress, world } from '../../support/keep.js';

const saves = P.defineSaves({ game: 'keep' });

test('save and then load gives the same state, which then plays on the same', async () => {
  const moves = fc.array(fc.tuple(fc.nat(11), fc.nat(9), fc.nat(6)), { maxLength: 25, size: 'max' });
  const property = fc.asyncProperty(moves, async (list) => {
    const storage = new MemoryStorage();
    const a = await play(Keep, { storage, seed: 1 });
    for (const [what, n, ticks] of list) await (happen(a.scene, what, n), a.step(ticks));
    await a.step();
    await saves.write(a.scene, 'slot', { store: progress.save(a.scene), world: world.save(a.scene) });

    const setup = async (engine) =>
      (data = (await saves.read(engine, 'slot')).data) && progress.restore(engine, data.store);
    let data;
    let ready;
    const b = await play(Object.assign(Keep, { load: () => ready }), {
      storage,
      seed: 2,
      setup: (engine) => (ready = setup(engine)),
    });
    world.restore(b.scene, data.world);
    expect(look(b.scene)).toEqual(look(a.scene));
    for (const game of [a, b]) await game.step(20);
    expect(look(b.scene)).toEqual(look(a.scene));
    expect(b.scene.random.next()).toEqual(a.scene.random.next());
  });
  await fc.assert(property, { seed: 9, numRuns: 40 });
});

describe('a restore', () => {
  let game, scene;
  beforeEach(async () => ({ scene } = game = await play(Keep)));

  test('keeps in place what is in a field or has a key, makes the rest afresh, and destroys what came since', async () => {
    const { captain } = scene;
    const doors = P.findAll(scene, Door);
    const spare = new Guard(scene, 'spare');
    const state = world.save(scene);
    const entities = game.engine.stats.entities;
    const late = new Guard(scene, 'late');
    world.restore(scene, state);
    await game.step();
    expect([captain, captain.blade, ...doors, spare, late].map(P.isAlive)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(P.findAll(scene, Guard).map(({ rank }) => rank)).toEqual(['captain', 'spare']);
    expect(game.engine.stats.entities).toEqual(entities);
  });

  test('brings back into its field an entity that has died since', async () => {
    const state = world.save(scene);
    scene.captain.health.damage(99);
    await game.step();
    world.restore(scene, state);
    expect(P.isAlive(scene.captain)).toBe(true);
    expect(scene.captain.health.current).toBe(10);
  });

  test.each([
    [(state) => (state.things.at(-1).kind = 'gaurd'), 'unknown-name', /"guard"/],
    [(state) => (state.things.at(-1).kind = 'constructor'), 'unknown-name', /constructor/],
    [(state) => (state.things.at(-1).owner = 99), 'bad-argument', /owner/],
    [(state) => (state.things.at(-2).fields.health.value.current = 'lots'), 'bad-argument', /guard\.health.*"lots"/],
    [(state) => (state.version = 2), 'unsupported', /Update/],
  ])('that is refused changes nothing: %#', async (spoil, code, message) => {
    const extra = new Guard(scene, 'extra');
    const state = world.save(scene);
    extra.destroy();
    scene.captain.health.damage(3);
    await game.step(5);
    const before = structuredClone(look(scene));
    spoil(state);
    expect(() => world.restore(scene, state)).toThrow(failure(code, message));
    expect(look(scene)).toEqual(before);
    await game.step();
  });

  test('writes only the fields that the game lists', () => {
    const state = world.save(scene);
    state.things[1].fields = JSON.parse('{"onForward":1,"constructor":2,"__proto__":{"x":3}}');
    world.restore(scene, state);
    expect(typeof scene.captain.onForward).toBe('function');
    expect(scene.captain.constructor).toEqual(Guard);
    expect(scene.captain.x).toBeUndefined();
  });

  test('needs every class to be known, and every field to be something that can be saved', () => {
    const sergeant = new (class Sergeant extends Guard {})(scene);
    expect(() => world.save(scene)).toThrow(failure('unknown-name', /Sergeant extends Guard/));
    sergeant.destroy();
    scene.notes.list.push(new P.Coroutine(scene, function* () {}));
    expect(() => world.save(scene)).toThrow(failure('bad-argument', /keep\.notes\.list\.0 .*Coroutine/));
  });
});

describe('in a game of its own', () => {
  class Foe extends P.Entity {
    node = new P.SceneNode(this);
    brain = new P.BehaviorTree(this, { prey: undefined }, (bt) => bt.wait(1));
    fuse;
    onDestroy = () => this.scene.score++;
    constructor(owner, name) {
      super(owner);
      this.name = name;
    }
  }
  class Lair extends P.Scene {
    score = 0;
    foes = ['rat', 'bat', 'boss'].map((name) => new Foe(this, name));
  }
  const lair = P.defineSnapshots({
    lair: P.saved(Lair, { fields: ['score', 'foes'] }),
    foe: P.saved(Foe, { fields: ['name', 'node', 'brain', 'fuse'], make: (owner, { name }) => new Foe(owner, name) }),
  });

  test("a list that has closed up comes back with the right members, and a reference to another's node with that node", async () => {
    const a = await play(Lair);
    const b = await play(Lair);
    a.scene.foes.shift().destroy();
    a.scene.foes[0].brain.blackboard.prey = a.scene.foes[1].node.setPosition(7, 0, 0);
    await a.step();
    lair.restore(b.scene, lair.save(a.scene));
    await b.step();
    const [bat, boss, ...rest] = P.findAll(b.scene, Foe);
    expect(bat.name).toBe('bat');
    expect(boss.name).toBe('boss');
    expect(boss.node.getPosition()).toEqual([7, 0, 0]);
    expect(rest).toEqual([]);
    expect(b.scene.score).toBe(1);
    expect(bat.brain.blackboard.prey === boss.node).toBe(true);
    expect(b.scene.foes[1] === boss).toBe(true);
  });

  test('what could not be loaded is refused as it is saved', async () => {
    const game = await play(Lair);
    game.scene.foes[0].brain.blackboard.prey = new P.SceneNode(game.scene);
    expect(() => lair.save(game.scene)).toThrow(failure('bad-argument', /foe\.brain\.blackboard\.prey/));
    const { scene } = game;
    scene.onExit = () => {
      for (const call of [lair.save, P.exportScene])
        expect(() => call(scene)).toThrow(failure('destroyed', /too late/));
    };
    scene.exit('done');
    await game.step();
    expect.assertions(3);
  });

  test('a timer that has been made since does not go off', async () => {
    const game = await play(Lair);
    const bang = jest.fn();
    const [foe] = game.scene.foes;
    const state = lair.save(foe);
    foe.fuse = P.after(foe, 0.1, bang);
    lair.restore(foe, state);
    await game.step(20);
    expect(foe.fuse).toBeUndefined();
    expect(bang.mock.calls).toEqual([]);
  });
});

test('an entity with a key that is no longer in the level is refused, and not made without its arguments', async () => {
  class Door extends P.Entity {
    constructor(owner, name) {
      super(owner);
      this.name = name;
    }
  }
  const world = P.defineSnapshots({ door: P.saved(Door, { key: ({ name }) => name }) });
  const { scene } = await bare();
  const door = new Door(scene, 'front');
  const state = world.save(scene);
  door.name = 'back';
  expect(() => world.restore(scene, state)).toThrow(failure('unknown-name', /saved Door/));
  expect(P.findAll(scene, Door)).toEqual([door]);
});
