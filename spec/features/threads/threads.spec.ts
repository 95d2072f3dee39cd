import { Entity, Mesh, Overlay, SceneNode, Threads } from 'proscenium';
import { bare, failure, near } from '../../support/games.js';

// Node has no web workers, so this is the fallback. spec/browser/threads.spec.ts has real ones.

test('with no workers, frames are drawn on this thread', async () => {
  const { game, scene, engine } = await bare();
  const threads = new Threads(engine, { threshold: 1 });
  new Mesh(scene, 'cube');
  await game.step();
  expect(threads.workers).toBe(0);
  expect(threads.sharing).toBe(false);
  expect(threads.sharesTaken).toBe(0);
  expect(engine.stats.triangles).toBe(12);
  expect(() => new Threads(scene)).toThrow(failure('busy'));
});

test('a job sees world poses as they were, cannot change them, and answers in the next tick', async () => {
  const { game, scene, engine } = await bare();
  const parent = new SceneNode(scene, { position: [1, 0, 0], scale: 2 }).pan(Math.PI);
  const node = new SceneNode(scene, { parent, position: [0, 0, 3] });
  const onResult = jest.fn();
  const job = ({ positions, rotations, scales }, k) => [
    ...positions.map((value) => value * k),
    ...rotations,
    ...scales.fill(9, 2),
  ];
  new Threads(engine).run(scene, { nodes: [node], input: 10, job, onResult });
  parent.setPosition(0, 0, 0);
  expect(onResult).not.toHaveBeenCalled();
  await game.step(3);
  expect(onResult.mock.calls).toEqual([[near([10, 0, -60, 0, 1, 0, 0, 2, 2, 9])]]);
  expect(node.getWorldScale()).toEqual(near([2, 2, 2]));
});

test('an answer waits under a modal overlay, and is dropped if its owner is destroyed', async () => {
  const { game, scene, engine } = await bare();
  const threads = new Threads(engine);
  const owner = new Entity(scene);
  const heard = [];
  const pause = Object.assign(new Overlay(scene), { modal: true });
  threads.run(scene, { job: () => 'kept', onResult: (result) => heard.push(result) });
  threads.run(owner, { job: () => 'dropped', onResult: (result) => heard.push(result) });
  await game.step(5);
  expect(heard).toEqual([]);
  owner.destroy();
  pause.modal = false;
  await game.step(2);
  expect(heard).toEqual(['kept']);
});

test('an error in a job ends the run, and says where', async () => {
  const { game, scene, engine } = await bare();
  new Threads(engine).run(new Entity(scene), { job: () => JSON.parse('{'), onResult: () => {} });
  await expect(game.step()).rejects.toEqual(failure('game-error', /Entity › Job, its job: .*JSON/));
});
