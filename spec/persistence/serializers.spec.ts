import * as P from 'proscenium';
import { play, replay } from 'proscenium/testing';
import { Bare, bare, failure } from '../support/games.js';

class Spinner extends P.Component {
  speed = 1;
}
P.defineSerializer(Spinner, {
  save: ({ speed }) => ({ speed }),
  restore: (spinner, { speed }) => Object.assign(spinner, { speed }),
  hash: ({ speed }, hasher) => hasher.add(speed),
  sceneFile: { type: 'spinner', read: ({ speed }, { owner }) => Object.assign(new Spinner(owner), { speed }) },
});

class Crate extends P.Mesh {
  loot = 'nothing';
}
P.defineSerializer(Crate, {
  save: ({ loot }) => ({ loot }),
  restore: (crate, { loot = 'unknown' }) => Object.assign(crate, { loot }),
  sceneFile: {
    type: 'mesh',
    write: (crate, writer) => ({ loot: crate.loot, model: writer.model(crate.model) }),
    read: ({ loot, model }, reader) => Object.assign(new Crate(reader.owner, reader.model(model)), { loot }),
  },
});

/** A store with one field, `part`, and the scene that it is used from. */
async function storeOf(makePart) {
  const { scene } = await bare();
  const store = P.defineStore(() => ({ part: makePart(scene) }));
  return { store, scene, part: store.of(scene).part };
}

describe('in saves', () => {
  test('a component is restored through its serializer', async () => {
    const { store, scene, part } = await storeOf((owner) => new Spinner(owner));
    part.speed = 7;
    expect(store.restore(scene, store.save(scene)).part.speed).toBe(7);
  });

  test("a subclass keeps its base classes' state too, and opens a save from before it had a serializer", async () => {
    const { store, scene, part } = await storeOf((owner) => new Crate(owner, 'cube', { position: [1, 2, 3] }));
    Object.assign(part.setPosition(4, 5, 6), { loot: 'gold', opacity: 0.5 });
    const restored = store.restore(scene, store.save(scene)).part;
    expect(restored).toMatchObject({ loot: 'gold', opacity: 0.5 });
    expect(restored.getPosition()).toEqual([4, 5, 6]);

    const older = P.defineStore(() => ({ part: new P.Mesh(scene, 'cube', { position: [9, 9, 9] }) })).save(scene);
    const upgraded = store.restore(scene, older).part;
    expect(upgraded.loot).toBe('unknown');
    expect(upgraded.getPosition()).toEqual([9, 9, 9]);
  });

  test("a subclass of StateMachine keeps the machine's state, which is not an object", async () => {
    class Door extends P.StateMachine {
      knocks = 0;
    }
    P.defineSerializer(Door, {
      save: ({ knocks }) => ({ knocks }),
      restore: (door, { knocks }) => Object.assign(door, { knocks }),
    });
    const { game, scene } = await bare();
    const holder = new P.Entity(scene);
    holder.door = new Door(holder, { shut: {}, open: {} }, 'shut');
    const snapshots = P.defineSnapshots({ holder: P.saved(P.Entity, { fields: ['door'] }) });
    await game.step();
    holder.door.go('open');
    holder.door.knocks = 3;
    await game.step();
    const state = snapshots.save(holder);
    holder.door.go('shut');
    holder.door.knocks = 0;
    await game.step();
    snapshots.restore(holder, state);
    await game.step();
    expect(holder.door).toMatchObject({ current: 'open', knocks: 3 });
  });

  test('a key that a base class also saves is refused', async () => {
    class Runner extends P.SceneNode {}
    P.defineSerializer(Runner, { save: () => ({ position: 1 }), restore() {} });
    const { store, scene } = await storeOf((owner) => new Runner(owner));
    expect(() => store.save(scene)).toThrow(failure('bad-argument', /Runner has the key "position"/));
  });

  test.each([
    ['StateMachine', { go() {}, current: 'idle' }],
    ['Body', { applyAngularImpulse() {} }],
    ['CharacterController', { launch() {}, heading: 0 }],
    ['Animator', { bones: [], clips: [] }],
  ])('a component that only has the members of a %s is refused, and not saved as one', async (_, members) => {
    class Lookalike extends P.Component {}
    const { store, scene } = await storeOf((owner) => Object.assign(new Lookalike(owner), members));
    expect(() => store.save(scene)).toThrow(failure('bad-argument', /save\(\) and restore\(\) or a serializer/));
  });
});

describe('in scene files', () => {
  class Turret extends P.Entity {
    mesh = new P.Mesh(this, 'cube', { name: 'barrel' });
    constructor(owner, target) {
      super(owner);
      this.target = target;
    }
  }
  P.defineSerializer(Turret, {
    sceneFile: {
      type: 'turret',
      write: ({ target }, writer) => ({ target: writer.indexOf(target) }),
      read: ({ target }, reader) => new Turret(reader.owner, reader.objectAt(P.SceneNode, target)),
    },
  });

  async function reload(bytes, classes) {
    class Loaded extends Bare {
      static load = (assets) => P.loadScene(assets, 'file', bytes, { classes });
      stored = new P.StoredScene(this, 'file');
    }
    return (await play(Loaded)).scene.stored;
  }

  test('components, nodes and entities come back as their own classes', async () => {
    const { scene } = await bare();
    const cart = new P.SceneNode(scene, { name: 'cart', position: [10, 0, 0] });
    const crate = new Crate(scene, 'cube', { name: 'crate', parent: cart, position: [1, 2, 3], opacity: 0.25 });
    crate.loot = 'gold';
    new Turret(scene, crate);
    new Spinner(scene).speed = 4;

    const stored = await reload(P.exportScene(scene), [Spinner, Crate, Turret]);
    const loadedCrate = stored.getNode('crate');
    expect(loadedCrate).toBeInstanceOf(Crate);
    expect(loadedCrate).toMatchObject({ loot: 'gold', opacity: 0.25 });
    expect(loadedCrate.getWorldPosition()).toEqual([11, 2, 3]);
    expect(P.findOne(stored, Spinner).speed).toBe(4);
    expect(P.findOne(stored, Turret).target).toBe(loadedCrate);
    // The turret's constructor makes its mesh, so the file must not make a second one.
    expect(P.findAll(stored, P.Mesh).filter(({ name }) => name === 'barrel')).toHaveLength(1);
  });

  test('a class that was not supplied is named', async () => {
    const { scene } = await bare();
    new Spinner(scene);
    await expect(reload(P.exportScene(scene), [Crate])).rejects.toEqual(
      failure('unknown-name', /"spinner".*\{ classes \}/),
    );
    await expect(reload(P.exportScene(scene), [P.Entity])).rejects.toEqual(failure('bad-argument', /sceneFile/));
  });

  test('a reference to an object that the file does not hold is refused when it is exported', async () => {
    const { scene } = await bare();
    new Turret(scene, new Turret(scene, scene.camera).mesh);
    expect(() => P.exportScene(scene)).toThrow(
      failure('bad-argument', /Turret refers to a Mesh that is not in the scene file/),
    );
  });

  test('a node whose parent is not stored warns', async () => {
    const { game, scene } = await bare();
    jest.spyOn(console, 'warn').mockImplementationOnce(() => {});
    new P.SceneNode(scene, { parent: new Turret(scene, scene.camera).mesh });
    P.exportScene(scene);
    expect(game.platform.warnings).toEqual([
      expect.stringMatching(/SceneNode will be loaded from the scene file with no parent/),
    ]);
  });
});

describe('in the replay hash', () => {
  class Weather {
    wind = 0;
  }
  P.defineSerializer(Weather, { hash: ({ wind }, hasher) => hasher.add(wind) });

  test.each([
    ['a component', (scene, value) => (new Spinner(scene).speed = value)],
    ["a scene's system", (scene, value) => (scene.use(Weather).wind = value)],
    ["an engine's system", (scene, value) => (scene.engine.use(Weather).wind = value)],
  ])('a difference in %s is found at its tick', async (_, change) => {
    const gameWith = (value) =>
      class extends P.Scene {
        ticks = 0;
        onForward() {
          this.ticks++;
          if (this.ticks === 5) change(this, value);
        }
      };
    const game = await play(gameWith(1), { setup: (engine) => engine.use(P.Recorder) });
    await game.step(10);
    const journal = game.engine.use(P.Recorder).toBytes();
    expect((await replay(gameWith(1), journal)).scene.ticks).toBe(10);
    await expect(replay(gameWith(2), journal)).rejects.toMatchObject({ tick: 5 });
  });
});

test.each([
  ['save with no restore', { save() {} }, 'bad-argument', /restore/],
  ['a misspelt field', { hsah() {} }, 'unknown-name', /Did you mean "hash"/],
  ['a format with nothing to write', { sceneFile: { type: 'a', read() {} } }, 'bad-argument', /write/],
  ['a format with no type', { sceneFile: { read() {}, write() {} } }, 'bad-argument', /type/],
])('defineSerializer refuses %s', (_, serializer, code, message) => {
  expect(() => P.defineSerializer(class Lamp {}, serializer)).toThrow(failure(code, message));
});

test('a class has only one serializer', () => {
  expect(() => P.defineSerializer(P.Body, {})).toThrow(failure('bad-argument', /Body is already defined/));
});
