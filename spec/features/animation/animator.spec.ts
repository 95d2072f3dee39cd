import * as P from 'proscenium';
import { actor, bare, failure, near } from '../../support/games.js';
import { bend, hold, slide, strip, turn } from '../../support/rigs.js';

const CLIPS = [
  slide('go', 'b0', [6, 0, 0]),
  hold('left', 'b0', [-4, 0, 0]),
  hold('up', 'b0', [0, 4, 0]),
  bend('bow', 'b1', -Math.PI / 2),
];

async function rigged(options) {
  const staged = await bare(options);
  const mesh = new P.Mesh(staged.scene, strip());
  const animator = new P.Animator(staged.scene, mesh, { clips: CLIPS });
  const foot = () => mesh.getWorldBounds().min.map((value, axis) => value + (axis ? 0 : 0.1));
  return { ...staged, mesh, animator, foot };
}

test('it loops at its speed, either way, and holds while paused or under a modal overlay', async () => {
  const { game, scene, animator, foot } = await rigged();
  animator.play('go', { rate: 2 });
  await game.step(45);
  expect(animator.time).toBeCloseTo(0.5, 5);
  expect(foot()[0]).toBeCloseTo(3, 5);
  animator.rate = -0.5;
  await game.step(45);
  expect(animator.time).toBeCloseTo(0.75);
  animator.paused = true;
  await game.step(5);
  animator.paused = false;
  Object.assign(new P.Overlay(scene), { modal: true });
  await game.step(5);
  expect(animator.time).toEqual(expect.closeTo(0.75));
  expect(animator.playing).toBe(true);
});

test('setting the time poses the mesh at once, and wraps only beyond the ends of a loop', async () => {
  const { animator, foot } = await rigged();
  const xAt = (time) => ((animator.time = time), foot()[0]);
  animator.play('go');
  expect([0.25, 1, 1.5, -0.25].map(xAt)).toEqual(near([1.5, 6, 3, 4.5], 5));
  animator.play('go', { loop: false });
  expect([1.5, -0.25].map(xAt)).toEqual(near([6, 0], 5));
});

test('one that does not loop ends once, in the tick that reaches its end, and holds that pose', async () => {
  const { game, animator, foot } = await rigged();
  const onEnd = jest.fn();
  animator.play('go', { loop: false, onEnd });
  await game.step(59);
  expect(onEnd).not.toHaveBeenCalled();
  await game.step();
  expect(onEnd).toHaveBeenCalledTimes(1);
  await game.step(9);
  expect(onEnd.mock.calls.length).toBe(1);
  expect(animator.playing).toBe(false);
  expect(foot()[0]).toEqual(expect.closeTo(6));
  animator.play('go', { loop: false, rate: -1 });
  expect(animator.time).toBe(1);
  await game.step(60);
  expect(animator.time).toBe(0);
  expect(animator.playing).toBe(false);
});

test('playing what is playing goes on, unless a time is given', async () => {
  const { game, scene, animator } = await rigged();
  actor(scene, { onForward: () => animator.play('go', { fade: 0.2 }) });
  await game.step(30);
  expect(animator.time).toBeCloseTo(0.5);
  expect(animator.play('go', { time: 0.1 }).time).toBeCloseTo(0.1);
});

test('one that does not loop, and is asked for in every tick, ends once', async () => {
  const { game, scene, animator } = await rigged();
  const onEnd = jest.fn();
  actor(scene, { onForward: () => animator.play('go', { loop: false, onEnd }) });
  await game.step(200);
  expect(onEnd.mock.calls.length).toBe(1);
  expect(animator.time).toBe(1);
});

test('a blend that is written out anew in every tick goes on', async () => {
  const { game, scene } = await bare();
  const animator = new P.Animator(scene, new P.Mesh(scene, strip()), { clips: CLIPS, parameters: { x: 0 } });
  actor(scene, {
    onForward: () =>
      animator.play(
        P.blend1D(
          'x',
          ['go', 'bow'].map((motion, at) => ({ at, motion })),
        ),
      ),
  });
  await game.step(30);
  expect(animator.time).toBeCloseTo(0.5);
});

test('a cross-fade is even, and one that is interrupted neither jumps nor loses weight', async () => {
  const { game, animator, foot } = await rigged();
  animator.play('left').play('up', { fade: 0.5 });
  await game.step(15);
  expect(foot()).toEqual(near([-2, 2, 0], 5));
  animator.play('go', { fade: 0.5, rate: 0 });
  expect(foot()).toEqual(near([-2, 2, 0], 5));
  await game.step(15);
  expect([...animator.weights].map(([{ name }, weight]) => [name, +weight.toFixed(9)])).toEqual([
    ['left', 0.25],
    ['up', 0.25],
    ['go', 0.5],
  ]);
  await game.step(15);
  expect([...animator.weights]).toEqual([[CLIPS[0], 1]]);
  animator.play('up').stop({ fade: 1 });
  await game.step(45);
  expect(animator.current).toBeUndefined();
  expect(foot()).toEqual(near([0, 1, 0], 5));
});

test('a fade turns the short way, whichever side its quaternions are written on', async () => {
  const { game, animator } = await rigged();
  const facing = (values) => new P.Clip({ tracks: [{ target: 'b0', property: 'rotation', times: [0], values }] });
  animator.play(facing(turn([0, 0, 1], 0.2))).play(facing(turn([0, 0, 1], 0.6).map((value) => -value)), { fade: 1 });
  await game.step(30);
  expect(animator.bone('b0').getEuler()[2]).toBeCloseTo(0.4, 6);
});

test.each([20, 60, 240])('at %d ticks a second, each pass of a time is heard once and in order', async (tickRate) => {
  const { game, animator } = await rigged({ tickRate });
  const heard = [];
  for (const time of [1, 0.5, 0, 0.51]) animator.at('go', time, () => heard.push(time));
  animator.at('left', 0.5, () => heard.push('another clip'));
  animator.play('go');
  await game.step(2.25 * tickRate);
  expect(heard.splice(0)).toEqual([0, 0.5, 0.51, 1, 0, 0.5, 0.51, 1, 0]);
  animator.play('go', { time: 1, rate: -1, loop: false });
  await game.step(2 * tickRate);
  expect(heard.splice(0)).toEqual([1, 0.51, 0.5, 0]);
  animator.play('go', { time: 0.25, rate: 2 * tickRate });
  await game.step();
  expect(heard).toEqual([0.5, 0.51, 1, 0, 0.5, 0.51, 1, 0]);
});

test('a seek and a clip that is fading out are not heard, nor a cue that has been destroyed; and an error names its place', async () => {
  const { game, animator } = await rigged();
  const heard = jest.fn();
  const cue = animator.at('go', 0.5, heard);
  animator.play('go').time = 0.6;
  await game.step(30);
  animator.play('left', { fade: 1 });
  await game.step(60);
  cue.destroy();
  animator.play('go');
  await game.step(60);
  expect(heard).not.toHaveBeenCalled();
  animator.at('go', 0.1, () => JSON.parse('{'));
  await expect(game.step(10)).rejects.toEqual(failure('game-error', /Bare › Animator, a callback of its animation/));
});

test('a state machine plays a clip on entering a state, and moves on when it ends', async () => {
  const { game, scene, animator } = await rigged();
  const states = new P.StateMachine(
    scene,
    {
      idle: {
        enter: () => animator.play('left', { fade: 0.1 }),
        forward: () => scene.input.popKey('Space') && states.go('bowing'),
      },
      bowing: { enter: () => animator.play('bow', { loop: false, onEnd: () => states.go('idle') }) },
    },
    'idle',
  );
  await game.tap('Space');
  await game.step(58);
  expect(states.current).toBe('bowing');
  expect(animator.current.name).toBe('bow');
  await game.step();
  expect(states.current).toBe('idle');
  expect(animator.current.name).toBe('left');
});

test('a layer moves the bones in its mask by their weights, and leaves the rest to what is below', async () => {
  const { scene } = await bare();
  const all = (x) =>
    new P.Clip({
      tracks: [0, 1, 2, 3].map((i) => ({ target: `b${i}`, property: 'position', times: [0], values: [x, 0, 0] })),
    });
  const animator = new P.Animator(scene, new P.Mesh(scene, strip(4))).play(all(1));
  const xs = () => [0, 1, 2, 3].map((i) => animator.bone(`b${i}`).getPosition()[0]);
  const layer = new P.AnimationLayer(animator, { mask: ['b2'] }).play(all(5));
  expect(xs()).toEqual([1, 1, 5, 5]);
  layer.weight = 0.5;
  expect(xs()).toEqual([1, 1, 3, 3]);
  const top = new P.AnimationLayer(animator, { mask: { b1: 0.25, b3: 0 } }).play(all(7));
  expect(xs()).toEqual([1, 2.5, 4, 3]);
  top.play(hold('one', 'b1', [9, 0, 0]));
  layer.destroy();
  expect(xs()).toEqual([1, 3, 1, 1]);
});

test('what hangs on a bone moves with it in every tick, in view or not, and stays when the animator is destroyed', async () => {
  const { game, scene, mesh, animator } = await rigged();
  mesh.setPosition(0, 0, 100);
  const sword = new P.SceneNode(scene, { parent: animator.bone('b1'), position: [0, 2, 0] });
  animator.play('bow');
  await game.step(20);
  const tip = [2 * Math.sin(Math.PI / 6), 1 + 2 * Math.cos(Math.PI / 6), 100];
  expect(sword.getWorldPosition()).toEqual(near(tip));
  expect(animator.bone('b1')).toBe(sword.parent);
  animator.destroy();
  expect(sword.parent).toBe(null);
  expect(sword.getWorldPosition()).toEqual(near(tip));
  expect(mesh.getWorldBounds()).toEqual({ min: near([-0.1, 0, 100]), max: near([0.1, 2, 100]) });
  expect(() => animator.play('bow')).toThrow(failure('destroyed'));
});

test('a morph weight comes from a clip unless the game holds it', async () => {
  const { mesh, animator } = await rigged();
  const half = () => mesh.getWorldBounds().max[0];
  animator.play(new P.Clip({ tracks: [{ target: 'skin', property: 'weights', times: [0, 1], values: [0, 1] }] }), {
    time: 0.5,
  });
  expect(half()).toBeCloseTo(0.15);
  animator.setMorph('wide', 3);
  expect(half()).toBeCloseTo(0.4);
  animator.setMorph('wide', null);
  expect(half()).toBeCloseTo(0.15);
});

test('on a plain node it moves those below by name, and leaves to the game what its clip does not move', async () => {
  const { game, scene } = await bare();
  const house = new P.SceneNode(scene);
  const door = new P.Mesh(scene, 'cube', { name: 'door', parent: house });
  new P.Animator(scene, house).play(bend('open', 'door', 1));
  door.setPosition(3, 0, 0);
  await game.step(30);
  expect(door.getPosition()).toEqual([3, 0, 0]);
  expect(door.getEuler()).toEqual(near([0, 0, 0.5]));
  door.destroy();
  await game.step();
  expect(house.children).toEqual([]);
});

test('an animator is destroyed with its mesh, whoever owns it', async () => {
  const { game, mesh, animator, engine } = await rigged();
  animator.play('go').bone('b1');
  mesh.destroy();
  await game.step();
  expect(P.isAlive(animator)).toBe(false);
  expect(engine.stats.triangles).toBe(0);
});

test('an unknown clip, bone or morph target lists those there are, and changes nothing', async () => {
  const { scene, mesh, animator } = await rigged();
  animator.play('go');
  const clips = /no clip "Bow". Did you mean "bow"\? The choices are "bow", "go", "up", "left"/;
  expect(() => animator.play('Bow')).toThrow(failure('unknown-name', clips));
  expect(() => animator.at('Bow', 0, () => {})).toThrow(failure('unknown-name', clips));
  for (const ask of [
    () => animator.bone('b7'),
    () => new P.AnimationLayer(animator, { mask: ['b7'] }),
    () => new P.RootMotion(animator, { bone: 'b7' }),
  ])
    expect(ask).toThrow(failure('unknown-name', /No bone is named "b7".*"b0", "b1", "skin"/));
  expect(() => animator.setMorph('wid', 1)).toThrow(failure('unknown-name', /Did you mean "wide"/));
  expect(() => animator.at('go', 2, () => {})).toThrow(failure('bad-argument', /from 0 to 1, but got 2/));
  expect(() => animator.play('up', { fade: -1 })).toThrow(failure('bad-argument', /fade/));
  expect(() => (animator.time = NaN)).toThrow(failure('bad-argument', /time/));
  expect(() => new P.Animator(scene, mesh)).toThrow(failure('busy', /AnimationLayer/));
  expect(() => new P.Animator(scene, scene)).toThrow(failure('bad-argument', /a Mesh or another SceneNode/));
  expect(animator.current.name).toBe('go');
  expect(animator.time).toBe(0);
});
