import { assetsOf, Camera, DirectionalLight, Engine, loadModel, Mesh, Scene } from '../../../dist/esm/index.js';

export default async function start(canvas) {
  const engine = new Engine({ canvas, clock: 'manual', antialias: false });
  engine.run(Scene);
  await engine.ready();
  const { scene } = engine;
  new Camera(scene, { position: [0, 0, 2.2] });
  new DirectionalLight(scene, { direction: [-1, -1, -1], intensity: 2 });
  return {
    load: (file) => loadModel(assetsOf(scene), 'model', file),
    show(model) {
      Object.assign(model.material, { color: 'white', roughness: 1 });
      new Mesh(scene, 'model');
      engine.step();
      return engine.stats.triangles;
    },
  };
}
