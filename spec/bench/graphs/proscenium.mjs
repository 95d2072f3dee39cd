import * as P from '../../../dist/esm/index.js';
import { Graph, GraphView } from '../../../dist/esm/kits/graph-viewer/index.js';
import { CANVAS, TICK } from '../workloads.mjs';

const start =
  (look) =>
  async (canvas, { things, links, eyeAt, radius, fov, far }) => {
    const box = Object.assign(document.createElement('div'), {
      style: `width: ${CANVAS.width}px; height: ${CANVAS.height}px`,
    });
    document.body.appendChild(box).append(canvas);
    const engine = new P.Engine({ canvas, clock: 'manual', antialias: false });
    engine.run(P.Scene);
    await engine.ready();
    const { scene } = engine;
    const graph = new Graph({
      nodes: things.map((position, id) => ({ id: String(id), position, size: 2 * radius, color: '#ffffaa' })),
      links: links.map(([source, target]) => ({ source: String(source), target: String(target) })),
    });
    scene.ambient = [0.5, 0.5, 0.5];
    new P.DirectionalLight(scene, { direction: [0, -1, 0] });
    scene.models.add('ball', { geometry: P.sphere({ radius: 0.5, segments: 8 }), material: new P.Material() });
    const camera = new P.Camera(scene, { fov, far, near: 1 });
    const view = new GraphView(scene, graph, {
      camera,
      linkStyle: () => ({ color: 'rgb(240 240 240 / 0.2)' }),
      ...look,
    });
    globalThis.drag = () => {
      const before = engine.ports.device.counts.bytesUploaded;
      view.move('5000', [1, 2, 3]);
      engine.step(0);
      return { bytes: engine.ports.device.counts.bytesUploaded - before, drawCalls: engine.stats.drawCalls };
    };
    return (time) => {
      camera.teleport(eyeAt(time)).lookAt([0, 0, 0]);
      engine.step(TICK);
    };
  };

export default {
  shapes: start({ labels: false }),
  solids: start({ labels: false, model: 'ball' }),
  labelled: start({ labels: { minPixels: 0 } }),
};
