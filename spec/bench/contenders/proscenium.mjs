import { box, Camera, DirectionalLight, Engine, Entity, Material, Mesh, Scene } from '../../../dist/esm/index.js';
import { COLORS, LIGHT, ROUGHNESS } from '../workloads.mjs';

async function plain(canvas, { things, camera, heightAt, angleAt }) {
  let time = 0;

  class Mover extends Entity {
    constructor(owner, thing) {
      super(owner);
      this.thing = thing;
      this.mesh = new Mesh(this, `cube ${thing.color}`);
    }

    onForward() {
      const { thing, mesh } = this;
      mesh.setPosition(thing.x, heightAt(thing, time), thing.z);
      mesh.setAxisAngle(thing.axis, angleAt(thing, time));
    }
  }

  class Movers extends Scene {
    onEnter() {
      const geometry = box();
      COLORS.forEach((color, i) => {
        this.models.add(`cube ${i}`, { geometry, material: new Material({ color, roughness: ROUGHNESS }) });
      });
      new Camera(this, camera);
      new DirectionalLight(this, LIGHT);
      for (const thing of things) new Mover(this, thing);
    }

    onForward(dt) {
      time += dt;
    }
  }

  const engine = new Engine({ canvas, clock: 'manual', antialias: false });
  engine.run(Movers);
  await engine.ready();
  // Frames fall half way between ticks, so each one runs a tick and interpolates.
  let shown = 0;
  return (now) => {
    engine.step(now - shown);
    shown = now;
  };
}

export default { movers: { plain } };
