import { inPage, rgb, toByte } from '../support/browser.js';

test("it is Lambert's law for directional, ambient and the four largest punctual lights, with fog, until it is destroyed", async () => {
  const { simple, after, full } = await inPage(async () => {
    const fill = (scene) => {
      flatCamera(scene, 1.28);
      scene.ambient = [0.1, 0.1, 0.1];
      new P.DirectionalLight(scene, { direction: [0, -3, -4], color: 'red' });
      for (let i = 0; i < 4; i++) new P.PointLight(scene, { position: [0, 0, 2], color: 'lime', range: 40 });
      new P.PointLight(scene, { position: [0, 0, 1], color: 'blue', range: 2 });
      new P.Fog(scene, { color: 'black', end: 20 });
      show(scene, P.plane({ segments: 16 }), { roughness: 0.2, color: [0.8, 0.8, 0.8] }).tilt(Math.PI / 2);
    };
    return shot(fill, ({ scene, engine, canvas }) => {
      const full = pixel(canvas);
      const lighting = new P.SimpleLighting(scene);
      const simple = (engine.step(), pixel(canvas));
      lighting.destroy();
      return { full, simple, after: (engine.step(), pixel(canvas)) };
    });
  });
  expect(simple).toEqual(rgb([0.8, 4 / 2 ** 2, 0].map((lux) => toByte(0.75 * 0.8 * (0.1 + lux / Math.PI)))));
  expect(full[2]).toBeGreaterThan(simple[2] + 30);
  expect(after).toEqual(full);
});

test('a punctual light that takes the place of another comes in from nothing', async () => {
  const blues = await inPage(async () => {
    const { scene, engine, canvas } = await stage((scene) => flatCamera(scene));
    new P.SimpleLighting(scene);
    show(scene, square(), {});
    for (const range of [90, 90, 90, 4]) new P.PointLight(scene, { position: [0, 0, 2], color: 'red', range });
    const lamp = new P.PointLight(scene, { position: [0, 0, 2], color: 'blue', intensity: 9 });
    return Array.from({ length: 60 }, (_, i) => ((lamp.range = 3.5 + i / 10), engine.step(), pixel(canvas)[2]));
  });
  const light = blues.map((byte) => (byte / 255) ** 2.2);
  expect(light[0]).toBe(0);
  expect(light.at(-1) > 0.3).toBe(true);
  expect(Math.max(...light.slice(1).map((now, i) => Math.abs(now - light[i])))).toBeLessThan(0.04);
});

test('it keeps the light of a sky, the shadow of the sun and every renderer, and a deferred scene keeps its own', async () => {
  const { forward, deferred } = await inPage(async () => {
    const fill = (scene) => {
      flatCamera(scene, 4);
      new P.Skybox(scene, swatch(255, 255, 255, 255), { intensity: 0.2 });
      new P.DirectionalLight(scene, { direction: [-1, 0, -1], shadows: true });
      new P.Fog(scene, { density: 0 });
      new P.Lines(scene, { lines: [{ from: [0, 1, 1], to: [1, 1, 1] }] });
      new P.ParticleEmitter(scene, { position: [0, 1.5, 1], burst: 3 });
      show(scene, square(), matte(), { scale: 4 });
      show(scene, square(), matte(), { position: [0, 0, 1] });
    };
    const read = ({ scene, engine, canvas }) => {
      new P.SimpleLighting(scene);
      engine.step();
      return { lit: pixel(canvas, 52, 32), shadowed: pixel(canvas, 16, 32) };
    };
    return {
      forward: await shot(fill, read),
      deferred: await shot((scene) => (fill(scene), new P.DeferredPipeline(scene)), read),
    };
  });
  const grey = (light) => rgb(Array(3).fill(toByte(light)), 2);
  const expected = { lit: grey(0.2 + Math.SQRT1_2 / Math.PI), shadowed: grey(0.2) };
  expect(forward).toEqual(expected);
  expect(deferred).toEqual(expected);
});
