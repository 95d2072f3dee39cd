// The smallest game that shows anything. Its bundle is what the engine costs.
import { box, Camera, DirectionalLight, Engine, Material, Mesh, Scene } from 'proscenium';

class Cube extends Scene {
  model = this.models.add('cube', { geometry: box(), material: new Material() });
  parts = [new Mesh(this, 'cube'), new Camera(this, { position: [1, 1, 3] }), new DirectionalLight(this)];
}

new Engine({ canvas: document.querySelector('canvas') }).run(Cube);
