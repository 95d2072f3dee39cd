import { openPage } from '../support/browser.js';

const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

async function pageWith(headers, options = {}) {
  const page = await openPage('', options);
  await page.route('**/again.html', async (route) => {
    const response = await route.fetch({ url: process.env.SPEC_URL });
    await route.fulfill({ response, headers: { ...response.headers(), ...headers } });
  });
  await page.goto(new URL('again.html', process.env.SPEC_URL).href);
  return page;
}

/** Plays one busy scene with and without threads, until they have helped, and compares every byte uploaded. */
async function playBoth() {
  const enter = (scene) => {
    const { random } = scene;
    const point = (reach) => [0, 1, 2].map(() => random.range(-reach, reach));
    new P.Camera(scene, { position: [0, 0, 30] });
    new P.Camera(scene, { position: [0, 0, 9], viewport: [0, 0, 0.4, 0.4], layers: [1] });
    ['red', 'lime', 'blue'].forEach((color, i) => {
      const material = new P.Material({ color, unlit: true, opacity: i ? 1 : 0.5 });
      scene.models.add(`${i}`, { geometry: i === 1 ? P.quad() : P.circle({ segments: 3 }), material });
    });
    const meshes = [];
    const spawn = () => {
      const parent = meshes.length > 0 && random.next() < 0.3 ? random.pick(meshes) : null;
      const options = { position: point(parent ? 2 : 30), scale: point(1.2), layer: random.int(0, 1), parent };
      return new P.Mesh(scene, `${random.int(0, 2)}`, options);
    };
    while (meshes.length < 6000) meshes.push(spawn());
    const onForward = () => {
      for (let i = 0; i < 4000; i++) meshes[i].roll(0.1).translate(0.05, 0, 0);
      for (const gone of meshes.splice(random.int(0, 5000), 50)) gone.destroy();
      for (let i = 0; i < 80; i++) meshes.push(spawn());
    };
    Object.assign(new P.Entity(scene), { onForward });
  };
  const games = [await stage(enter), await stage(enter)];
  const hashes = games.map(({ engine: { ports } }, game) => {
    const writeRows = ports.device.writeRows.bind(ports.device);
    ports.device.writeRows = (texture, first, rows, data) => {
      for (const word of new Int32Array(data.buffer))
        hashes[game] = (Math.imul(hashes[game], 31) + word + first + rows) | 0;
      writeRows(texture, first, rows, data);
    };
    return 0;
  });
  const threads = new P.Threads(games[1].engine, { workers: 2, threshold: 200 });
  let differing = 0;
  for (let frame = 0; frame < 30 || (threads.sharing && threads.sharesTaken < 20); frame++) {
    for (const { engine } of games) engine.step(0.013);
    differing += difference(...games.map(({ canvas }) => picture(canvas)));
    await frames(1);
  }
  const result = await new Promise((onResult) => {
    threads.run(games[1].scene, { job: () => typeof document, onResult });
    setInterval(() => games[1].engine.step(), 50);
    hashes.push(hashes[0] === hashes[1]);
  });
  return { differing, same: hashes[2], inked: inkBox(games[0].canvas), helped: threads.sharesTaken > 0, result };
}

const ALIKE = { differing: 0, same: true, inked: [0, 0, 64, 64] };

test('on an isolated page, workers share frames, and every upload and frame is the same as with one thread', async () => {
  const page = await pageWith(ISOLATED);
  expect(await page.evaluate(playBoth)).toEqual({ ...ALIKE, helped: true, result: 'undefined' });
});

test('on a page that is not isolated, frames stay on the main thread, and jobs still leave it', async () => {
  expect(await (await openPage()).evaluate(playBoth)).toEqual({ ...ALIKE, helped: false, result: 'undefined' });
});

test('where a security policy forbids workers, the main thread does it all', async () => {
  const page = await pageWith({ ...ISOLATED, 'content-security-policy': "worker-src 'none'" }, { expected: /worker/ });
  expect(await page.evaluate(playBoth)).toEqual({ ...ALIKE, helped: false, result: 'object' });
});

test('a job gets its snapshot and input in a worker; a closure is explained; and the workers go with their owner', async () => {
  const page = await pageWith(ISOLATED);
  const found = await page.evaluate(async () => {
    const { engine, scene, ended } = await stage(() => {}, { clock: 'display' });
    const threads = new P.Threads(scene, { workers: 2 });
    const nodes = [1, 2, 3].map((x) => new P.SceneNode(scene, { position: [x, 0, 0] }));
    const sum = await new Promise((onResult) => {
      const options = {
        job({ positions }, { factor }) {
          return positions.reduce((total, value) => total + value * factor, 0);
        },
      };
      threads.run(scene, { ...options, nodes, input: { factor: 2 }, onResult });
    });
    let refused;
    try {
      threads.run(scene, { input: () => {}, job: () => 0, onResult: () => {} });
    } catch (error) {
      refused = error.code;
    }
    threads.run(scene, { job: () => nodes.length, onResult: () => {} });
    const message = await ended.catch((error) => error.message);
    return { sum, refused, message, workers: threads.workers, state: engine.state };
  });
  expect(found).toEqual({
    sum: 12,
    refused: 'bad-argument',
    message: expect.stringMatching(/nodes is not defined.*can use only its arguments/),
    workers: 0,
    state: 'idle',
  });
  while (page.workers().length > 0) await page.workers()[0].waitForEvent('close');
});
