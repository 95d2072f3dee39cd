import * as P from 'proscenium';
import { actor, bare, failure, headless, leave, near, rise } from '../../../support/games.js';

const STILL = { velocity: [0, 0, 0], gravity: 0, lifetime: 100 };
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

async function emit(options, ticks = 1) {
  const staged = await bare();
  const emitter = new P.ParticleEmitter(staged.scene, options);
  await staged.game.step(ticks);
  return { ...staged, emitter, particles: emitter.getParticles() };
}

test('emission is the same at any frame rate, and at any tick rate', async () => {
  const run = async (frameRate, tickRate) => {
    class Moving extends P.Scene {
      camera = new P.Camera(this, { position: [0, 0, 10] });
      emitter = new P.ParticleEmitter(this, {
        rate: 77,
        burst: 5,
        maxParticles: 60,
        lifetime: [0.3, 1.4],
        damping: 0.5,
        shape: { type: 'sphere' },
      });
    }
    const { engine } = headless({ tickRate, seed: 4 });
    engine.run(Moving);
    await engine.ready();
    for (let frame = 0; frame < 3 * frameRate; frame++) engine.step(1 / frameRate);
    return engine.scene.emitter.getParticles().flatMap(({ position, age, size }) => [...position, age, size]);
  };
  const usual = await run(60, 60);
  expect(usual.length / 5).toBeGreaterThan(50);
  for (const frameRate of [7, 30, 144]) expect(await run(frameRate, 60)).toEqual(usual);
  for (const tickRate of [10, 240]) expect(await run(60, tickRate)).toEqual(near(usual, 5));
});

test('a rate is kept exactly, with births evenly apart, until its duration is over; then it ends once', async () => {
  const onEnd = jest.fn();
  const { game, emitter, particles } = await emit({ rate: 6, duration: 2, lifetime: 3, onEnd }, 60);
  expect(particles.map(({ age }) => age)).toEqual(
    near(
      [5, 4, 3, 2, 1, 0].map((n) => n / 6),
      5,
    ),
  );
  await game.step(120);
  expect(emitter.count).toBe(12);
  expect(emitter.emitting).toBe(false);
  await game.step(119);
  expect(emitter.count).toBe(1);
  expect(onEnd.mock.calls.length).toBe(0);
  await game.step(30);
  expect(emitter.count).toBe(0);
  expect(onEnd.mock.calls.length).toBe(1);
  emitter.emitting = true;
  await game.step(150);
  expect(emitter.count).toBe(12);
});

test('a burst comes at once from where the emitter is, up to its limit, and clear removes all', async () => {
  const { emitter } = await emit({ ...STILL, rate: 0, burst: 3, maxParticles: 8 });
  emitter.setPosition(1, 0, 0).burst(2).setPosition(2, 0, 0).burst(9);
  expect(emitter.getParticles().map(({ position }) => position[0])).toEqual([0, 0, 0, 1, 1, 2, 2, 2]);
  expect(emitter.clear().count).toBe(0);
  expect(emitter.getParticles()).toEqual([]);
});

test.each([0, 1e-6, 0.8, 30])(
  'with a damping of %d, flight is what small steps of the forces give',
  async (damping) => {
    const { particles } = await emit(
      { rate: 0, burst: 1, velocity: [3, 8, 0], gravity: 0.5, damping, lifetime: 5 },
      90,
    );
    const p = [0, 0, 0];
    const v = [3, 8, 0];
    const dt = 1e-5;
    for (let step = 0; step < 1.5 / dt; step++) {
      [0, -4.905, 0].forEach((g, i) => {
        const middle = v[i] + ((g - damping * v[i]) * dt) / 2;
        p[i] += middle * dt;
        v[i] += (g - damping * middle) * dt;
      });
    }
    expect(particles[0].position).toEqual(near(p, 4));
    expect(particles[0].velocity).toEqual(near(v, 4));
  },
);

test('lifetime, velocity and size fill their ranges evenly', async () => {
  const { particles } = await emit({ rate: 0, burst: 4000, gravity: 0 });
  const spread = (read) => ((values) => [Math.min(...values), mean(values), Math.max(...values)])(particles.map(read));
  expect(spread(({ lifetime }) => lifetime)).toEqual(near([1, 1.5, 2], 1));
  expect(spread(({ velocity }) => velocity[1])).toEqual(near([1, 2, 3], 1));
  expect(spread(({ size }) => size)).toEqual(near([0.1, 0.2, 0.3], 2));
});

test('each shape is filled evenly, and sends particles its own way', async () => {
  const born = async (shape) => {
    const { emitter } = await emit({ rate: 0, shape, speed: 1, gravity: 0 });
    return emitter.burst(4000).getParticles();
  };
  const share = (particles, test) => mean(particles.map((each) => +test(each)));
  const radius = ({ position }) => Math.hypot(...position);
  const ball = await born({ type: 'sphere', radius: 2 });
  expect(share(ball, (p) => radius(p) < 1)).toBeCloseTo(1 / 8, 1.3);
  expect(share(ball, (p) => radius(p) <= 2)).toBeCloseTo(1, 1.3);
  expect(share(ball, (p) => p.velocity[1] > 0.5)).toBeCloseTo(1 / 4, 1.3);
  expect(ball[0].velocity).toEqual(
    near(
      ball[0].position.map((value) => value / radius(ball[0])),
      5,
    ),
  );
  const disc = await born({ type: 'circle', radius: 2 });
  expect(share(disc, (p) => radius(p) < 1)).toBeCloseTo(1 / 4, 1.3);
  expect(share(disc, (p) => p.position[1] === 0)).toBeCloseTo(1, 1.3);
  expect(share(await born({ type: 'circle', hollow: true }), (p) => Math.abs(radius(p) - 0.5) < 1e-6)).toBe(1);
  const cone = await born({ type: 'cone', angle: Math.PI / 3 });
  expect(share(cone, (p) => p.velocity[1] >= 0.5)).toBeCloseTo(1, 1.3);
  expect(share(cone, (p) => p.velocity[1] > 0.75)).toBeCloseTo(0.5, 1.3);
  const box = await born({ type: 'box', size: [4, 0, 2] });
  expect(share(box, (p) => p.position[0] > 1)).toBeCloseTo(1 / 4, 1.3);
  expect(share(box, (p) => Math.abs(p.position[2]) <= 1)).toBeCloseTo(1, 1.3);
  expect(box[0].velocity[1]).toBeCloseTo(1, 1.3);
});

test('a moving emitter leaves an even trail in the world and none across a teleport; in its own space it takes them along', async () => {
  const { game, scene } = await bare();
  const parent = new P.SceneNode(scene);
  const [world, local] = ['world', 'local'].map(
    (space) => new P.ParticleEmitter(scene, { ...STILL, rate: 240, space, parent }),
  );
  await game.step();
  const moves = [
    () => parent.translate(4, 0, 0),
    () => parent.teleport([1e6, 0, 0]),
    () => parent.translate(0.04, 0, 0),
  ];
  actor(scene, { onForward: () => moves.shift()() });
  await game.step(3);
  const xs = (emitter) => emitter.getParticles().map(({ position }) => position[0]);
  expect(xs(world)).toEqual(
    near([0, 0, 0, 0, 1, 2, 3, 4, ...[0, 0, 0, 0, 0.01, 0.02, 0.03, 0.04].map((x) => 1e6 + x)], 4),
  );
  expect(new Set(xs(local))).toEqual(new Set([1e6 + 0.04]));
});

test('one that is moved and turned on leaves no trail from where it was off', async () => {
  const { game, scene, emitter } = await emit({ ...STILL, rate: 120, emitting: false }, 3);
  actor(scene, { onForward: () => (emitter.setPosition(9, 0, 0).emitting = true) });
  await game.step();
  expect(emitter.getParticles().map(({ position }) => position[0])).toEqual([9, 9]);
});

test('a seed gives the same particles, and another gives others; warming up is as having run', async () => {
  const positions = async (options, ticks) =>
    (await emit({ lifetime: 9, ...options }, ticks)).particles.flatMap(({ position }) => position);
  const first = await positions({ seed: 1 }, 61);
  expect(await positions({ seed: 1 }, 61)).toEqual(first);
  expect(await positions({ seed: 2 }, 61)).not.toEqual(first);
  expect(await positions({ seed: 1, warmUp: 1 }, 1)).toEqual(near(first, 5));
  expect((await emit({ rate: 1000, lifetime: 2, warmUp: 3600 })).emitter.count).toBe(2000);
  expect((await emit({ rate: 1e7, lifetime: 3600, warmUp: 3600, maxParticles: 9 })).emitter.count).toBe(9);
});

test('after hours, and with its ring long since wrapped, ages are as fine and the count is still right', async () => {
  const { game, scene } = await bare({ tickRate: 1 });
  const emitter = new P.ParticleEmitter(scene, { rate: 7, lifetime: [0.1, 60], seed: 1 });
  await game.step(3 * 3600);
  const particles = emitter.getParticles();
  expect(particles.every(({ age, lifetime }) => age < lifetime && Math.abs(age * 7 - Math.round(age * 7)) < 1e-3)).toBe(
    true,
  );
  expect(Math.abs(particles.length - 7 * 30)).toBeLessThan(35);
});

test('50,000 additive particles are one draw, and a frame uploads just the rows of the newborn', async () => {
  const { game, engine, emitter } = await emit({ rate: 10_000, lifetime: 5, warmUp: 5, additive: true }, 2);
  expect(emitter.count).toBe(50_000);
  expect(engine.stats.drawCalls).toBe(1);
  expect(engine.stats.triangles).toBe(100_000);
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(40_000);
});

test('an emitter is drawn only while the flight of some particle may be in view', async () => {
  const drawn = async (options) =>
    (await emit({ ...STILL, position: [100, 0, 0], ...options }, 5)).engine.stats.drawCalls;
  expect(await drawn({})).toBe(0);
  expect(await drawn({ velocity: [-2, 0, 0] })).toBe(1);
  expect(await drawn({ gravity: [-1, 0, 0] })).toBe(1);
  expect(await drawn({ size: 300 })).toBe(1);
  expect(await drawn({ velocity: [-2, 0, 0], damping: 1 })).toBe(0);
  expect(await drawn({ space: 'local', velocity: [2, 0, 0], scale: -1 })).toBe(1);
});

test('an emitter frees its textures when it is destroyed, and the scene the rest', async () => {
  const { game, scene, engine, emitter } = await emit({}, 5);
  const { textures } = engine.stats;
  emitter.destroy();
  new P.ParticleEmitter(scene, { additive: true });
  await game.step(5);
  expect(engine.stats.textures).toBe(textures);
  await leave(game);
  expect(engine.stats).toMatchObject({ buffers: 0, textures: 0, programs: 0 });
});

test.each([
  [{ rate: -1 }, /rate must be a number from 0/],
  [{ lifetime: [2, 1] }, /lifetime must be a number, or \[min, max\] in that order, but got \[2, 1\]/],
  [{ burst: 2e6 }, /from 0 to 1000000/],
  [{ shape: { type: 'ring' } }, /one of "point", "box"/],
  [{ velocity: { min: [1, 0, 0], max: [0, 0, 0] } }, /velocity.min must be at most velocity.max/],
  [{ alphaOverLife: [] }, /alphaOverLife must be a list of 1 to 61/],
  [{ colorOverLife: ['blurple'] }, /colorOverLife/],
  [{ colors: 'red' }, /colors/],
  [{ flipbook: { columns: 2 } }, /texture must be a Texture/],
])('%j is refused, and leaves nothing', async (options, message) => {
  const { scene } = await bare();
  expect(() => new P.ParticleEmitter(scene, options)).toThrow(failure('bad-argument', message));
  expect(P.rootNodes(scene)).toEqual([scene.camera]);
});
