import {
  CharacterController,
  CinematicCamera,
  FreeCamera,
  OrbitCamera,
  SceneNode,
  ThirdPersonCamera,
} from 'proscenium';
import { bare, failure, near } from '../../support/games.js';
import { about, physics, within } from '../../support/physics.js';

const forwardOf = (camera) => {
  const [x, y, z, w] = camera.getRotation();
  return [-2 * (x * z + w * y), -2 * (y * z - w * x), 2 * (x * x + y * y) - 1];
};

async function drag(game, dx, dy) {
  game.platform.send({ type: 'pointerdown', x: 300, y: 300, button: 0 });
  game.platform.send({ type: 'pointermove', x: 300 + dx, y: 300 + dy });
  await game.step();
  game.platform.send({ type: 'pointerup', x: 300 + dx, y: 300 + dy, button: 0 });
  await game.step();
}

describe('OrbitCamera', () => {
  test('a drag takes it round its focus and the wheel nearer, within its limits, and it keeps looking there', async () => {
    const { game, scene } = await bare();
    const camera = new OrbitCamera(scene, {
      focus: [1, 2, 3],
      distance: 4,
      pitch: 0,
      minDistance: 1.5,
      minPitch: -0.5,
    }).activate();
    expect(camera.getPosition()).toEqual(near([1, 2, 7]));
    expect(forwardOf(camera)).toEqual(near([0, 0, -1]));
    await drag(game, -100 * Math.PI, 0);
    expect(camera.getPosition()).toEqual(near([5, 2, 3]));
    expect(forwardOf(camera)).toEqual(near([-1, 0, 0]));
    game.platform.send({ type: 'wheel', delta: -600 });
    await game.step();
    expect(camera.distance).toBeCloseTo(2);
    game.platform.send({ type: 'wheel', delta: -600 });
    await drag(game, 0, 400);
    expect(camera.getPosition()).toEqual(near([1 + 1.5 * Math.cos(0.5), 2 + 1.5 * Math.sin(0.5), 3]));
  });

  test('one that is not shown, or has no controls, takes no input', async () => {
    const { game, scene } = await bare();
    const cameras = [new OrbitCamera(scene), new OrbitCamera(scene, { controls: false }).activate()];
    await drag(game, 100, 0);
    expect(cameras.map(({ yaw }) => yaw)).toEqual([0, 0]);
  });

  test('when its focus is destroyed, it stays where it was', async () => {
    const { game, scene } = await bare();
    const focus = new SceneNode(scene, { position: [1, 0, 0], parent: new SceneNode(scene, { position: [0, 5, 0] }) });
    const camera = new OrbitCamera(scene, { focus, pitch: 0 });
    focus.destroy();
    await game.step(2);
    expect(camera.getPosition()).toEqual(near([1, 5, 10]));
  });

  test.each([30, 60, 144])('at %d ticks a second, it halves its way to a focus in each lag', async (tickRate) => {
    const { game, scene } = await bare({ tickRate });
    const focus = new SceneNode(scene);
    const camera = new OrbitCamera(scene, { focus, lag: 0.125 });
    focus.setPosition(64, 0, 0);
    await game.step(tickRate / 2);
    expect(camera.getPosition()[0]).toBeCloseTo(60);
  });
});

test('a ThirdPersonCamera comes in at once before a wall, passes over dynamic bodies, and goes back gently', async () => {
  const { game, scene, body, solid, floor } = await physics();
  floor();
  body({ position: [0, 1.5, 1], gravityScale: 0 });
  const camera = new ThirdPersonCamera(scene, { focus: new CharacterController(scene), pitch: 0 });
  await game.step(2);
  expect(camera.getPosition()).toEqual(near([0, 1.5, 5]));
  const wall = solid([9, 9, 0.1], [0, 0, 3.05]);
  await game.step();
  expect(camera.getPosition()).toEqual(near([0, 1.5, 2.8]));
  wall.destroy();
  await game.step(9);
  expect(camera.getPosition()).toEqual(near([0, 1.5, 3.9]));
  camera.pitch = 1;
  await game.step();
  expect(camera.getPosition()[1]).toBeCloseTo(0.2);
});

test('a FreeCamera flies the way that it looks, and as far at any tick rate', async () => {
  for (const tickRate of [30, 60, 144]) {
    const { game, scene } = await bare({ tickRate });
    const camera = new FreeCamera(scene, { speed: 4 }).activate();
    await drag(game, 500 * (Math.PI / 3), -500 * (Math.PI / 9));
    for (const code of ['KeyW', 'KeyE']) {
      game.keyDown(code);
      await game.step(tickRate);
      game.keyUp(code);
    }
    await game.step(tickRate);
    expect(camera.getPosition()).toEqual(about(0.001, [4 * Math.cos(Math.PI / 6), 6, 0]));
  }
});

describe('CinematicCamera', () => {
  const path = [
    { time: 0, position: [0, 0, 9], lookAt: [0, 0, 0], fov: 60 },
    { time: 1, position: [6, 0, 0] },
    { time: 3, position: [0, 5, 0], lookAt: [0, 5, -1], fov: 30 },
  ];

  test('it passes through each key at its time with no jump in speed, and ends once', async () => {
    const { game, scene } = await bare();
    const onEnd = jest.fn();
    const camera = new CinematicCamera(scene, { path, onEnd });
    const seen = [];
    for (let tick = 0; tick <= 200; tick++) {
      seen.push({ position: camera.getPosition(), forward: forwardOf(camera), fov: camera.fov });
      await game.step();
    }
    expect(seen[60]).toEqual({ position: near([6, 0, 0]), forward: near([-1, 0, 0]), fov: expect.closeTo(60) });
    expect(seen[180]).toEqual({ position: near([0, 5, 0]), forward: near([0, 0, -1]), fov: expect.closeTo(30) });
    const positions = seen.map(({ position }) => position);
    const jerks = positions
      .slice(2)
      .map((now, i) =>
        Math.hypot(...now.map((value, axis) => value - 2 * positions[i + 1][axis] + positions[i][axis])),
      );
    expect(Math.max(...jerks)).toBeLessThan(0.02);
    expect(onEnd.mock.calls.length).toBe(1);
    expect(camera.paused).toBe(true);
  });

  test('a closed loop keeps its speed through the join, and with nothing to look at it looks ahead', async () => {
    const { game, scene } = await bare();
    const ring = [0, 1, 2, 3, 0].map((i, time) => ({ time, position: [[5, 0, -5, 0][i], 0, [0, 5, 0, -5][i]] }));
    const camera = new CinematicCamera(scene, { path: ring, loop: true });
    await game.step(241);
    expect(camera.getPosition()[2]).toEqual(within(0.05, 5 / 60));
    expect(forwardOf(camera)).toEqual(about(0.15, [0, 0, 1]));
  });
});

test.each([
  [OrbitCamera, { distance: 0 }, /distance/],
  [OrbitCamera, { minPitch: 1, maxPitch: 0 }, /minPitch/],
  [ThirdPersonCamera, {}, /follow|pose|focus/i],
  [ThirdPersonCamera, { focus: [0, 0, 0], mask: 'walls' }, /mask/],
  [FreeCamera, { speed: NaN }, /speed/],
  [CinematicCamera, { path: [1, 1].map((time) => ({ time, position: [0, 0, 0] })) }, /increasing times/],
  [CinematicCamera, {}, /two or more keys/],
])('a bad camera is refused (%#)', async (Kind, options, message) => {
  const { scene } = await bare();
  expect(() => new Kind(scene, options)).toThrow(failure('bad-argument', message));
});

test('a ThirdPersonCamera keeps its own defaults for options that are undefined', async () => {
  const { scene } = await bare();
  const focus = [0, 0, 0];
  const omitted = new ThirdPersonCamera(scene, { focus });
  const unset = { distance: undefined, offset: undefined, pitch: undefined, lag: undefined };
  const camera = new ThirdPersonCamera(scene, { focus, ...unset });
  expect(camera.getPosition()).toEqual(omitted.getPosition());
  expect(camera.lag).toBe(0.05);
});

test('a cinematic camera holds still between two keys that are alike', async () => {
  const { game, scene } = await bare();
  const path = [0, 5, 5, 9].map((x, time) => ({ time, position: [x, 0, 0], lookAt: [0, 0, -9], fov: 40 + x }));
  const camera = new CinematicCamera(scene, { path });
  await game.step(75);
  expect(camera.getPosition()).toEqual(near([5, 0, 0]));
  expect(camera.fov).toBeCloseTo(45, 6);
});

test.each([ThirdPersonCamera, CinematicCamera])('%p with no options says what it needs', async (Kind) => {
  const { scene } = await bare();
  expect(() => new Kind(scene)).toThrow(expect.objectContaining({ code: 'bad-argument' }));
});

test("groundVector takes a stick's up to where the camera looks and its right to the camera's right, on the level", async () => {
  const { scene } = await bare();
  for (const yaw of [0, 1, -2.5]) {
    const camera = new OrbitCamera(scene, { yaw, pitch: -0.7 });
    const [x, , z] = camera.getWorldAxis('x');
    const [u, , w] = camera.getWorldAxis('z');
    expect(camera.groundVector([0.5, 0])).toEqual(near([x / 2, z / 2]));
    expect(camera.groundVector([0, 1])).toEqual(near([-u, -w].map((part) => part / Math.cos(0.7))));
    expect(() => camera.groundVector(undefined)).toThrow(failure('bad-argument'));
  }
});
