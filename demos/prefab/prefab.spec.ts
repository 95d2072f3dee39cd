import { isAlive } from 'proscenium';
import { play } from 'proscenium/testing';
import { flow } from './prefab.js';

const start = () => play(flow, { root: 'demos/public', data: 'meadow' });

async function visit(game, { position }) {
  game.scene.island.player.body.setPosition(position[0], 0.5, position[2]).setVelocity(0, 0, 0);
  await game.step(2);
}

async function rollAtGate(game) {
  await visit(game, { position: [-1, 0, 0] });
  game.keyDown('ArrowRight');
  await game.step(120);
  game.keyUp('ArrowRight');
  return game.scene.island.player.body.getPosition()[0];
}

test('the gate stops the ball until its key has been taken', async () => {
  const game = await start();
  const [gate, key] = ['Gate', 'Key'].map((name) => game.scene.island.getObject(name));
  expect(await rollAtGate(game)).toBeLessThan(gate.position[0]);
  await visit(game, key);
  await game.step(90);
  expect(isAlive(key.node)).toBe(false);
  expect(isAlive(gate.body)).toBe(false);
  expect(await rollAtGate(game)).toBeGreaterThan(gate.position[0] + 1);
});

test('the last coin leads to the next island, which has been loaded meanwhile', async () => {
  const game = await start();
  await game.step();
  expect(game.scene.status.text).toBe('Next island ready');
  const read = jest.spyOn(game.platform, 'readFile');
  for (const object of game.scene.island.objects) if (object.type === 'coin') await visit(game, object);
  expect(game.sounds).toHaveLength(6);
  await game.step(45);
  expect(game.scene.data).toBe('dunes');
  expect(game.scene.island.found).toBe(0);
  expect(read.mock.calls.map(([url]) => url.href).filter((href) => !href.endsWith('meadow.glb'))).toEqual([]);
});
