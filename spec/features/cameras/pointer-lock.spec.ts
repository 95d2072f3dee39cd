import { Button, PauseMenu, PointerLock } from 'proscenium';
import { bare, failure } from '../../support/games.js';

async function withHud() {
  const { game, scene } = await bare();
  const onChange = jest.fn();
  const onClick = jest.fn();
  const lock = new PointerLock(scene, { onChange });
  new Button(scene, { label: 'Map', anchor: 'top-right', onClick });
  await game.step();
  return { game, scene, lock, onChange, onClick };
}

test('the click that takes the lock still works the button under it, and after that none can be clicked', async () => {
  const { game, lock, onClick } = await withHud();
  await game.click('Map');
  expect(onClick.mock.calls.length).toBe(1);
  expect(lock.locked).toBe(true);
  await expect(game.click('Map')).rejects.toEqual(failure('unknown-name', /pointer is locked/));
});

test.each([0, 1, 2, 9])(
  'a menu that is answered after %i ticks lends the lock, and no loss is heard',
  async (ticks) => {
    const { game, scene, lock, onChange } = await withHud();
    await game.clickAt(9, 400);
    const menu = new PauseMenu(scene);
    await game.step(ticks);
    await game.click('Resume');
    await game.step(4);
    expect(menu.exitCode).toBe('resume');
    expect(lock.locked).toBe(true);
    expect(onChange).not.toHaveBeenCalledWith(false);
  },
);

test('a lock that was lent comes back with no click, and one that the player took does not', async () => {
  const { game, scene, lock } = await withHud();
  const pause = async () => (new PauseMenu(scene), await game.step(5), await game.tap('Escape'), game.step(5));
  await game.clickAt(9, 400);
  await pause();
  expect(lock.locked).toBe(true);
  game.platform.send({ type: 'pointerlock', locked: false });
  await game.step();
  await pause();
  expect(lock.locked).toBe(false);
});
