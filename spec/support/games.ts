import { box, Camera, Engine, Entity, Material, Scene } from 'proscenium';
import { HeadlessAudio, HeadlessDevice, HeadlessPlatform, play } from 'proscenium/testing';

/** A scene with an unlit `cube` model, and a camera 10 m up +Z. */
export class Bare extends Scene {
  cube = this.models.add('cube', { geometry: box(), material: new Material({ unlit: true }) });
  camera = new Camera(this, { position: [0, 0, 10] });
}

export async function bare(options = {}) {
  const game = await play(Bare, options);
  return { game, scene: game.scene, engine: game.engine };
}

/** An engine to drive by hand, for what `play` would hide: loading, transitions and partial ticks. */
export function headless(options = {}) {
  const ports = { platform: new HeadlessPlatform(), device: new HeadlessDevice(), audio: new HeadlessAudio() };
  return { ...ports, engine: new Engine({ clock: 'manual', ports, ...options }) };
}

/** An entity with the given hooks. */
export const actor = (owner, hooks) => Object.assign(new Entity(owner), hooks);

/** Matches an engine error by its code and by parts of its message. */
export const failure = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

export const near = (values, digits = 6) => Array.from(values, (value) => expect.closeTo(value, digits));

/** Lets every promise that can settle do so. */
export const flush = () => new Promise((resolve) => setImmediate(resolve));

/** Returns a promise, `opened`, that stays pending until `open()` is called. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Steps one tick, and returns how much one of the device's counters increased. */
export async function rise(game, count) {
  const before = game.device.counts[count];
  await game.step();
  return game.device.counts[count] - before;
}

/** Switches to an empty scene. A scene's assets are released only once the next scene has loaded. */
export async function leave(game) {
  game.scene.exit('done');
  await game.step();
  game.engine.run(Scene);
  await game.engine.ready();
}
