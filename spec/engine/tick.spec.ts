import { after, Entity, EventBus, Overlay, Scene, StateMachine } from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, bare, failure, headless } from '../support/games.js';

test('a tick runs the reverse pass, the forward pass, the systems and the commit, in that order', async () => {
  const log = [];
  const hooks = (name) => ({
    onReverse: () => log.push(`< ${name}`),
    onForward: () => log.push(`> ${name}`),
    onFrame: () => log.push(`frame ${name}`),
  });
  const system = (phase) =>
    class {
      phase = phase;
      onTick = () => log.push(phase);
    };
  const events = new EventBus();
  class Level extends Scene {
    onReverse = hooks('scene').onReverse;
    onForward() {
      log.push('> scene');
      events.post(this, 'late');
    }
    onEnter() {
      const parent = actor(this, hooks('parent'));
      actor(parent, hooks('child'));
      new StateMachine(
        parent,
        { only: { reverse: () => log.push('< state'), forward: () => log.push('> state') } },
        'only',
      );
      Object.assign(new Overlay(this), hooks('low'));
      Object.assign(new Overlay(this), hooks('top'));
      for (const phase of ['contacts', 'physics', 'animation', 'behavior', 'input']) this.use(system(phase));
      after(this, 0, () => log.push('timer'));
      events.on(this, 'late', () => log.push('event'));
    }
  }
  await (await play(Level)).step();
  expect(log).toEqual([
    ...['< top', '< low', 'input', '< child', '< state', '< parent', '< scene'],
    ...['> scene', '> parent', '> state', '> child', '> low', '> top'],
    ...['timer', 'behavior', 'animation', 'physics', 'contacts', 'event'],
    ...['frame parent', 'frame child', 'frame low', 'frame top'],
  ]);
});

test('a new entity ticks from the next tick, and a destroyed one never again', async () => {
  const { game, scene, engine } = await bare();
  const log = [];
  const spawner = actor(scene, {
    onForward() {
      actor(scene, { onForward: () => log.push('new') });
      doomed.destroy();
      doomed.destroy();
      spawner.destroy();
      log.push('end of hook');
    },
  });
  const doomed = actor(scene, { onForward: () => log.push('doomed'), onDestroy: () => log.push('destroyed') });
  actor(doomed, { onForward: () => log.push('child'), onDestroy: () => log.push('child destroyed') });
  await game.step();
  expect(log).toEqual(['end of hook', 'child destroyed', 'destroyed']);
  await game.step();
  expect(log.slice(3)).toEqual(['new']);
  expect(engine.stats.entities).toBe(1);
});

test('a chain of 20,000 owners ends without overflowing the stack', async () => {
  const { game, scene, engine } = await bare();
  const root = new Entity(scene);
  for (let i = 1, owner = root; i < 20_000; i++) owner = new Entity(owner);
  expect(engine.stats.entities).toBe(20_000);
  root.destroy();
  await game.step();
  expect(engine.stats.entities).toBe(0);
});

test('nothing can be made under an owner that has been destroyed, or under no owner', async () => {
  const { game, scene } = await bare();
  const gone = new Entity(scene);
  gone.destroy();
  await game.step();
  expect(() => new Entity(gone)).toThrow(failure('destroyed'));
  expect(() => new Entity(undefined)).toThrow(failure('bad-argument', /an owner/));
});

async function counting(options) {
  const { engine } = headless(options);
  const seen = { ticks: [], frames: 0 };
  engine.run(
    class extends Scene {
      onForward = (dt) => seen.ticks.push(dt);
      onFrame = () => seen.frames++;
    },
  );
  await engine.ready();
  return { engine, seen };
}

test.each([24, 60, 144])('two seconds of frames at %d Hz are 120 ticks of 1/60 s', async (rate) => {
  const { engine, seen } = await counting();
  for (let i = 0; i < 2 * rate; i++) engine.step(1 / rate);
  expect(seen).toEqual({ ticks: Array(120).fill(1 / 60), frames: 2 * rate });
});

test('a frame ticks until game time reaches it, at the tick rate given', async () => {
  const { engine, seen } = await counting({ tickRate: 10 });
  const counts = [0.01, 0.09, 0, 0.21].map((seconds) => (engine.step(seconds), seen.ticks.length));
  expect(counts).toEqual([1, 1, 1, 4]);
  expect(seen.ticks[0]).toBe(0.1);
  expect(() => engine.step(NaN)).toThrow(failure('bad-argument'));
});

test('a system is made once for a scene, and closes after what the scene owned', async () => {
  const { game, scene } = await bare();
  const log = [];
  class Wind {
    onDestroy = () => log.push('system');
  }
  expect(scene.use(Wind)).toBe(scene.use(Wind));
  actor(scene, { onDestroy: () => log.push('entity') });
  scene.exit('done');
  await game.step();
  expect(log).toEqual(['entity', 'system']);
});
