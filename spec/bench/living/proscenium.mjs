import * as P from '../../../dist/esm/index.js';
import { LIGHT } from '../workloads.mjs';
import { DOT, RUNNER } from './workloads.mjs';

class Walker extends P.Entity {
  constructor(owner, { x, z, heading, time }) {
    super(owner);
    this.mesh = new P.Mesh(this, 'runner', { position: [x, 0, z] }).pan(heading);
    this.animator = new P.Animator(this, this.mesh).play('walk', { time });
  }
}

function addFountain(scene, { rate, lifetime, velocity, size, color, alpha, additive }) {
  const texture = new P.Texture({ width: 16, height: 16, pixels: DOT });
  new P.ParticleEmitter(scene, {
    rate,
    lifetime,
    velocity,
    size,
    additive,
    texture,
    colors: [color],
    alphaOverLife: [alpha, 0],
    warmUp: 3,
  });
}

function addTerrain(scene, heightmap, { flightAt }) {
  const layers = [
    { color: 'tan' },
    { color: 'olive', height: [50, 90] },
    { color: 'gray', slope: [0.6, 2] },
    { height: [90, 999] },
  ];
  const terrain = new P.Terrain(scene, { heightmap, layers });
  let time = 0;
  new P.Entity(scene).onForward = (dt) => {
    const { x, z, above, yaw } = flightAt((time += dt));
    scene.camera.setPosition(x, terrain.heightAt(x, z) + above, z).setEuler(-0.15, yaw, 0);
  };
}

export function sceneFor(workload) {
  const { things, side, rate, camera } = workload;
  let heightmap;
  return class Workload extends P.Scene {
    static async load(assets) {
      // Every engine skins the same triangles.
      if (things) await P.loadModel(assets, 'runner', RUNNER, { autoLod: false });
      const heights = P.fractalNoise({ height: 140, frequency: 0.004 });
      if (side) heightmap = await P.Heightmap.build({ heights, columns: side + 1, width: side });
    }

    camera = new P.Camera(this, camera).tilt(camera.pitch ?? 0);
    sun = new P.DirectionalLight(this, LIGHT);

    onEnter() {
      for (const thing of things ?? []) new Walker(this, thing);
      if (rate) addFountain(this, workload);
      if (side) addTerrain(this, heightmap, workload);
    }
  };
}

async function plain(canvas, workload) {
  const engine = new P.Engine({ canvas, clock: 'manual', antialias: false });
  engine.run(sceneFor(workload));
  await engine.ready();
  // Frames fall half way between ticks, so each one runs a tick and interpolates.
  let last = 0;
  return (now) => engine.step(-last + (last = now));
}

export default { plain };
