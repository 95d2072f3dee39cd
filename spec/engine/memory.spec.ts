import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Body, Button, Camera, Material, Mesh, Scene, box, defineFlow } from 'proscenium';
import { play } from 'proscenium/testing';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

class Room extends Scene {
  model = this.models.add('crate', { geometry: box(), material: new Material({ unlit: true }) });
  camera = new Camera(this, { position: [0, 0, 5] });
  mesh = new Mesh(this, 'crate');
  body = new Body(this, { shape: { type: 'box', size: [1, 1, 1] } });
  next = new Button(this, { label: 'Next', onClick: () => this.exit('next') });
}

test('a scene that was left is collected, though what it made first, such as the glyphs, is still in use', async () => {
  const game = await play(defineFlow({ start: 'room', scenes: { room: Room }, routes: { room: { next: 'room' } } }));
  const scenes = [];
  for (let i = 0; i < 3; i++) {
    scenes.push(new WeakRef(game.scene));
    await game.click('Next');
  }
  scenes.push(new WeakRef(game.scene));
  await game.step();
  await new Promise(setImmediate);
  collect();
  expect(scenes.map((scene) => scene.deref() !== undefined)).toEqual([false, false, false, true]);
});
