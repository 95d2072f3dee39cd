import * as P from 'proscenium';
import { HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { Bare, headless } from '../../support/games.js';

const ROCK = P.sphere();
const BOX_TRIANGLES = 12;

/** Counts the triangles that are drawn to shadow maps. */
class CountingDevice extends HeadlessDevice {
  optionalFeatures = { depthCopy: true };
  shadowTriangles = 0;

  beginPass(pass) {
    this.isShadowPass = pass.target?.textures[0].format === 'depth';
    super.beginPass(pass);
  }

  draw(call) {
    const { ranges = [call.first, call.count, call.instances] } = call;
    for (let i = 0; this.isShadowPass && i < ranges.length; i += 3)
      this.shadowTriangles += (ranges[i + 1] * ranges[i + 2]) / 3;
    super.draw(call);
  }
}

const LIGHTS = {
  sun: (scene) => new P.DirectionalLight(scene, { direction: [0, -1, 0], shadows: true }),
  'point light': (scene) => new P.PointLight(scene, { position: [0, 6, 0], range: 30, shadows: true }),
};

/** A rock, a set of instances and a crate. `drawn(n)` runs frames, and returns the shadow triangles of the last. */
async function garden(light, device = new CountingDevice()) {
  const { engine } = headless({ ports: { platform: new HeadlessPlatform(), device } });
  engine.run(
    class extends Bare {
      light = LIGHTS[light](this);
      rockModel = this.models.add('rock', { geometry: ROCK, material: new P.Material() });
      crateModel = this.models.add('crate', { geometry: P.box(), material: new P.Material() });
      rock = new P.Mesh(this, 'rock');
      pebbles = new P.Instances(this, 'rock', { count: 3, place: (i) => ({ position: [i, 0, 1] }) });
      crate = new P.Mesh(this, 'crate', { position: [1, 0, 0] });
    },
  );
  await engine.ready();
  const drawn = (frames = 1, eachFrame = () => {}) => {
    for (let i = 0; i < frames; i++) {
      device.shadowTriangles = 0;
      eachFrame();
      engine.step();
    }
    return device.shadowTriangles;
  };
  return { engine, device, scene: engine.scene, drawn };
}

describe.each(Object.keys(LIGHTS))('under a %s', (light) => {
  test('nothing is drawn again while nothing moves, even as colors change', async () => {
    const { device, scene, drawn } = await garden(light);
    expect(device.shadowTriangles).toBeGreaterThanOrEqual(4 * ROCK.triangleCount);
    expect(drawn()).toBe(0);
    expect(drawn(3, () => (scene.rock.tint = [scene.random.range(0, 1), 0, 0]))).toBe(0);
  });

  test('only a moving crate is drawn, and nothing once it has stopped', async () => {
    const { scene, drawn } = await garden(light);
    const moving = drawn(5, () => scene.crate.translate(0.01, 0, 0));
    expect(moving).toBeGreaterThan(0);
    expect(moving).toBeLessThanOrEqual(2 * BOX_TRIANGLES);
    drawn(2);
    for (let frame = 0; frame < 40; frame++) expect(drawn()).toBe(0);
  });

  test('a device that cannot copy depth draws every caster while one moves', async () => {
    const { scene, drawn } = await garden(light, Object.assign(new CountingDevice(), { optionalFeatures: {} }));
    expect(drawn(5, () => scene.crate.translate(0.01, 0, 0))).toBeGreaterThan(ROCK.triangleCount);
  });

  test('a restored context gets its shadows back', async () => {
    const { device, drawn } = await garden(light);
    expect(drawn(1, () => device.loseAndRestore())).toBeGreaterThanOrEqual(4 * ROCK.triangleCount);
  });

  test('the cache goes with its scene', async () => {
    const { engine, device, scene, drawn } = await garden(light);
    drawn(5, () => scene.crate.translate(0.01, 0, 0));
    scene.exit('done');
    drawn(2);
    expect(device.counts).toMatchObject({ buffers: 0, textures: 0, targets: 0 });
    engine.destroy();
  });
});

test('a walking camera redraws the cascades in only a few frames', async () => {
  const { scene, drawn } = await garden('sun');
  const frames = Array.from({ length: 120 }, () => drawn(1, () => scene.camera.translate(1.5 / 60, 0, 0)));
  expect(frames.filter((triangles) => triangles > 0).length).toBeGreaterThan(0);
  expect(frames.filter((triangles) => triangles > 0).length).toBeLessThan(12);
});

test('a cascade leaves out a caster under its slice of the view, whose shadow can only fall away from it', async () => {
  const { engine, scene, drawn } = await garden('sun');
  engine.use(P.Quality).set({ shadowCascades: 1 });
  const withRockAt = (position) => {
    const rock = new P.Mesh(scene, 'rock', { position });
    const triangles = drawn(1, () => engine.use(P.Quality).set({}));
    rock.destroy();
    return triangles;
  };
  // Both are inside the bounding box of the view, which is 115 m tall at its far end.
  expect(withRockAt([0, 45, -10]) - withRockAt([0, -45, -10])).toBe(ROCK.triangleCount);
});

test('each camera of a split screen has a cache of its own, which goes with it', async () => {
  const { device, scene, drawn } = await garden('sun');
  const move = () => scene.crate.translate(0.01, 0, 0);
  drawn(3, move);
  const { targets } = device.counts;
  const second = new P.Camera(scene, { position: [3, 2, 8], viewport: [0, 0, 1, 0.5] });
  expect(drawn(4, move)).toBeLessThanOrEqual(8 * BOX_TRIANGLES);
  expect(drawn(50)).toBe(0);
  second.destroy();
  drawn();
  expect(device.counts.targets).toBe(targets);
});
