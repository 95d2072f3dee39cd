import { Overlay } from 'proscenium';
import { actor, bare } from '../../support/games.js';

/** Logs what `read(input)` gives in each tick. */
async function watching(read) {
  const stage = await bare();
  const log = [];
  actor(stage.scene, { onForward: () => log.push(read(stage.scene.input)) });
  const tap = (code) => (stage.game.keyDown(code), stage.game.keyUp(code));
  const point = (type, x, y = 0) => stage.game.platform.send({ type: `pointer${type}`, x, y, button: 0 });
  return { ...stage, log, tap, point };
}

test('a tap in a frame with no tick, and one before a frame with three, are each seen by exactly one tick', async () => {
  const { engine, log, tap } = await watching((input) => Number(input.popKey('Space')));
  engine.step(0.5 / 60);
  tap('Space');
  engine.step(0.25 / 60);
  expect(log).toEqual([0]);
  engine.step(1 / 60);
  tap('Space');
  engine.step(3 / 60);
  expect(log).toEqual([0, 1, 1, 0, 0]);
});

test('two taps between ticks are two presses, and a tap counts as held for its tick', async () => {
  const { game, log, tap } = await watching((input) => `${input.popKey('KeyA')} ${input.isDown('KeyA')}`);
  tap('KeyA');
  tap('KeyA');
  await game.step(3);
  expect(log).toEqual(['true true', 'true true', 'false false']);
});

test('what is in front consumes a press first', async () => {
  const { game, scene, log } = await watching((input) => input.popKey('KeyE'));
  const front = new Overlay(scene);
  front.onReverse = () => log.push(front.input.popKey('KeyE'));
  await game.tap('KeyE');
  expect(log).toEqual([true, false]);
});

test('a press is a down, an up and a click; a drag is no click, and reports its movement', async () => {
  const seen = (input) => ['down', 'up', 'click'].filter((kind) => input.popPointer(kind));
  const { game, log, point } = await watching((input) =>
    [...seen(input), input.pointer.isDown, input.pointer.dx].join(' '),
  );
  await game.clickAt(5, 5);
  for (const [type, x] of [
    ['down', 100],
    ['move', 130],
    ['up', 140],
  ]) {
    point(type, x);
    await game.step();
  }
  expect(log).toEqual(['down up click true 0', 'down true 0', 'true 30', 'up false 10']);
});

test('a press that a modal overlay interrupts does not finish as a click', async () => {
  const { game, scene, log, point } = await watching((input) => input.popPointer('click'));
  point('down', 5);
  await game.step();
  Object.assign(new Overlay(scene), {
    modal: true,
    onForward() {
      this.exit('done');
    },
  });
  await game.step();
  point('up', 5);
  await game.step();
  expect(log).toEqual([undefined, undefined]);
});
