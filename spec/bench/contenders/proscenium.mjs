import * as P from '../../../dist/esm/index.js';
import { LIGHT, ROUGHNESS, TICK, turnOver } from '../workloads.mjs';

const { Camera, DirectionalLight, Engine, Entity, Geometry, Material, Mesh, Scene } = P;

async function plain(canvas, workload, prepare) {
  const { things, colors, camera, heightAt, angleAt, shown, turnover } = workload;
  const cubes = colors.map((_, i) => `cube ${i}`);
  let time = 0;

  class Still extends Entity {
    constructor(owner, thing, model = cubes[thing.color], parent) {
      super(owner);
      this.thing = thing;
      this.mesh = new Mesh(this, model, { position: [thing.x, thing.y, thing.z], scale: thing.scale, parent });
    }
  }

  class Turner extends Still {
    onForward() {
      this.mesh.setAxisAngle(this.thing.axis, angleAt(this.thing, time));
    }
  }

  class Mover extends Still {
    onForward() {
      const { thing, mesh } = this;
      mesh.setPosition(thing.x, heightAt(thing, time), thing.z);
      mesh.setAxisAngle(thing.axis, angleAt(thing, time));
    }
  }

  class Workload extends Scene {
    camera = new Camera(this, camera);
    light = new DirectionalLight(this, LIGHT);
    entities = [];

    onEnter() {
      const cube = P.box();
      const materials = colors.map((color) => new Material({ color, roughness: ROUGHNESS }));
      cubes.forEach((name, i) => this.models.add(name, { geometry: cube, material: materials[i] }));
      const Thing = heightAt ? Mover : angleAt ? Turner : Still;
      things.slice(0, shown).forEach((thing, i) => {
        const model = thing.geometry && `gem ${i}`;
        if (model) this.models.add(model, { geometry: new Geometry(thing.geometry), material: materials[thing.color] });
        this.entities.push(new Thing(this, thing, model, thing.parent >= 0 ? this.entities[thing.parent].mesh : null));
      });
    }

    onForward(dt) {
      time += dt;
      if (camera.yawAt) this.camera.setEuler(camera.pitch, camera.yawAt(time), 0);
      if (turnover) turnOver(workload, time - TICK / 2, this.replace);
    }

    replace = (seat, thing) => {
      this.entities[seat].destroy();
      this.entities[seat] = new Still(this, thing);
    };
  }

  const engine = new Engine({ canvas, clock: 'manual', antialias: false });
  prepare?.(engine);
  engine.run(Workload);
  await engine.ready();
  // Frames fall half way between ticks, so each one runs a tick and interpolates.
  let last = 0;
  return (now) => {
    engine.step(now - last);
    last = now;
  };
}

const withThreads = (engine) => new P.Threads(engine, { threshold: 4096 });
/** Leaves the draw calls out, and so leaves the cores to the game, as a GPU would. */
const undrawn = (engine) => Object.assign(engine.ports.device, { draw() {} }) && engine;

export default {
  plain,
  threads: (canvas, workload) => plain(canvas, workload, withThreads),
  'plain, undrawn': (canvas, workload) => plain(canvas, workload, undrawn),
  'threads, undrawn': (canvas, workload) => plain(canvas, workload, (engine) => withThreads(undrawn(engine))),
};
