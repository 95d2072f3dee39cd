import { CharacterController, Engine, InputDevices, Label, Overlay, Scene, Sky } from 'proscenium';
import { HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { bare } from '../support/games.js';

test.each([
  ['lightingIntensity', 'lighting', 0.5, 2],
  ['horizonCutoff', 'lowest', -0.25, -0.5],
])("an environment's %s and %s are one option and one property", async (name, oldName, first, second) => {
  const { scene } = await bare();
  for (const [written, read] of [
    [name, oldName],
    [oldName, name],
  ]) {
    const sky = new Sky(scene, { [written]: first });
    expect(sky[read]).toBe(first);
    sky[written] = second;
    expect(sky[read]).toBe(second);
  }
});

test("a character's rising is its verticalVelocity", async () => {
  const { scene } = await bare();
  const character = new CharacterController(scene);
  character.launch(3);
  expect(character.verticalVelocity).toBe(3);
  expect(character.rising).toBe(3);
});

test("a gamepad's seat is its playerIndex", async () => {
  const { game, engine } = await bare();
  const devices = engine.use(InputDevices);
  game.connectPad();
  game.connectPad();
  await game.step();
  expect(devices.pads.map((pad) => pad.playerIndex)).toEqual([0, 1]);
  expect(devices.pads.map((pad) => pad.seat)).toEqual([0, 1]);
});

test.each(['openAccessibility', 'openMirror'])("a platform's %s is given the widgets", async (method) => {
  const platform = new HeadlessPlatform();
  const show = jest.spyOn(platform.accessibility, 'show');
  platform.openAccessibility = undefined;
  platform.openMirror = undefined;
  platform[method] = () => platform.accessibility;
  const engine = new Engine({ ports: { platform, device: new HeadlessDevice() }, clock: 'manual' });
  void engine.run(
    class extends Scene {
      label = new Label(new Overlay(this), { text: 'Hello' });
    },
  );
  await engine.ready();
  engine.step();
  expect(show).toHaveBeenLastCalledWith([
    expect.objectContaining({ nodes: [expect.objectContaining({ name: 'Hello' })] }),
  ]);
  engine.destroy();
});
