import { execFileSync } from 'node:child_process';
import { openPage } from '../../support/browser.js';
import { OUT } from '../../support/folders.mjs';

// In a process of its own, as the KTX2 encoder cannot be kept from printing.
beforeAll(() => void execFileSync(process.execPath, ['spec/support/large-files.mjs', `${OUT}/large`]));

/** Gives the page a count of its workers, and functions that load files and describe the outcome. */
function preparePage() {
  const workers = { started: 0, alive: new Set(), tasks: 0, results: 0, onTask() {}, script: undefined };
  globalThis.workers = workers;
  globalThis.Worker = class extends Worker {
    constructor(url) {
      super(workers.script ? URL.createObjectURL(new Blob([workers.script])) : url);
      workers.started++;
      workers.alive.add(this);
      this.addEventListener('message', ({ data }) => (workers.results += Number(data.type === 'result')));
    }
    postMessage(...args) {
      super.postMessage(...args);
      workers.tasks++;
      workers.onTask();
    }
    terminate() {
      super.terminate();
      workers.alive.delete(this);
    }
  };
  globalThis.nextTask = () => new Promise((resolve) => (workers.onTask = resolve));
  globalThis.setCores = (value) => Object.defineProperty(navigator, 'hardwareConcurrency', { value });
  globalThis.bytesOf = async (name) => new Uint8Array(await (await fetch(`large/${name}`)).arrayBuffer());
  globalThis.begin = async (options) => {
    const staged = await stage((scene) => flatCamera(scene), { root: 'large', ...options });
    return { ...staged, assets: P.assetsOf(staged.scene) };
  };
  globalThis.load = (assets, name, source = name) =>
    /\.(tga|hdr|ktx2)$/.test(name) ? P.loadTexture(assets, source) : P.loadModel(assets, name, source);

  /** Everything that can be reached from a value, with a hash for each array, and a number for each repeated object. */
  globalThis.summarize = async (value, seen = new Map()) => {
    if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'function' : value;
    if (ArrayBuffer.isView(value)) {
      const hash = new Uint32Array(await crypto.subtle.digest('SHA-1', value));
      return `${value.constructor.name} ${value.length} ${hash.join()}`;
    }
    if (seen.has(value)) return `object ${seen.get(value)}`;
    seen.set(value, seen.size);
    const fields = {};
    for (const [key, each] of Object.entries(value instanceof Map ? [...value] : value))
      fields[key] = await summarize(each, seen);
    return fields;
  };
  globalThis.outcomeOf = async (name, options) => {
    const { assets, engine } = await begin(options);
    const outcome = await load(assets, name).then(
      async (asset) => ({
        size: asset.image ? asset.image.width * asset.image.height : P.measureModel(asset).triangles,
        warnings: asset.warnings?.length ?? 0,
        content: await summarize(asset),
      }),
      (error) => ({ isOurs: error instanceof P.ProsceniumError, code: error.code, message: error.message }),
    );
    engine.destroy();
    return outcome;
  };
  globalThis.outcomeWithoutWorkers = async (name) => {
    const { Worker } = globalThis;
    globalThis.Worker = undefined;
    const outcome = await outcomeOf(name);
    globalThis.Worker = Worker;
    return outcome;
  };
}

const open = (expected = /In the model/) => openPage('', { before: preparePage, expected });

async function bothWays(name) {
  const expected = await outcomeWithoutWorkers(name);
  const found = await outcomeOf(name);
  return { expected, found, started: workers.started, tasks: workers.tasks, alive: workers.alive.size };
}

/** Lists the worker scripts that a page fetches. */
function watchScripts(page) {
  const scripts = [];
  page.on('request', (request) => scripts.push(...(/(\w+)-worker-\w+\.js$/.exec(request.url())?.slice(1) ?? [])));
  return scripts;
}

test.each([
  { name: 'hills.obj', script: 'text', tasks: 1, size: 2 * 140 ** 2, warnings: 2 },
  { name: 'hills.smd', script: 'text', tasks: 1, size: 2 * 64 ** 2, warnings: 1 },
  { name: 'embedded.gltf', script: 'text', tasks: 1, size: 6 * 220 ** 2 },
  { name: 'draco.glb', script: 'draco', tasks: 2, size: 12 * 140 ** 2 },
  { name: 'meshopt.glb', script: 'meshopt', tasks: 3, size: 8 * 400 ** 2 },
  { name: 'tangents.glb', script: 'tangents', tasks: 2, size: 10 * 120 ** 2 },
  { name: 'large.ktx2', script: 'basis', tasks: 1, size: 1024 * 512 },
  { name: 'large.tga', script: 'images', tasks: 1, size: 2048 * 1024 },
  { name: 'large.hdr', script: 'images', tasks: 1, size: 2048 * 1024 },
  { name: 'maps.obj', script: 'images', tasks: 3, size: 1 },
])('workers decode $name to the same bytes as the main thread', async ({ name, script, tasks, size, warnings = 0 }) => {
  const page = await open();
  const scripts = watchScripts(page);
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  const run = await page.evaluate(bothWays, name);
  expect(run.found).toEqual(run.expected);
  expect(run.found).toMatchObject({ size, warnings });
  expect(scripts).toEqual([script]);
  expect(run.tasks).toBe(tasks);
  expect(await page.evaluate('workers.results')).toBe(tasks);
  expect(run.alive).toBe(0);
  expect(fetched.filter((url) => url.endsWith(name))).toHaveLength(2);
});

test('a vertex on a mirrored seam is split in a worker, and each side gets its own tangent', async () => {
  const page = await open();
  const found = await page.evaluate(async () => {
    const { geometry } = await load((await begin()).assets, 'tangents.glb');
    const { indices, positions, tangents, vertexCount } = geometry;
    let wrong = 0;
    for (let at = 0; at < indices.length; at += 3) {
      const corners = [...indices.subarray(at, at + 3)];
      const side = Math.sign(corners.reduce((sum, i) => sum + positions[3 * i] - 0.5, 0));
      wrong += corners.filter((i) => Math.abs(tangents[4 * i] - side) > 0.01).length;
    }
    return { vertexCount, wrong };
  });
  expect(found).toEqual({ vertexCount: 121 * 121 + 121, wrong: 0 });
});

test('small files, and a large GLB with nothing to decode, start no worker and fetch no script for one', async () => {
  const page = await open();
  const scripts = watchScripts(page);
  const started = await page.evaluate(async () => {
    const { assets } = await begin({ root: '.' });
    const compressed = ['knot-draco.glb', 'knot-meshopt.glb', 'uastc.ktx2'].map((name) => `compressed/${name}`);
    for (const name of [...compressed, 'site/assets/cog.obj', 'large/plain.glb']) await load(assets, name);
    return workers.started;
  });
  expect(started).toBe(0);
  expect(scripts).toEqual([]);
});

test.each([
  ['damaged.obj', 'bad-file', /Line \d+: It uses vertex 999999/],
  ['damaged.smd', 'bad-file', /has no "end"/],
  ['damaged.gltf', 'bad-file', /JSON is damaged/],
  ['damaged-draco.gltf', 'bad-file', /In primitive 0 of mesh 4: .*Draco/],
  ['oversized-draco.gltf', 'limit', /In primitive \d+ of mesh 0: It would unpack/],
  ['damaged-meshopt.glb', 'bad-file', /In buffer view \d+: .*Malformed/],
  ['damaged.ktx2', 'bad-file', /Basis Universal/],
  ['damaged.tga', 'bad-file', /cut short, in its pixels/],
  ['damaged.hdr', 'bad-file', /cut short, at scanline 1023/],
])('%s fails with the same error as it does on the main thread', async (name, code, message) => {
  const run = await (await open()).evaluate(bothWays, name);
  expect(run.found).toEqual(run.expected);
  expect(run.found).toEqual({ isOurs: true, code, message: expect.stringMatching(message) });
  expect(run.tasks).toBeGreaterThan(0);
  expect(run.alive).toBe(0);
});

describe('the main thread does the work', () => {
  async function openUnder(policy) {
    const page = await open(/In the model|Content Security Policy/);
    await page.route('**/strict.html', async (route) => {
      const response = await route.fetch({ url: process.env.SPEC_URL });
      await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': policy } });
    });
    await page.goto(new URL('strict.html', process.env.SPEC_URL).href);
    return page;
  }

  test.each(['hills.obj', 'draco.glb', 'large.ktx2'])('for %s if a security policy forbids workers', async (name) => {
    const run = await (await openUnder("script-src 'self' 'wasm-unsafe-eval'")).evaluate(bothWays, name);
    expect(run.found).toEqual(run.expected);
    expect(run.found.size).toBeGreaterThan(0);
    expect(run).toMatchObject({ tasks: 0, alive: 0 });
  });

  test('without another attempt, once a worker has been refused', async () => {
    const page = await openUnder("script-src 'self'");
    const started = await page.evaluate(async () => {
      const { assets } = await begin();
      for (const name of ['large.tga', 'large.hdr', 'hills.smd']) await load(assets, name);
      return workers.started;
    });
    expect(started).toBe(1);
  });

  test('but not under the policy in the manual', async () => {
    const page = await openUnder("script-src 'self' 'wasm-unsafe-eval' blob:");
    const found = await page.evaluate(async () => {
      const { assets } = await begin();
      await load(assets, 'large.ktx2');
      return { tasks: workers.tasks, alive: workers.alive.size };
    });
    // A worker that had failed would have been stopped.
    expect(found).toEqual({ tasks: 1, alive: 1 });
  });

  test.each(['hills.obj', 'embedded.gltf', 'draco.glb', 'tangents.glb', 'large.hdr'])(
    'for %s if a worker dies during its task',
    async (name) => {
      const page = await open();
      await page.evaluate(() => {
        workers.script = `postMessage({ type: 'ready' }); onmessage = () => { throw new Error('Died'); };`;
      });
      const run = await page.evaluate(bothWays, name);
      expect(run.found).toEqual(run.expected);
      expect(run.found.size).toBeGreaterThan(0);
      expect(run.tasks).toBeGreaterThan(0);
      expect(run.alive).toBe(0);
    },
  );

  test("if the worker's script cannot be fetched", async () => {
    const page = await open(/In the model|text-worker/);
    await page.route('**/text-worker-*', (route) => route.fulfill({ status: 404 }));
    const run = await page.evaluate(bothWays, 'hills.obj');
    expect(run.found).toEqual(run.expected);
    expect(run.started).toBe(0);
  });

  test('in slices, between which other tasks run', async () => {
    const page = await open();
    const slices = await page.evaluate(async () => {
      globalThis.Worker = undefined;
      const { assets } = await begin();
      let time = 0;
      let count = 0;
      // By this clock, every step of the work is long.
      performance.now = () => (time += 100);
      globalThis.MessageChannel = class extends MessageChannel {
        constructor() {
          super();
          count++;
        }
      };
      await load(assets, 'draco.glb');
      return count;
    });
    // Each of six meshes is decoded, and then validated.
    expect(slices).toBeGreaterThanOrEqual(12);
  });
});

test("the user's bytes, and those that a platform's reader keeps, are neither moved nor changed", async () => {
  const page = await open();
  const found = await page.evaluate(async () => {
    const changed = [];
    for (const name of ['hills.obj', 'embedded.gltf', 'draco.glb', 'tangents.glb', 'large.ktx2', 'large.hdr']) {
      const bytes = await bytesOf(name);
      const before = await summarize(bytes);
      const { assets, engine } = await begin();
      await load(assets, `given-${name}`, bytes);
      engine.ports.platform.readFile = async (url) => (url.href.endsWith(name) ? bytes : P.fetchFile(url));
      await load(assets, name);
      if ((await summarize(bytes)) !== before) changed.push(name);
      engine.destroy();
    }
    return { changed, tasks: workers.tasks };
  });
  expect(found).toEqual({ changed: [], tasks: 16 });
});

test.each([
  [1, 1],
  [2, 2],
  [4, 3],
  [16, 4],
])('with %i cores, %i workers share six textures, and then stop', async (cores, count) => {
  const page = await open();
  const found = await page.evaluate(async (cores) => {
    setCores(cores);
    const bytes = await bytesOf('large.ktx2');
    const { assets, engine } = await begin();
    engine.ports.platform.readFile = async () => bytes;
    await Promise.all([0, 1, 2, 3, 4, 5].map((i) => load(assets, `${i}.ktx2`)));
    return { started: workers.started, tasks: workers.tasks };
  }, cores);
  expect(found).toEqual({ started: count, tasks: 6 });
  await page.waitForFunction(() => workers.alive.size === 0);
});

test("a scene's own texture is transcoded before those that a preload has queued", async () => {
  const page = await open();
  const order = await page.evaluate(async () => {
    setCores(1);
    const bytes = await bytesOf('large.ktx2');
    const { assets, engine, scene } = await begin();
    engine.ports.platform.readFile = async () => bytes;
    const order = [];
    const loadOne = (into, name) => load(into, `${name}.ktx2`).then(() => order.push(name));
    const preload = P.preload(scene, (into) => Promise.all(['a', 'b', 'c'].map((name) => loadOne(into, name))));
    await nextTask();
    await Promise.all([loadOne(assets, 'urgent'), preload.ready]);
    return order;
  });
  expect(order).toHaveLength(4);
  expect(order.at(-1)).not.toBe('urgent');
});

describe('cancellation', () => {
  test.each(['preload', 'engine', 'scene'])(
    'the end of the %s stops the running task and drops its other tasks',
    async (what) => {
      const page = await open();
      const found = await page.evaluate(async (what) => {
        setCores(1);
        const { assets, engine, scene, ended } = await begin();
        let loading;
        const start = (into) => (loading = load(into, 'draco.glb'));
        const preload = what === 'preload' ? P.preload(scene, start) : undefined;
        if (!preload) start(assets);
        await nextTask();
        const failing = loading.catch((error) => error.code);
        if (what === 'scene') scene.exit('done');
        else (preload ?? engine).destroy();
        if (what !== 'engine') engine.step();
        // What a scene was loading is kept until the next scene has had the chance to ask for it.
        if (what === 'scene') await ended.then(() => void engine.run(P.Scene));
        const code = await failing;
        await frames(10);
        return { code, started: workers.started, tasks: workers.tasks, alive: workers.alive.size };
      }, what);
      expect(found).toEqual({ code: 'destroyed', started: 1, tasks: 1, alive: 0 });
    },
  );

  test('leaves alone the loads of the same engine and of another', async () => {
    const page = await open();
    const sizes = await page.evaluate(async () => {
      setCores(1);
      const first = await begin();
      const second = await begin();
      const third = await begin();
      const preload = P.preload(first.scene, (assets) => load(assets, 'draco.glb'));
      await nextTask();
      const loads = [first, second, third].map(({ assets }) =>
        load(assets, 'hills.smd').then(
          (model) => model.geometry.triangleCount,
          (error) => error.code,
        ),
      );
      preload.destroy();
      first.engine.step();
      await nextTask();
      third.engine.destroy();
      return Promise.all(loads);
    });
    expect(sizes).toEqual([2 * 64 ** 2, 2 * 64 ** 2, 'destroyed']);
  });
});
