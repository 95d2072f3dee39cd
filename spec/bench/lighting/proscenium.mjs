import * as P from '../../../dist/esm/index.js';
import { ROUGHNESS } from '../workloads.mjs';
import { FLOOR_COLOR, moves, placeLamp } from './workloads.mjs';

const { Camera, DirectionalLight, Engine, Entity, Material, Mesh, PointLight, Scene } = P;
const UP = [0, 1, 0];

async function plain(canvas, { things, colors, floor, lamps = [], sun, ambient, camera, heightAt, angleAt }, deferred) {
  let time = 0;

  class Still extends Entity {
    constructor(owner, thing) {
      super(owner);
      this.thing = thing;
      this.mesh = new Mesh(this, `cube ${thing.color}`, { position: [thing.x, thing.y, thing.z], scale: thing.scale });
    }
  }

  class Mover extends Still {
    onForward() {
      const { thing, mesh } = this;
      mesh.setPosition(thing.x, heightAt(thing, time), thing.z);
      mesh.setAxisAngle(UP, angleAt(thing, time));
    }
  }

  class Lamp extends Entity {
    constructor(owner, lamp) {
      super(owner);
      this.lamp = lamp;
      this.light = new PointLight(this, { color: lamp.color, intensity: lamp.intensity, range: lamp.range });
    }

    onForward() {
      placeLamp(this.lamp, time, this);
    }

    set(x, y, z) {
      this.light.setPosition(x, y, z);
    }
  }

  class Workload extends Scene {
    camera = new Camera(this, camera);

    onEnter() {
      const add = (name, geometry, color) =>
        this.models.add(name, { geometry, material: new Material({ color, roughness: ROUGHNESS }) });
      const cube = P.box();
      colors.forEach((color, i) => add(`cube ${i}`, cube, color));
      add('floor', P.plane({ width: floor[0], depth: floor[1] }), FLOOR_COLOR);
      // By default this floor casts too, which is work that the peers are spared.
      new Mesh(this, 'floor');
      for (const thing of things) new (moves(thing) ? Mover : Still)(this, thing);
      for (const lamp of lamps) new Lamp(this, lamp);
      if (sun) new DirectionalLight(this, { ...sun, shadows: true });
      if (deferred) new P.DeferredPipeline(this);
      if (ambient) this.ambient = [ambient, ambient, ambient];
    }

    onForward(dt) {
      time += dt;
      this.camera.setEuler(camera.pitch, camera.yawAt(time), 0);
    }
  }

  const engine = new Engine({ canvas, clock: 'manual', antialias: false });
  engine.run(Workload);
  await engine.ready();
  // Frames fall half way between ticks, so each one runs a tick and interpolates.
  let last = 0;
  return (now) => {
    engine.step(now - last);
    last = now;
  };
}

export default { plain, deferred: (canvas, workload) => plain(canvas, workload, true) };
