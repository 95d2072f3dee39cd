import { inPage, rgb, toByte } from '../support/browser.js';

/** In the page: an emitter of solid squares that stay as they are born, under a camera that sees 6.4 m at 10 pixels a metre. */
const SOLID = `async (options, more) => {
  const staged = await stage((scene) => flatCamera(scene, 6.4, { position: [options.position?.[0] ?? 0, 0, 50] }));
  const still = { rate: 0, burst: 1, velocity: [0, 0, 0], gravity: 0, lifetime: 1, size: 1, sizeOverLife: [1], alphaOverLife: [1] };
  const emitter = new P.ParticleEmitter(staged.scene, { ...still, texture: swatch(255, 255, 255, 255), ...options });
  const run = (seconds) => { for (let left = seconds; left > 1e-9; left -= 0.25) staged.engine.step(Math.min(left, 0.25)); };
  return { ...staged, emitter, run };
}`;

test.each([
  [{ damping: 0 }],
  [{ damping: 1.5, additive: true }],
  [{ damping: 0.02, space: 'local', rotation: [0, 0, 0.6, 0.8], position: [1e6, 0, 0] }],
])('with %j, a particle is drawn where the CPU says that it is', async (options) => {
  const errors = await inPage(
    async ([SOLID, options]) => {
      const { canvas, emitter, run } = await eval(SOLID)({
        velocity: [2, 2, 0],
        gravity: 0.4,
        size: 0.4,
        lifetime: 2,
        ...options,
      });
      return [0.1, 0.4, 0.5].map((seconds) => {
        run(seconds);
        const [left, top, right, bottom] = inkBox(canvas);
        const [x, y] = emitter.getParticles()[0].position;
        return Math.hypot(
          (left + right) / 2 - 32 - 10 * (x - emitter.getPosition()[0]),
          (top + bottom) / 2 - 32 + 10 * y,
          right - left - 4,
        );
      });
    },
    [SOLID, options],
  );
  expect(Math.max(...errors)).toBeLessThan(0.8);
});

test('size, colour and alpha follow its life, between ticks too, and it is gone at the end', async () => {
  const found = await inPage(async (SOLID) => {
    const over = {
      sizeOverLife: [1, 4, 2],
      colorOverLife: [
        [1, 0, 0],
        [0, 0, 1],
      ],
      alphaOverLife: (life) => 1 - life / 2,
    };
    const { canvas, run } = await eval(SOLID)({ ...over, lifetime: 0.1 });
    return [0.025, 0.05, 0.03].map((seconds) => {
      run(seconds);
      return { width: Math.max(0, inkBox(canvas)[2] - inkBox(canvas)[0]), color: pixel(canvas) };
    });
  }, SOLID);
  const at = (life) =>
    rgb(
      [toByte(1 - life), 0, toByte(life)].map((byte) => byte * (1 - life / 2)),
      2,
    );
  expect(found).toEqual([
    { width: expect.closeTo(25, -0.5), color: at(0.25) },
    { width: 30, color: at(0.75) },
    { width: 0, color: [0, 0, 0] },
  ]);
});

test('a flipbook shows its frames in reading order, over a life or at a rate', async () => {
  const found = await inPage(async (SOLID) => {
    const texture = new P.Texture(
      image(3, 2, (x, y) => [40 * (1 + x + 3 * y), 0, 0, 255]),
      { filter: 'nearest', mipmaps: false },
    );
    const frames = async (fps) => {
      const { canvas, run } = await eval(SOLID)({ texture, flipbook: { columns: 3, rows: 2, fps }, lifetime: 1.2 });
      return [0.1, 0.2, 0.4, 0.4].map((seconds) => (run(seconds), Math.round(pixel(canvas)[0] / 40) - 1));
    };
    return { overLifetime: await frames(), at7Fps: await frames(7), at0Fps: await frames(0) };
  }, SOLID);
  expect(found).toEqual({ overLifetime: [0, 1, 3, 5], at7Fps: [0, 2, 4, 1], at0Fps: [0, 0, 0, 0] });
});

test('spin turns a particle, and stretch lays it along its motion', async () => {
  const found = await inPage(async (SOLID) => {
    const sizeOf = async (options) => {
      const { canvas, run } = await eval(SOLID)(options);
      run(0.5);
      return [inkBox(canvas)[2] - inkBox(canvas)[0], inkBox(canvas)[3] - inkBox(canvas)[1]];
    };
    return {
      spun: await sizeOf({ size: 2, spin: Math.PI / 2 }),
      stretched: await sizeOf({ velocity: [2, 0, 0], stretch: 1 }),
    };
  }, SOLID);
  expect(found).toEqual({ spun: [28, 28], stretched: [30, 10] });
});

test('those that blend are drawn from back to front from either side, whatever order they were born in', async () => {
  const found = await inPage(async (SOLID) => {
    const { canvas, scene, emitter, run, engine } = await eval(SOLID)({
      rate: 300,
      burst: 0,
      lifetime: 1,
      damping: 2,
      gravity: [0, 0, 3],
      velocity: { min: [0, 0, -9], max: [0, 0, 9] },
      colorOverLife: [
        [0, 0, 0],
        [1, 1, 1],
      ],
    });
    const behind = flatCamera(scene, 6.4, { position: [0, 0, -50] }).pan(Math.PI);
    return [1, 1, -1, -1].map((side) => {
      if (side < 0) behind.activate();
      run(0.6);
      engine.step();
      const [nearest] = emitter.getParticles().sort((a, b) => side * (b.position[2] - a.position[2]));
      return { red: pixel(canvas)[0], age: nearest.age };
    });
  }, SOLID);
  for (const { red, age } of found) expect([red]).toEqual(rgb([toByte(age)], 1.5));
});

test('additive ones sum their light, are hidden by what is in front, and fade to nothing in fog', async () => {
  const found = await inPage(async (SOLID) => {
    const { canvas, scene, run } = await eval(SOLID)({ burst: 3, colors: [[0.1, 0.2, 0]], additive: true, size: 4 });
    new P.ToneMapping(scene, { curve: 'none' });
    show(scene, square(), { color: 'blue', unlit: true }, { position: [1, 0, 1] });
    run(0.1);
    const clear = pixel(canvas);
    const occluded = pixel(canvas, 42, 32);
    new P.Fog(scene, { color: 'white', end: 100 });
    run(0.1);
    return { clear, occluded, fogged: pixel(canvas) };
  }, SOLID);
  expect(found).toEqual({
    clear: rgb([0.3, 0.6, 0].map(toByte)),
    occluded: [0, 0, 255],
    fogged: rgb([0.15, 0.3, 0].map(toByte)),
  });
});
