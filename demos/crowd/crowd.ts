import * as P from 'proscenium';
import { Runner } from './runner.js';

const INNER = 3.6;
/** The square meters that each has to itself. */
const ROOM = 3.2;

export class Crowd extends P.Scene {
  static override async load(assets: P.Assets): Promise<void> {
    // The far model has the same bones and no clips: it plays the near one's.
    await Promise.all([
      P.loadModel(assets, 'runner', 'runner.glb'),
      P.loadModel(assets, 'runner, far', 'runner-far.glb'),
    ]);
    const solid = (geometry: P.Geometry, color: string, roughness = 0.9): P.ModelPart => ({
      geometry,
      material: new P.Material({ color, roughness }),
    });
    const balloon = new P.Model([
      { parts: [solid(P.cylinder({ radius: 0.005, height: 1.3, segments: 4 }), 'white')], position: [0, 0.65, 0] },
      {
        parts: [solid(P.sphere({ radius: 0.22, segments: 16 }), 'white', 0.2)],
        position: [0, 1.5, 0],
        scale: [1, 1.15, 1],
      },
    ]);
    assets.models.add('balloon', balloon);
    assets.models.add('square', solid(P.plane({ width: 800, depth: 800 }), '#dccdb4'));
    assets.models.add('lawn', solid(P.cylinder({ radius: INNER - 0.8, height: 0.3, segments: 48 }), '#6f9a4a'));
    assets.models.add('hoop', {
      geometry: P.torus({ radius: 1.1, tubeRadius: 0.11 }),
      material: new P.Material({ color: '#ffcf6b', metallic: 1, roughness: 0.25 }),
    });
  }

  readonly camera = new P.OrbitCamera(this, {
    fov: 40,
    near: 0.3,
    far: 500,
    focus: [0, 0.8, 0],
    distance: 15,
    pitch: -0.37,
    maxPitch: -0.02,
    maxDistance: 90,
  });
  readonly sun = new P.DirectionalLight(this, {
    direction: [1.6, -1.5, -0.7],
    color: '#fff1dc',
    intensity: 2.8,
    shadows: { distance: 45 },
  });
  readonly runners: Runner[] = [];
  count = 500;

  override onEnter(): void {
    new P.Sky(this, { ground: '#dccdb4' });
    new P.Fog(this, { color: '#cfd3d4', density: 0.012, start: 25 });
    new P.Mesh(this, 'square');
    new P.Mesh(this, 'lawn');
    // A clip made in code, on a mesh with no bones.
    const turns = [0, 1, 2, 3, 4].map((quarter) => [
      0,
      P.sin((quarter * Math.PI) / 4),
      0,
      P.cos((quarter * Math.PI) / 4),
    ]);
    const spin = new P.Clip({ tracks: [{ property: 'rotation', times: [0, 3, 6, 9, 12], values: turns }] });
    const pivot = new P.SceneNode(this, { position: [0, 1.5, 0] });
    new P.Mesh(this, 'hoop', { parent: pivot }).tilt(Math.PI / 2);
    new P.Animator(this, pivot).play(spin);
    this.onForward();
  }

  override onForward(): void {
    const { runners } = this;
    while (runners.length < this.count)
      runners.push(new Runner(this, Math.sqrt(INNER * INNER + (runners.length * ROOM) / Math.PI)));
    for (const runner of runners.splice(this.count)) runner.destroy();

    const click = this.input.popPointer('click');
    const picked = click && P.pick(this.camera, click.x, click.y)?.mesh.owner;
    if (picked instanceof Runner) picked.wave();
    if (this.input.popKey('Space')) for (const runner of runners) runner.wave();
  }
}
