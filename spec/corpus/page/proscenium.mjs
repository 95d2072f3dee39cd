import { Camera, DirectionalLight, Engine, loadModel, Mesh, Scene, Sky, ToneMapping } from '../../../dist/esm/index.js';

class Showing extends Scene {
  static load = (assets, url) => loadModel(assets, 'model', new URL(url));
  mesh = new Mesh(this, 'model');
}

export async function open(canvas, url) {
  const engine = new Engine({ canvas, clock: 'manual', antialias: false });
  // A failure rejects `ready()` or throws from `step()` too.
  engine.run(Showing, url).catch(() => {});
  await engine.ready();
  const { scene } = engine;
  return {
    unread: [],
    draw({ eye, target, lens, light, sky, ambient = 'black', background = 'black', exposure }) {
      Object.assign(scene, { ambient, background });
      const parts = [
        new Camera(scene, { position: eye, ...lens }).lookAt(target),
        light && new DirectionalLight(scene, light),
        sky && new Sky(scene),
        exposure && new ToneMapping(scene, { curve: 'none', exposure }),
      ];
      engine.step();
      for (const part of parts) part?.destroy();
    },
    close: () => engine.destroy(),
  };
}
