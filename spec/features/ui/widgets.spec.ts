import { Button, Label, Overlay } from 'proscenium';
import { actor, bare, failure } from '../../support/games.js';

const send = (game, type, x, y) => (game.platform.send({ type, x, y, button: 0 }), game.step());

test.each([true, false])(
  'a button that closes its overlay (modal: %s) hides the whole click from what is beneath',
  async (modal) => {
    const { game, scene } = await bare();
    const seen = [];
    const poll = () => seen.push(...['down', 'up', 'click'].filter((kind) => scene.input.popPointer(kind)));
    actor(scene, { onReverse: poll, onForward: () => scene.input.pointer.isDown && seen.push('held') });
    const overlay = Object.assign(new Overlay(scene), { modal });
    new Button(overlay, { label: 'Close', onClick: () => overlay.exit('closed') });
    await send(game, 'pointerdown', 640, 360);
    await game.step(2);
    await send(game, 'pointerup', 640, 360);
    await game.step(2);
    expect(overlay.exitCode).toBe('closed');
    expect(seen).toEqual([]);
    await game.clickAt(640, 360);
    expect(seen).toEqual(['down', 'up', 'click', 'held']);
  },
);

test('a button clicks only for a press that both begins and ends on it', async () => {
  const { game, scene } = await bare();
  const onClick = jest.fn();
  new Button(scene, { label: 'Go', onClick });
  for (const [from, to] of [
    [640, 10],
    [10, 640],
    [600, 680],
  ]) {
    await send(game, 'pointerdown', from, 360);
    await send(game, 'pointerup', to, 360);
    expect(onClick).toHaveBeenCalledTimes(Number(from === 600));
  }
});

test('widgets with one anchor stand in a column, and a hidden one takes no room', async () => {
  const { game, scene } = await bare();
  const log = [];
  const [first] = ['a', 'b'].map(
    (label) => new Button(scene, { label, anchor: 'top-right', onClick: () => log.push(label) }),
  );
  for (const y of [20, 66, 80]) await game.clickAt(1260, y);
  first.visible = false;
  await game.clickAt(1260, 20);
  expect(log).toEqual(['a', 'b', 'b']);
});

test('the longest text is drawn, and bad widgets leave no entity', async () => {
  const { game, scene, engine } = await bare();
  new Label(scene, { text: 'w'.repeat(10_000) });
  expect(() => new Label(scene, { text: 'w'.repeat(10_001) })).toThrow(failure('limit', /10000 characters/));
  expect(() => new Label(scene, { anchor: 'middle' })).toThrow(failure('bad-argument', /"center"/));
  expect(() => new Button(scene, { label: 'Go' })).toThrow(failure('bad-argument', /onClick/));
  await game.step();
  expect(engine.stats).toMatchObject({ entities: 1, drawCalls: 1 });
});
