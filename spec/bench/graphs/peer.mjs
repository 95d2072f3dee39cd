import ForceGraph3D from '3d-force-graph';
import { CANVAS } from '../workloads.mjs';

/** Its nodes are fixed, its simulation is stopped and it looks for nothing under the pointer, so it only draws. */
async function plain(canvas, { things, links, eyeAt, radius, fov, far }) {
  const rendererConfig = { canvas, antialias: false, alpha: false, preserveDrawingBuffer: true };
  const view = new ForceGraph3D(document.body.appendChild(document.createElement('div')), { rendererConfig });
  const nodes = things.map(([x, y, z], id) => ({ id, x, y, z, fx: x, fy: y, fz: z }));
  view.width(CANVAS.width).height(CANVAS.height).backgroundColor('black').showNavInfo(false);
  view.enablePointerInteraction(false).enableNodeDrag(false).nodeRelSize(radius).nodeOpacity(1).cooldownTicks(1);
  await new Promise((resolve) =>
    view.onEngineStop(resolve).graphData({ nodes, links: links.map(([source, target]) => ({ source, target })) }),
  );
  view.pauseAnimation();
  Object.assign(view.camera(), { fov, far, near: 1 }).updateProjectionMatrix();
  return (time) => {
    view.camera().position.set(...eyeAt(time));
    // Resuming runs one cycle of its loop at once.
    view.resumeAnimation().pauseAnimation();
  };
}

export default { plain };
