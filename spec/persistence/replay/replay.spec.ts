import * as P from 'proscenium';
import { DivergenceError, MemoryStorage, play, readJournal, replay } from 'proscenium/testing';
import { actor, failure, flush, gate } from '../../support/games.js';
import { sampleFolder } from '../../support/sample-files.js';

const SAMPLES = sampleFolder();

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

const record = (playable, options) =>
  play(playable, { ...options, setup: (engine) => (engine.use(P.Recorder), options?.setup?.(engine)) });
const journalOf = ({ engine }) => engine.use(P.Recorder).toBytes();
const sceneWith = (onEnter) =>
  class extends P.Scene {
    log = [];
    ticks = 0;
    onEnter = () => onEnter(this);
    onForward = () => this.ticks++;
  };

describe('a divergence is reported with its first tick', () => {
  test.each([
    ['a node', (scene, changed) => scene.node.setPosition(changed ? 1 + 2 ** -52 : 1, 0, 0)],
    ['a body with no mesh', (scene, changed) => changed && scene.body.applyForce(1e-6, 0, 0)],
    ['a random number', (scene, changed) => changed && scene.random.next()],
    ['health', (scene, changed) => scene.health.damage(changed ? 0.2 : 0.1)],
    ['an exit', (scene, changed) => changed && scene.exit('early')],
    ["the game's own value", (scene, changed) => P.addToHash(scene, 'score', changed)],
  ])('in %s', async (_, act) => {
    let isChanged = false;
    const Game = sceneWith((scene) => {
      Object.assign(scene, {
        node: new P.SceneNode(scene),
        body: new P.Body(scene, { shape: { type: 'box' } }),
        health: new P.Health(scene),
      });
      actor(scene, { onForward: () => act(scene, isChanged && scene.ticks >= 37) });
    });
    const game = await record(Game);
    await game.step(60);
    await replay(Game, journalOf(game));
    isChanged = true;
    const error = await replay(Game, journalOf(game), { frameRate: 10 }).catch((thrown) => thrown);
    expect(error instanceof DivergenceError).toBe(true);
    expect(error.tick).toBe(37);
    expect(error).toEqual(failure('diverged', /tick 37 \(0\.62 s\)/));
    expect((await replay(Game, journalOf(game), { until: 36 })).scene.ticks).toBe(36);
    await replay(Game, journalOf(game), { verify: false });
  });
});

test('what only a frame moves is no divergence', async () => {
  const Game = sceneWith((scene) =>
    ((node) => actor(scene, { onFrame: () => node.setPosition(Math.random(), 0, 0) }))(new P.SceneNode(scene)),
  );
  const game = await record(Game);
  await game.step(20);
  expect((await replay(Game, journalOf(game), { frameRate: 25 })).scene.ticks).toBe(20);
});

test("it holds the viewport, the fonts' widths, the bindings and every device", async () => {
  const Game = sceneWith((scene) => {
    const camera = new P.Camera(scene);
    const actions = new P.Actions(scene, P.playerActions);
    const row = new P.Row(scene, { anchor: 'top-right', width: 300 });
    new P.Button(row, { label: 'A rather long name', onClick: () => scene.log.push('clicked') });
    new P.Slider(row, { label: 'Level', grow: 1, onChange: (value) => scene.log.push(value) });
    new P.TextField(scene, { label: 'Name', anchor: 'bottom', onChange: (text) => scene.log.push(text) });
    actor(scene, {
      onForward: () =>
        scene.log.push(
          [
            camera.screenToRay(5, 5).direction,
            actions.vector('move'),
            actions.pop('jump'),
            actions.prompt('jump'),
          ].join(),
        ),
    });
  });
  const game = await record(Game, {
    setup(engine) {
      engine.use(P.Bindings).restore({ version: 1, buttons: { jump: ['KeyQ'] } });
      const { text, devices, mirror } = engine.ports.platform;
      text.measure = (words) => 0.31 * words.length;
      devices.layout.set('KeyQ', 'a');
      mirror.safeArea = { top: 40, right: 30, bottom: 0, left: 0 };
    },
  });
  await game.tap('KeyQ');
  game.resize(500, 900, 2);
  for (const label of ['A rather long name', 'Level', 'Name']) await game.click(label);
  await game.type('Ada');
  game.connectPad().stick('left', 0.5, 0.7);
  await game.step(3);
  expect(game.scene.log).toEqual(
    expect.arrayContaining(['clicked', 'Ada', expect.any(Number), expect.stringMatching(/true,A$/)]),
  );
  expect((await replay(Game, journalOf(game), { frameRate: 20 })).scene.log).toEqual(game.scene.log);
});

test('a press finds its widget after the layout has changed, and says so if that has been destroyed', async () => {
  let labels = ['One', 'Two'];
  const Game = sceneWith((scene) =>
    labels.forEach((label) => new P.Button(scene, { label, onClick: () => scene.log.push(label) })),
  );
  const game = await record(Game);
  await game.click('Two');
  expect(readJournal(journalOf(game)).input[0][1].widget).toEqual(['Two', 1]);
  labels = ['Two', 'Zero', 'One', 'Three'];
  expect((await replay(Game, journalOf(game))).scene.log).toEqual(['Two']);
  labels = ['One'];
  await expect(replay(Game, journalOf(game))).rejects.toEqual(failure('diverged', /tick 1.*widget "Two"/));
});

test('answers, saves and loads come back in the tick that they came in, with no outside', async () => {
  const saves = P.defineSaves({ game: 'test' });
  const storage = new MemoryStorage();
  const server = gate();
  await saves.write((await play(P.Scene, { storage })).scene, 'a', 'treasure');
  const ask = jest.fn(() => server.opened);
  const Game = sceneWith((scene) => {
    const note = (what) => scene.log.push(`${scene.ticks} ${what}`);
    note(P.recorded(scene, 'luck', Math.random));
    P.recorded(scene, 'server', ask).then(note);
    P.recorded(scene, 'server', () => Promise.reject(Object.assign(new RangeError('no'), { status: 404 }))).catch(
      (error) => note(error instanceof RangeError && error.status),
    );
    P.after(scene, 0.1, () => saves.read(scene, 'a').then(({ data }) => (note(data), saves.write(scene, 'b', 1))));
    P.after(scene, 0.2, () => P.loadModel(P.assetsOf(scene), 'crate', 'crate.glb').then(() => note('loaded')));
  });
  const game = await record(Game, { storage, root: SAMPLES });
  await game.step(9);
  await flush();
  await game.step(20);
  while (game.scene.log.length < 4) await flush();
  await game.step(5);
  server.open('hello');
  await flush();
  await game.step(5);
  expect(game.scene.log.slice(1)).toEqual(['0 404', '9 treasure', '29 loaded', '34 hello']);
  const again = await replay(Game, journalOf(game), { root: SAMPLES, frameRate: 5 });
  expect(again.scene.log).toEqual(game.scene.log);
  expect(ask.mock.calls.length).toBe(1);
  expect(await again.platform.storage.keys()).toEqual([]);
});

test("the console downloads it; a tool's pauses and commands are in it, and its keys and clicks are not the game's", async () => {
  const Game = sceneWith((scene) => {
    const node = new P.SceneNode(scene);
    scene.speed = 1;
    const onForward = () =>
      node.translate(
        scene.speed + Number(scene.input.popKey('Enter')) + Number(!!scene.input.popPointer('click')),
        0,
        0,
      );
    Object.assign(scene, { node, walker: actor(scene, { onForward }) });
  });
  const game = await record(Game, { setup: (engine) => [P.DebugConsole, P.Stepper].map((Tool) => engine.use(Tool)) });
  new P.ColliderView(game.scene);
  for (const key of ['F8', 'KeyA', 'F9', 'KeyA', 'KeyA', 'F8', 'Backquote']) await game.tap(key);
  await game.click('Command');
  for (const line of ['set scene.speed 100', 'journal']) await game.type(line).then(() => game.tap('Enter'));
  const [{ name, bytes }] = game.platform.downloads;
  for (const setup of [undefined, (engine) => [P.DebugConsole, P.Stepper].map((Tool) => engine.use(Tool))]) {
    const { scene } = await replay(Game, bytes, { setup });
    expect(name).toBe('game.journal');
    expect(scene.ticks).toEqual(game.scene.ticks);
    expect(scene.node.getPosition()).toEqual(game.scene.node.getPosition());
  }
  expect(game.scene.node.getPosition()[0]).toBeGreaterThan(300);
});

test('a crash replays as that crash, and passes once it is fixed; the test can then play on', async () => {
  let isFixed = false;
  const Game = sceneWith((scene) =>
    actor(scene, {
      onForward: () => scene.input.popKey('KeyX') && (isFixed ? scene.log.push(scene.data) : scene.no.such),
    }),
  );
  const game = await record(Game, { data: { level: 3 } });
  const recorder = game.engine.use(P.Recorder);
  await game.step(9);
  const { message } = await game.tap('KeyX').catch((error) => error);
  game.destroy();
  await expect(replay(Game, recorder.toBytes())).rejects.toMatchObject({ code: 'game-error', message });
  isFixed = true;
  const again = await replay(Game, recorder.toBytes());
  await again.tap('KeyX');
  expect(again.scene.log).toEqual([{ level: 3 }, { level: 3 }]);
});

test('a preload is ready in the tick that it was, whatever it waits for', async () => {
  const wait = () => new Promise((resolve) => setTimeout(resolve, 20));
  const Game = sceneWith((scene) => P.preload(scene, wait).ready.then(() => scene.log.push(scene.ticks)));
  const game = await record(Game);
  await game.step(3);
  expect(game.scene.log).toEqual([0]);
  expect((await replay(Game, journalOf(game))).scene.log).toEqual([0]);
});

test('a late recorder and a bad file are refused', async () => {
  const game = await record(P.Scene);
  await expect(replay(P.Scene, journalOf(game).subarray(0, 40))).rejects.toEqual(failure('bad-file', /cut short/));
  await expect(replay(P.Scene, 'no/such.journal')).rejects.toEqual(failure('missing-file'));
  const late = await play(P.Scene);
  expect(() => late.engine.use(P.Recorder)).toThrow(failure('busy', /before engine\.run/));
});
