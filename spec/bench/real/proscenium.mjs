import * as P from '../../../dist/esm/index.js';
import { LIGHT } from '../workloads.mjs';
import { BACKGROUND, LENS, modelsOf, yawAt } from './scenes.mjs';

/** Returns a function that gives the size of a device's vertex and index buffers. */
function watchGeometry(device) {
  const { createBuffer, release } = device;
  const buffers = new Set();
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    if (descriptor.usage !== 'uniform') buffers.add(buffer);
    return buffer;
  };
  device.release = (resource) => {
    buffers.delete(resource);
    release.call(device, resource);
  };
  return () => [...buffers].reduce((sum, { size }) => sum + size, 0);
}

/** `quality` is left at its default, except for the rows that turn features off. */
export default async function start(canvas, { things, camera, shadows }, urlOf, quality) {
  let time = 0;

  class Thing extends P.Entity {
    constructor(owner, { model, position, scale }) {
      super(owner);
      this.mesh = new P.Mesh(this, model, { position, scale });
    }
  }

  class Turner extends Thing {
    onForward() {
      this.mesh.setEuler(0, yawAt(time), 0);
    }
  }

  class Level extends P.Scene {
    static async load(assets) {
      await Promise.all(modelsOf({ things }).map((name) => P.loadModel(assets, name, new URL(urlOf(name)))));
    }

    background = `rgb(${BACKGROUND.map((value) => 255 * value).join(' ')})`;
    camera = new P.Camera(this, { ...LENS, position: camera.position }).lookAt(camera.target);
    sun = new P.DirectionalLight(this, { ...LIGHT, shadows });
    things = things.map((thing) => (thing.turns ? new Turner(this, thing) : new Thing(this, thing)));
  }

  const engine = new P.Engine({ canvas, clock: 'manual', antialias: false });
  const geometryBytes = watchGeometry(engine.ports.device);
  if (quality) engine.use(P.Quality).set(quality);
  engine.run(Level);
  await engine.ready();
  return {
    engine,
    geometryBytes,
    moveCamera: ({ position, target }) => engine.scene.camera.setPosition(position).lookAt(target),
    draw(now) {
      time = now;
      engine.step();
    },
  };
}
