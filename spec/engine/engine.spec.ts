import {
  after,
  Body,
  Button,
  Engine,
  Entity,
  loadModel,
  Material,
  box,
  Mesh,
  Overlay,
  Scene,
  StateMachine,
} from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, Bare, bare, failure, flush, gate, headless } from '../support/games.js';

test('a plain loop runs scene after scene on numeric codes', async () => {
  const { engine } = headless();
  class Step extends Scene {
    onForward = () => this.exit(this.data + 1, `after ${this.data}`);
  }
  const loop = (async () => {
    const codes = [];
    for (let code = -1; code < 2;) codes.push((code = await engine.run(Step, code)));
    return codes;
  })();
  for (let i = 0; i < 3; i++) {
    await engine.ready();
    engine.step();
  }
  expect(await loop).toEqual([0, 1, 2]);
  expect(engine.exitData).toBe('after 1');
});

test('on the display clock it runs by itself, until it is destroyed', async () => {
  const { engine } = headless({ clock: 'display' });
  const run = engine.run(
    class extends Scene {
      timer = after(this, 0.05, () => this.exit('done'));
    },
  );
  expect(await run).toBe('done');
  engine.destroy();
});

test('two engines share nothing', async () => {
  const a = await bare();
  const b = await bare();
  new Mesh(new Entity(a.scene), 'cube');
  a.game.keyDown('KeyA');
  await Promise.all([a.game.step(), b.game.step()]);
  expect(a.engine.stats.triangles).toBe(12);
  expect(b.engine.stats.triangles).toBe(0);
  expect(b.engine.stats.entities).toBe(0);
  expect(b.scene.input.isDown('KeyA')).toBe(false);
});

const boom = () => {
  throw new RangeError('boom');
};
class Enemy extends Entity {}
const box1 = { shape: { type: 'box' } };

test.each([
  ['onForward', (enemy) => (enemy.onForward = boom)],
  ['onReverse', (enemy) => (enemy.onReverse = boom)],
  ['onFrame', (enemy) => (enemy.onFrame = boom)],
  ['closing', (enemy) => Object.assign(enemy, { onDestroy: boom }).destroy()],
  ['its callback', (enemy) => after(enemy, 0, boom)],
  ['enter', (enemy) => new StateMachine(enemy, { a: { enter: boom } }, 'a')],
  ['onEnter', (enemy) => (new Overlay(enemy).onEnter = boom)],
  ['onCollisionEnter', (enemy) => [new Body(enemy, box1), new Body(enemy, { ...box1, onCollisionEnter: boom })]],
  ['onClick', (enemy) => new Button(enemy, { label: 'Go', onClick: boom })],
])('an error in %s rejects the run, names the scene and the entity, and leaves nothing', async (activity, arm) => {
  const { game, scene, engine } = await bare();
  new Mesh(scene, 'cube');
  arm(new Enemy(scene));
  const error = await game.clickAt(640, 360).catch((thrown) => thrown);
  expect(error).toEqual(failure('game-error', new RegExp(`^In scene Bare › Enemy.*${activity}: boom$`)));
  expect(error.cause).toBeInstanceOf(RangeError);
  expect(engine.stats).toMatchObject({ entities: 0, buffers: 0, textures: 0, programs: 0 });
});

test('a constructor that throws gets no hook called on what it left half made, and the engine runs again', async () => {
  const { engine } = headless();
  const hook = jest.fn();
  class Half extends Entity {
    mesh = new Mesh(this, 'cube');
    other = new Mesh(this, 'cub');
    onDestroy() {
      hook();
    }
  }
  class Level extends Bare {
    half = new Half(this);
    onExit() {
      hook();
    }
  }
  await expect(engine.run(Level)).rejects.toThrow(failure('unknown-name', /scene Level.*Did you mean "cube"/));
  expect(hook).not.toHaveBeenCalled();
  expect(engine.stats).toMatchObject({ entities: 0, buffers: 0, programs: 0 });
  engine.run(Bare);
  await engine.ready();
  expect(engine.scene).toBeInstanceOf(Bare);
});

test('destroy ends a run with undefined, from outside or from a hook, and closes everything once', async () => {
  for (const fromHook of [false, true]) {
    const { engine } = headless();
    const log = [];
    const run = engine.run(Bare);
    await engine.ready();
    new Mesh(engine.scene, 'cube');
    engine.scene.onExit = () => log.push('scene');
    actor(engine.scene, { onForward: () => fromHook && engine.destroy() });
    actor(engine.scene, { onForward: () => fromHook && log.push('ticked after the end') });
    actor(engine, { onDestroy: () => log.push('engine') });
    engine.step();
    engine.destroy();
    engine.step();
    expect(await run).toBeUndefined();
    expect(log).toEqual(['scene', 'engine']);
    expect(Object.values(engine.stats).filter(Boolean)).toEqual([]);
  }
});

test('destroy during a load constructs nothing and leaves nobody waiting', async () => {
  const { engine } = headless();
  const constructed = jest.fn();
  const { open, opened } = gate();
  class Level extends Scene {
    static async load(assets) {
      await opened;
      await loadModel(assets, 'crate', 'crate.glb');
    }
    field = constructed();
  }
  const run = engine.run(Level);
  await flush();
  const ready = engine.ready();
  engine.destroy();
  expect(await Promise.all([run, ready])).toEqual([undefined, undefined]);
  open();
  await flush();
  expect(constructed).not.toHaveBeenCalled();
});

test('misuse of the engine says what to do', async () => {
  expect(() => new Engine({})).toThrow(failure('bad-argument', /proscenium\/testing/));
  expect(() => headless({ tickRate: 0 })).toThrow(failure('bad-argument', /tickRate/));
  expect(() => new Scene()).toThrow(failure('bad-argument', /Only the engine/));
  const { game, engine, scene } = await bare();
  await expect(engine.run(Bare)).rejects.toThrow(failure('busy'));
  await expect(engine.run(scene)).rejects.toThrow(failure('bad-argument', /an instance of Bare/));
  expect(() => scene.exit()).toThrow(failure('bad-argument', /exit code/));
  expect(() => new Mesh(engine, 'cube')).toThrow(failure('no-scene'));
  actor(scene, { onForward: () => engine.step() });
  await expect(game.step()).rejects.toThrow(failure('busy'));
  engine.destroy();
  await expect(engine.run(Bare)).rejects.toThrow(failure('destroyed'));
});

test('a black screen warns once for each cause, and a scene that is fine does not', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  class Dark extends Scene {
    model = this.models.add('lit', { geometry: box(), material: new Material() });
    mesh = new Mesh(this, 'lit');
  }
  await (await play(Dark)).step(5);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/Dark.*no camera/)],
    [expect.stringMatching(/Dark.*no light/)],
  ]);
  const { game, scene } = await bare();
  new Mesh(scene, 'cube');
  await game.step();
  expect(game.platform.warnings).toEqual([]);
  warn.mockRestore();
});

test('maxPixelRatio limits the surface, is checked, and warns on a platform that cannot honor it', () => {
  const { platform } = headless({ maxPixelRatio: 2 });
  platform.surface = { width: 393, height: 852, pixelRatio: 3 };
  expect(platform.fitSurface()).toEqual({ width: 393, height: 852, pixelRatio: 2 });
  for (const maxPixelRatio of [0, -1, NaN, '2'])
    expect(() => headless({ maxPixelRatio })).toThrow(failure('bad-argument', /maxPixelRatio/));

  const { device, platform: older } = headless();
  Object.assign(older, { setMaxPixelRatio: undefined, warn: jest.fn() });
  headless({ maxPixelRatio: 2, ports: { device, platform: older } });
  expect(older.warn).toHaveBeenCalledWith(expect.stringMatching(/maxPixelRatio has no effect/));
});
