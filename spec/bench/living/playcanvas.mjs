import { stage } from '../contenders/playcanvas.mjs';
import { TICK } from '../workloads.mjs';
import { RUNNER } from './workloads.mjs';

/** An entity with an `anim` component for each. */
async function plain(canvas, { things, camera }) {
  const { app, render } = stage(canvas, { colors: [], camera: { ...camera, yawAt: () => 0 } });
  const { resource } = await new Promise((resolve, reject) =>
    app.assets.loadFromUrl(RUNNER, 'container', (error, asset) => (error ? reject(error) : resolve(asset))),
  );
  const anims = things.map(({ x, z, heading }) => {
    const entity = resource.instantiateRenderEntity({ castShadows: false });
    entity.setLocalPosition(x, 0, z);
    entity.setLocalEulerAngles(0, (heading * 180) / Math.PI, 0);
    app.root.addChild(entity);
    const anim = entity.addComponent('anim', { activate: true });
    anim.assignAnimation('walk', resource.animations[0].resource);
    return anim;
  });
  app.update(TICK);
  // Each frame moves them on by a tick, so they are put at their times only at the start and after a skip.
  let last = NaN;
  return (now) => {
    if (!(now - last < 1.5 * TICK))
      anims.forEach(
        ({ baseLayer }, i) => (baseLayer.activeStateCurrentTime = (things[i].time + now - TICK + 0.9) % 0.9),
      );
    render((last = now));
  };
}

export default { plain };
