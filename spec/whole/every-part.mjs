// A game that uses each part that a bundler or a policy could break: decoders, sound, physics, text and both workers.
import * as P from 'proscenium';
import { ForceLayout, Graph, GraphView } from 'proscenium/graphs';

const report = (globalThis.report = { entered: 0 });

class Trial extends P.Scene {
  static async load(assets) {
    const models = await Promise.all(
      ['draco', 'meshopt'].map((name) => P.loadModel(assets, name, `crate-${name}.glb`)),
    );
    report.triangles = models.map(({ geometry }) => geometry.triangleCount);
    report.textureWidth = (await P.loadTexture(assets, 'uastc.ktx2')).image.width;
    await P.loadSound(assets, 'thud', 'thud.wav');
  }

  label = new P.Label(this, { text: 'Working', anchor: 'top' });

  onEnter() {
    report.entered++;
    this.ambient = [3, 3, 3];
    new P.Camera(this, { position: [3, 0, 4] });
    const crate = new P.Mesh(this, 'draco', { position: [3, 0, 0] });
    new P.Body(this, { shape: { type: 'box' } });
    report.soundLasts = new P.Sound(this, 'thud').duration > 0;
    new P.Threads(this.engine).run(this, {
      nodes: [crate],
      job: ({ positions }) => ({ x: positions[0], inWorker: typeof document === 'undefined' }),
      onResult: (result) => (report.job = result),
    });
    const view = new GraphView(this, new Graph({ links: [{ source: 'a', target: 'b' }] }));
    new ForceLayout(view, { iterations: 5, onEnd: () => ((report.laidOut = true), view.destroy()) });
  }

  onForward() {
    if (report.job && report.laidOut) this.label.text = 'Every part has worked';
  }
}

export const flow = P.defineFlow({ start: 'trial', scenes: { trial: Trial }, routes: {} });
