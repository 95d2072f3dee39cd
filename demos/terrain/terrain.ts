import * as P from 'proscenium';
import { islandHeights, layers, pine, WIDTH } from './nature.js';

const LEVEL_COLORS = ['#ff4d4d', '#ffa52e', '#fff04d', '#4dff88', '#4dc4ff', '#c48bff'];

class Boulder extends P.Entity {
  constructor(owner: P.Owner, position: P.Vec3) {
    super(owner);
    new P.Mesh(this, 'boulder').follow(new P.Body(this, { shape: { type: 'sphere', radius: 3 }, mass: 500, position }));
    P.after(this, 40, () => this.destroy());
  }
}

export class Island extends P.Scene {
  static heightmap: P.Heightmap;

  static override async load({ models }: P.Assets): Promise<void> {
    // A million heights, a few milliseconds at a time.
    Island.heightmap ??= await P.Heightmap.build({ heights: islandHeights(), columns: 1025, width: WIDTH });
    models.add('pine', pine());
    models.add('boulder', {
      geometry: P.sphere({ radius: 3 }),
      material: new P.Material({ color: '#ff5a3c', roughness: 0.4 }),
    });
    models.add('sea', {
      geometry: P.plane({ width: 18_000, depth: 18_000 }),
      material: new P.Material({ color: '#0f5c7a', roughness: 0.15, opacity: 0.8, castShadows: false }),
    });
    models.add('deep', {
      geometry: P.plane({ width: 18_000, depth: 18_000 }),
      material: new P.Material({ color: '#c6b488', castShadows: false }),
    });
  }

  readonly terrain = new P.Terrain(this, {
    heightmap: Island.heightmap,
    layers: layers(),
    heightBlend: 4,
    slopeBlend: 0.15,
  });
  readonly floor = new P.Body(this, { type: 'static', shape: this.terrain.shape });
  readonly camera = new P.OrbitCamera(this, {
    fov: 45,
    near: 1,
    far: 12_000,
    focus: [0, 20, 0],
    distance: 620,
    yaw: 0.5,
    pitch: -0.24,
    maxPitch: 0,
    maxDistance: 1500,
  });
  readonly sun = new P.DirectionalLight(this, {
    direction: [0.9, -0.9, -1.1],
    color: '#fff0da',
    intensity: 3.2,
    shadows: { distance: 900 },
  });
  readonly outlines = new P.Lines(this, { visible: false, width: 1.5 });

  override onEnter(): void {
    new P.Sky(this, { ground: '#b9cbd8' });
    new P.Fog(this, { color: '#bfd0de', density: 0.0006, start: 300, falloff: 0.004 });
    new P.Mesh(this, 'sea');
    new P.Mesh(this, 'deep', { position: [0, -21.5, 0] });
    const woods = P.fractalNoise({ seed: 5, height: 2, frequency: 0.012, octaves: 3 });
    P.scatter(this, this.terrain, 'pine', {
      count: 4000,
      height: [6, 66],
      slope: [0, 0.55],
      density: (x, z) => 6 * (woods(x, z) - 0.98),
      scale: [0.7, 1.4],
      tints: ['white', '#d5e6a8', '#b5d1c0'],
    });
  }

  override onForward(dt: number): void {
    const { camera, terrain } = this;
    camera.yaw += 0.02 * dt;
    const [x, y, z] = camera.getPosition();
    if (y < terrain.heightAt(x, z) + 6) camera.pitch -= 0.6 * dt;
    const click = this.input.popPointer('click');
    const hit = click && P.pick(camera, click.x, click.y, { types: ['terrain'] });
    if (hit) new Boulder(this, [hit.point[0], hit.point[1] + 25, hit.point[2]]);
  }

  override onFrame(): void {
    const { outlines, terrain } = this;
    if (!outlines.visible) return;
    outlines.clear();
    for (const { level, column, row, cells } of terrain.chunks) {
      const at = (i: number, j: number): P.Vec3 => {
        const x = column + (cells * i) / 8 - WIDTH / 2;
        const z = row + (cells * j) / 8 - WIDTH / 2;
        return [x, terrain.heightAt(x, z) + 1 + level, z];
      };
      for (let i = 0; i < 8; i++) {
        outlines.add({ from: at(i, 0), to: at(i + 1, 0), color: LEVEL_COLORS[level] });
        outlines.add({ from: at(0, i), to: at(0, i + 1), color: LEVEL_COLORS[level] });
      }
    }
  }
}
