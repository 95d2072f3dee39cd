import { createServer } from 'node:http';
import {
  assetsOf,
  configureDownloads,
  defineFlow,
  loadGroup,
  loadModel,
  loadTexture,
  Mesh,
  preload,
  Scene,
} from 'proscenium';
import { play } from 'proscenium/testing';
import { Bare, bare, failure, gate } from '../../support/games.js';
import { gltf, png } from '../../support/gltf.js';
import { hushWarnings } from '../../support/models.js';
import { cubeGlb, sampleFolder } from '../../support/sample-files.js';

hushWarnings();

const CRATE = cubeGlb();
const IMAGE = png(1, 1, [0, 0, 0, 255]);
const MESH = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n';
const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** A server on loopback. `answer(name, response, nth)` gives the body, or a status, or nothing if it has answered itself. */
async function serve(answer) {
  const site = { requests: [], dropped: [], open: 0, most: 0 };
  const server = createServer(async (request, response) => {
    const name = decodeURIComponent(request.url.slice(1));
    site.requests.push(name);
    site.most = Math.max(site.most, ++site.open);
    response.on('close', () => response.writableEnded || site.dropped.push(name));
    const body = await answer(name, response, site.requests.filter((each) => each === name).length);
    site.open--;
    if (typeof body === 'number') response.writeHead(body).end();
    else if (body) response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  servers.push(server);
  return Object.assign(site, { root: `http://127.0.0.1:${server.address().port}/` });
}

async function until(holds) {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve, 2));
}

async function assetsAt({ root }, options = {}) {
  const assets = assetsOf((await bare({ root })).scene);
  configureDownloads(assets, { retryDelay: 0.001, ...options });
  return assets;
}

const twoScenes = (first, second) =>
  defineFlow({
    start: 'first',
    scenes: { first, second },
    routes: { first: { go: 'second' }, second: { go: 'first' } },
  });

async function goOn(game) {
  game.scene.exit('go');
  await game.step();
}

test.each([
  ['status 503', () => 503],
  ['status 429', () => 429],
  ['a lost connection', (response) => void response.destroy()],
  [
    'a body that breaks off',
    (response) =>
      void response
        .writeHead(200, { 'content-length': CRATE.length })
        .write(CRATE.subarray(0, 999), () => response.destroy()),
  ],
  ['a stall', (response) => void response.write(CRATE.subarray(0, 999))],
])('after %s, a file is asked for again, and its bytes count once', async (_, fail) => {
  const site = await serve((_name, response, nth) => (nth <= 2 ? fail(response) : CRATE));
  const assets = await assetsAt(site, { stallTimeout: 0.5, retries: 10 });
  expect((await loadModel(assets, 'a', 'a.glb')).geometry.triangleCount).toBe(12);
  expect(site.requests.length).toBeGreaterThanOrEqual(3);
  expect(assets.progress).toMatchObject({ loaded: 1, total: 1, bytesLoaded: CRATE.length, bytesTotal: CRATE.length });
});

test.each([
  [500, 'network', 3],
  [404, 'missing-file', 1],
])('status %d ends as a %s error after %d requests', async (status, code, requests) => {
  const site = await serve(() => status);
  await expect(loadModel(await assetsAt(site, { retries: 2 }), 'a', 'a.glb')).rejects.toThrow(
    failure(code, new RegExp(`a\\.glb.*${status}`)),
  );
  expect(site.requests).toHaveLength(requests);
});

test('a file that claims to be past the limit is refused by its header', async () => {
  const site = await serve((_name, response) => void response.writeHead(200, { 'content-length': 2 ** 33 }).write('x'));
  await expect(loadModel(await assetsAt(site), 'a', 'a.glb')).rejects.toThrow(failure('limit', /8589934592 bytes/));
  await until(() => site.dropped.length === 1);
});

test("a model's image is found in the usual other letter cases, but one that the network loses fails the model", async () => {
  let image = 502;
  const site = await serve(
    (name) => ({ 'a.obj': MESH, 'a.mtl': 'newmtl m\nmap_Kd Wood.PNG', 'wood.png': image })[name] ?? 404,
  );
  const assets = await assetsAt(site);
  await expect(loadModel(assets, 'a', 'a.obj')).rejects.toThrow(failure('network', /a\.obj.*wood\.png/));
  image = IMAGE;
  expect(await loadModel(assets, 'a', 'a.obj')).toMatchObject({
    warnings: [],
    material: { maps: { colorMap: { texture: { image: { width: 1 } } } } },
  });
});

test('as many files are read at once as the concurrency allows, and no more', async () => {
  const { open, opened } = gate();
  const site = await serve(() => opened.then(() => IMAGE));
  const assets = await assetsAt(site, { concurrency: 4 });
  const loads = Promise.all(Array.from({ length: 30 }, (_, i) => loadTexture(assets, `${i}.png`)));
  await until(() => site.open >= 4);
  open();
  await loads;
  expect(site.most).toBe(4);
  expect(site.requests.length).toBe(30);
  expect(() => configureDownloads(assets, { concurrency: 0 })).toThrow(failure('bad-argument', /from 1 to 64/));
});

test("a group's total is known before its files are asked for, and the bar follows the bytes", async () => {
  const { open, opened } = gate();
  const large = Buffer.concat([CRATE, Buffer.alloc(2e6)]);
  const groups = { all: ['large', 'small'].map((name) => ({ name, type: 'model', path: `${name}.glb` })) };
  const site = await serve(async (name, response) => {
    if (name !== 'large.glb')
      return name === 'small.glb'
        ? CRATE
        : JSON.stringify({ version: 1, groups, files: { 'large.glb': large.length, 'small.glb': CRATE.length } });
    response.write(large.subarray(0, 1e6));
    return opened.then(() => large.subarray(1e6));
  });
  const assets = await assetsAt(site, { concurrency: 1 });
  const loading = loadGroup(assets, 'assets.json', 'all');
  const { progress } = assets;
  const total = large.length + CRATE.length;
  await until(() => progress.bytesLoaded === 1e6);
  expect(progress).toMatchObject({
    loaded: 0,
    total: 2,
    bytesTotal: total,
    fraction: expect.closeTo(1e6 / total, 1),
  });
  open();
  await loading;
  expect(progress).toMatchObject({ loaded: 2, fraction: 1, bytesLoaded: total, bytesTotal: total });
});

test('a load that is held open while its scene leaves rejects at once, sets nothing up, and is called off', async () => {
  const { open, opened } = gate();
  const site = await serve((name) => (name === 'held.glb' ? opened.then(() => CRATE) : CRATE));
  const next = gate();
  const Second = Object.assign(class extends Scene {}, { load: () => next.opened });
  const game = await play(twoScenes(Bare, Second), { root: site.root });
  const old = game.scene;
  const setUp = jest.fn();
  const { image } = (await loadModel(assetsOf(old), 'early', 'early.glb')).material.maps.colorMap.texture;
  const waiting = loadModel(assetsOf(old), 'held', 'held.glb').then(setUp);
  await until(() => site.requests.length === 2);
  old.exit('go');
  game.engine.step();
  await expect(waiting).rejects.toThrow(failure('destroyed', /held\.glb.*scene or engine was destroyed/));

  next.open();
  await game.engine.ready();
  await until(() => site.dropped.length === 1);
  open();
  await game.step(3);
  expect(setUp.mock.calls).toEqual([]);
  expect(old.models.has('held')).toBe(false);
  expect(image.closed).toBe(true);
  await expect(loadModel(assetsOf(old), 'late', 'late.glb')).rejects.toThrow(failure('destroyed'));
});

test('destroying the engine in the middle of a static load ends the run, and constructs nothing', async () => {
  const site = await serve(() => new Promise(() => {}));
  const { engine, game } = await bare({ root: site.root });
  await goOn(game);
  const log = [];
  class Never extends Scene {
    static load = (assets) => loadModel(assets, 'a', 'a.glb').finally(() => log.push('woken'));
    made = log.push('made');
  }
  const run = engine.run(Never);
  await until(() => site.open === 1);
  engine.destroy();
  await until(() => site.dropped.length === 1);
  expect(await run).toBeUndefined();
  expect(log).toEqual(['woken']);
});

describe('preload', () => {
  class Second extends Bare {
    static load = (assets, count = 1) =>
      Promise.all(Array.from({ length: count }, (_, i) => loadModel(assets, `m${i}`, `${i}.glb`)));
    mesh = new Mesh(this, 'm0');
    ambient = 'white';
  }

  test('the next scene takes what was preloaded, which had no name in this one', async () => {
    const site = await serve(() => CRATE);
    const game = await play(twoScenes(Bare, Second), { root: site.root });
    const next = preload(game.scene, Second);
    await game.step();
    expect(next.progress.fraction).toBe(1);
    expect(await next.ready).toBe(true);
    expect(game.scene.models.has('m0')).toBe(false);
    await goOn(game);
    expect(game.engine.stats.triangles).toBe(12);
    expect(site.requests).toEqual(['0.glb']);
  });

  test('it takes half of the room, lets a waiting scene by, and hands over what is still on its way', async () => {
    const { open, opened } = gate();
    const site = await serve((name) => (name === 'now.png' ? IMAGE : opened.then(() => CRATE)));
    const game = await play(twoScenes(Bare, Second), { root: site.root });
    preload(game.scene, Second, 8);
    await until(() => site.open === 3);
    await loadTexture(assetsOf(game.scene), 'now.png');
    expect(site.requests).toHaveLength(4);
    game.scene.exit('go', 8);
    game.engine.step();
    await until(() => site.open === 6);
    open();
    await game.engine.ready();
    expect(site.requests).toHaveLength(9);
  });

  test('a failure costs the scene nothing, and the real load tries again', async () => {
    const site = await serve((_name, _response, nth) => (nth === 1 ? 404 : CRATE));
    const game = await play(twoScenes(Bare, Second), { root: site.root });
    const next = preload(game.scene, Second);
    expect(await next.ready).toBe(false);
    expect(next.error).toEqual(failure('missing-file'));
    await goOn(game);
    expect(game.scene).toBeInstanceOf(Second);
  });

  test('one that is destroyed, or that the next scene does not want, is let go', async () => {
    const game = await play(twoScenes(Bare, Bare), { root: sampleFolder() });
    const textures = [];
    const [early] = ['ball', 'floor'].map((name, i) =>
      preload(game.scene, async (assets) => (textures[i] = await loadTexture(assets, `${name}.png`))),
    );
    await game.step();
    early.destroy();
    expect(textures.map(({ image }) => image.closed)).toEqual([true, false]);
    await goOn(game);
    expect(textures[1].image.closed).toBe(true);
  });
});

describe('the files that a model refers to', () => {
  /** A .gltf with an external buffer, whose images are used, missing, a fallback, in a variant, or not shown. */
  function texturedGltf() {
    let buffer;
    const json = gltf((json, primitive) => {
      buffer = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
      json.buffers[0].uri = 'a.bin';
      json.images = ['color', 'gone', 'fallback', 'variant', 'hidden'].map((name) => ({ uri: `${name}.png` }));
      json.textures = [0, 1, 3, 4].map((source) => ({ source }));
      json.textures[0] = { source: 2, extensions: { EXT_texture_webp: { source: 0 } } };
      json.materials = [0, 2, 3].map((index) => ({ emissiveTexture: { index } }));
      json.materials[0].occlusionTexture = { index: 1 };
      json.nodes.push({ mesh: json.meshes.push({ primitives: [{ ...primitive, material: 2 }] }) - 1 });
      primitive.material = 0;
      primitive.extensions = { KHR_materials_variants: { mappings: [{ material: 1, variants: [0] }] } };
    });
    return { text: JSON.stringify(json), buffer };
  }

  test("a glTF's images are requested before its buffer arrives, each once, and only if a scene shows them", async () => {
    const { text, buffer } = texturedGltf();
    const { open, opened } = gate();
    const site = await serve(async (name) => {
      if (name === 'a.bin') return opened.then(() => buffer);
      if (name === 'a.gltf') return text;
      return name.startsWith('gone') ? 404 : IMAGE;
    });
    const loading = loadModel(await assetsAt(site), 'a', 'a.gltf');
    await until(() => site.requests.length === 6 && site.open === 1);
    open();
    const model = await loading;
    expect(site.requests.toSorted()).toEqual(['a.bin', 'a.gltf', 'color.png', 'gone.PNG', 'gone.png', 'variant.png']);
    expect(model.material.maps.emissiveMap.texture.image.width).toBe(1);
    expect(model.warnings).toEqual([expect.stringContaining('"gone.png" could not be used')]);
  });

  test("a glTF's images are dropped if its buffer is missing", async () => {
    const { text } = texturedGltf();
    const site = await serve(async (name) => {
      if (name === 'a.gltf') return text;
      return name.endsWith('.png') ? undefined : until(() => site.requests.length >= 5).then(() => 404);
    });
    await expect(loadModel(await assetsAt(site), 'a', 'a.gltf')).rejects.toEqual(failure('missing-file'));
    await until(() => site.dropped.length === 3);
    expect(site.dropped.toSorted()).toEqual(['color.png', 'gone.png', 'variant.png']);
  });

  test("a large OBJ's material library is requested before the OBJ is parsed, and once", async () => {
    const requests = [];
    const large = `# Exported\n${MESH}${'v 0 0 0\n'.repeat(300_000)}`;
    const files = { 'good.obj': large, 'damaged.obj': `${large}v x\n`, 'a.mtl': 'newmtl m\nKd 0 1 0\n' };
    const game = await bare();
    game.engine.ports.platform.readFile = async ({ pathname }) => {
      requests.push(pathname.split('/').at(-1));
      return Buffer.from(files[requests.at(-1)]);
    };
    const model = await loadModel(assetsOf(game.scene), 'good', 'good.obj');
    expect([...model.material.color]).toEqual([0, 1, 0, 1]);
    await expect(loadModel(assetsOf(game.scene), 'damaged', 'damaged.obj')).rejects.toEqual(failure('bad-file'));
    expect(requests).toEqual(['good.obj', 'a.mtl', 'damaged.obj', 'a.mtl']);
  });
});
