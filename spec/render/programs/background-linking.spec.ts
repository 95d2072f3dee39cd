import * as P from 'proscenium';
import { HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { failure, flush } from '../../support/games.js';

/** A device whose programs are linked only when a spec says so. It lists its draws, and those that had to wait. */
class SlowDevice extends HeadlessDevice {
  optionalFeatures = { instanceAttributes: true };
  draws = [];
  waits = [];
  #finished = new Set();
  parallelLinker = {
    pending: new Set(),
    start: (program) => this.parallelLinker.pending.add(program),
    poll: () => {
      for (const program of this.#finished) this.parallelLinker.pending.delete(program);
      if (this.failure) throw this.failure;
    },
  };

  finishLinking() {
    for (const program of this.parallelLinker.pending) this.#finished.add(program);
  }

  draw(call) {
    if (this.parallelLinker.pending.delete(call.program)) this.waits.push(call.program.name);
    this.draws.push(call.program);
    super.draw(call);
  }

  release(resource) {
    this.parallelLinker.pending.delete(resource);
    super.release(resource);
  }
}

class Level extends P.Scene {
  ticks = 0;
  cube = this.models.add('cube', { geometry: P.box(), material: new P.Material({}) });
  mesh = new P.Mesh(this, 'cube');
  camera = new P.Camera(this, { position: [0, 0, 5] });
  sun = new P.DirectionalLight(this, { direction: [0, -1, -1] });

  onForward() {
    this.ticks++;
  }
}

const engines = [];
afterEach(() => engines.splice(0).forEach((engine) => engine.destroy()));

/** Enters a level on the display's clock. `frame()` refreshes the display, and gives the programs that drew. */
async function enter(fill = () => {}) {
  const device = new SlowDevice();
  const platform = new HeadlessPlatform();
  let refresh;
  let now = 0;
  platform.startClock = (callback) => ((refresh = callback), () => {});
  const engine = new P.Engine({ ports: { device, platform } });
  engines.push(engine);
  const ended = engine.run(
    class extends Level {
      onEnter = () => fill(this);
    },
  );
  await flush();
  const frame = () => {
    device.draws.length = 0;
    refresh((now += 1 / 60));
    return [...device.draws];
  };
  return { engine, device, frame, ended, scene: engine.scene };
}

async function playing(fill) {
  const game = await enter(fill);
  game.device.finishLinking();
  await game.engine.ready();
  game.frame();
  return game;
}

const reads = (sampler) => (program) => program.textures.includes(sampler);

test('a scene neither ticks nor touches the canvas until its programs are linked, and its first frame is whole', async () => {
  const { engine, device, frame, scene } = await enter((scene) => {
    scene.sun.shadows = true;
    new P.Sky(scene);
    new P.Bloom(scene);
  });
  const beginPass = jest.spyOn(device, 'beginPass');
  for (let i = 0; i < 5; i++) frame();
  expect(scene.ticks).toBe(0);
  expect(beginPass).not.toHaveBeenCalled();

  const started = device.counts.programsLinked;
  device.finishLinking();
  await engine.ready();
  expect(device.draws.map(({ name }) => name)).toEqual(expect.arrayContaining(['lit', 'sky', 'sky light', 'bloom']));
  expect(frame().length).toBeGreaterThan(3);
  expect(scene.ticks).toBe(1);
  expect(device.counts.programsLinked).toBe(started);
  expect(device.waits).toEqual([]);
});

const CHANGES = {
  'shadows are turned on': [() => {}, ({ sun }) => (sun.shadows = true)],
  'shadows are turned off': [({ sun }) => (sun.shadows = true), ({ sun }) => (sun.shadows = false)],
  'a sun with shadows is destroyed': [({ sun }) => (sun.shadows = true), ({ sun }) => sun.destroy()],
  'fog is destroyed': [(scene) => (scene.fog = new P.Fog(scene)), ({ fog }) => fog.destroy()],
  'a sky is made': [() => {}, (scene) => new P.Sky(scene)],
  'an effect is made': [() => {}, (scene) => new P.Bloom(scene)],
  'a pipeline is made': [() => {}, (scene) => new P.DeferredPipeline(scene)],
  'simple lighting gives way to shadows and effects': [
    (scene) => {
      scene.simple = new P.SimpleLighting(scene);
      scene.effects = [new P.Bloom(scene, { enabled: false }), new P.Vignette(scene, { enabled: false })];
    },
    ({ simple, sun, effects }) => {
      simple.destroy();
      sun.shadows = true;
      for (const effect of effects) effect.enabled = true;
    },
  ],
};

test.each(Object.keys(CHANGES))('when %s, the old programs draw until all the new are linked', async (title) => {
  const [fill, change] = CHANGES[title];
  const { device, frame, scene } = await playing((scene) => ((scene.ambient = 'gray'), fill(scene)));
  const before = new Set(frame());
  const { ticks } = scene;
  change(scene);
  for (let i = 0; i < 3; i++) expect(new Set(frame())).toEqual(before);
  expect(scene.ticks).toBe(ticks + 3);

  device.finishLinking();
  const after = frame();
  expect(after.some((program) => !before.has(program))).toBe(true);
  expect(device.parallelLinker.pending.size).toBe(0);
  expect(device.waits).toEqual([]);
});

test("a destroyed sky's light lasts until the programs without it are linked, and is then freed", async () => {
  const { device, frame, scene } = await playing((scene) => (scene.sky = new P.Sky(scene)));
  const { targets } = device.counts;
  scene.sky.destroy();
  expect(frame().map(reads('uAtlas'))).toEqual([true]);
  expect(device.counts.targets).toBe(targets);
  device.finishLinking();
  expect(frame().map(reads('uAtlas'))).toEqual([false]);
  expect(device.counts.targets).toBe(targets - 1);
});

test('a change back to programs that are linked already takes effect in the same frame', async () => {
  const { device, frame, scene } = await playing();
  const plain = frame();
  scene.sun.shadows = true;
  frame();
  device.finishLinking();
  expect(frame().some(reads('uCascadeMap'))).toBe(true);
  scene.sun.shadows = false;
  expect(frame()).toEqual(plain);
});

test('a mesh with a new kind of material appears when its program is linked, and the rest is drawn meanwhile', async () => {
  const { device, frame, scene } = await playing();
  scene.models.add('flat', { geometry: P.box(), material: new P.Material({ unlit: true }) });
  new P.Mesh(scene, 'flat');
  expect(frame().map(({ name }) => name)).toEqual(['lit']);
  device.finishLinking();
  expect(
    frame()
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['lit', 'unlit']);
  expect(device.waits).toEqual([]);
});

test("a destroyed effect's code never runs again, even if that frame must wait", async () => {
  const inputs = jest.fn(() => ({}));
  const shader = P.defineScreenShader({ name: 'same', fragment: 'vec4 apply(vec4 color) { return color; }' });
  const { frame, scene } = await playing((scene) => {
    scene.effect = new P.ShaderEffect(scene, { shader, inputs });
    new P.Vignette(scene);
  });
  scene.effect.destroy();
  inputs.mockClear();
  expect(frame().map(({ name }) => name)).toEqual(['lit', 'vignette']);
  expect(inputs).not.toHaveBeenCalled();
});

test('a frame that is stepped by hand waits for its programs, and shows the change', async () => {
  const { engine, device, scene } = await enter();
  engine.step();
  await engine.ready();
  expect(scene.ticks).toBe(1);
  scene.sun.shadows = true;
  engine.step();
  expect(device.draws.at(-1).textures).toContain('uCascadeMap');
});

test('a shader that fails in the background rejects the run', async () => {
  const { device, ended } = await enter();
  device.failure = new P.ProsceniumError('bad-shader', 'It did not build.');
  await expect(ended).rejects.toEqual(failure('bad-shader'));
});

test('an engine that is destroyed in the middle of a change leaves nothing on the device', async () => {
  const { engine, device, frame, scene } = await playing(({ sun }) => (sun.shadows = true));
  scene.sun.shadows = false;
  frame();
  device.destroy = () => {};
  engine.destroy();
  expect(device.counts).toMatchObject({ buffers: 0, textures: 0, programs: 0, targets: 0 });
});

test('meshes of many triangles are drawn from the data tables until a program with instance attributes is linked', async () => {
  const { device, frame, scene } = await playing();
  const [plain] = frame();
  scene.mesh.destroy();
  scene.models.add('ball', { geometry: P.sphere({ segments: 64 }), material: new P.Material() });
  for (let i = 0; i < 100; i++) new P.Mesh(scene, 'ball');
  expect(frame()).toEqual([plain]);
  expect(frame()).toEqual([plain]);
  device.finishLinking();
  const [linked] = frame();
  expect(linked.attributes.length).toBeGreaterThan(plain.attributes.length);
  expect(device.waits).toEqual([]);
});
