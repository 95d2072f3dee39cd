import * as P from 'proscenium';

const TAU = 2 * Math.PI;

/** A plinth, and above it a node that turns. */
abstract class Exhibit extends P.Entity {
  readonly stand: P.SceneNode;

  constructor(owner: P.Owner, name: string, position: P.Vec3) {
    super(owner);
    const plinth = new P.Mesh(this, 'plinth', { name, position });
    this.stand = new P.SceneNode(this, { parent: plinth, position: [0, 1.45, 0] });
  }

  override onForward(dt: number): void {
    this.stand.pan(dt / 2);
  }
}

/** Six shapes in a ring. They share a renderer, so they are one draw. */
export class Shapes extends Exhibit {
  constructor(owner: P.Owner, position: P.Vec3, unlit: boolean) {
    super(owner, unlit ? 'Unlit meshes' : 'Lit meshes', position);
    const material = new P.Material({ unlit, roughness: 0.35 });
    [P.torus(), P.cone(), P.capsule({ radius: 0.32, height: 1.2 }), P.box(), P.cylinder(), P.sphere()].forEach(
      (geometry, i) => {
        const name = `${unlit} ${i}`;
        this.scene.models.add(name, { geometry, material });
        const position = [0.7 * P.cos((i * TAU) / 6), i % 2 ? 0.35 : -0.35, 0.7 * P.sin((i * TAU) / 6)];
        const tint = `hsl(${i * 60 + 10}, 85%, 66%)`;
        new P.Mesh(this, name, { parent: this.stand, position, scale: 0.6, tint }).setEuler(0.9 * i + 1, i, 0);
      },
    );
  }
}

export class Flames extends Exhibit {
  constructor(owner: P.Owner, position: P.Vec3) {
    super(owner, 'Animated billboards', position);
    for (let i = 0; i < 5; i++) {
      const position = i ? [0.6 * P.cos((i * TAU) / 4), -1, 0.6 * P.sin((i * TAU) / 4)] : [0, -1, 0];
      const frames = Array.from({ length: 16 }, (_, frame) => (frame + 5 * i) % 16);
      new P.Sprite(this, 'flame', { parent: this.stand, position, scale: i ? 1 : 2.2 }).play({ frames, fps: 20 });
    }
  }
}

export class Knot extends Exhibit {
  constructor(owner: P.Owner, position: P.Vec3) {
    super(owner, 'Lines', position);
    const at = (t: number): P.Vec3 => {
      const out = 0.6 + 0.3 * P.cos(5 * TAU * t);
      return [out * P.cos(2 * TAU * t), out * P.sin(2 * TAU * t), 0.4 * P.sin(5 * TAU * t)];
    };
    const lines = new P.Lines(this, { parent: this.stand, units: 'meters' });
    for (let i = 0; i < 160; i++) {
      const [color, endColor] = [i, i + 1].map((step) => `hsl(${step * 2.25}, 95%, 65%)`);
      lines.add({
        from: at(i / 160),
        to: at((i + 1) / 160),
        color,
        endColor,
        width: 0.07 + 0.04 * P.cos((i * TAU) / 32),
      });
    }
  }
}

export class Globe extends Exhibit {
  constructor(owner: P.Owner, position: P.Vec3) {
    super(owner, 'Points', position);
    const points = Array.from({ length: 500 }, (_, i) => {
      const y = 1 - (i + 0.5) / 250;
      const out = Math.sqrt(1 - y * y);
      return {
        position: [out * P.cos(2.39996 * i), y, out * P.sin(2.39996 * i)],
        color: `hsl(${190 + i / 4}, 95%, 70%)`,
      };
    });
    new P.Points(this, { parent: this.stand, scale: 0.9, points, size: 0.07, units: 'meters' }).roll(0.4);
  }
}

/** A screen that shows what a second camera sees, on a sheet whose geometry ripples. */
export class Banner extends P.Entity {
  readonly #cloth = P.plane({ width: 4.8, depth: 2.7, segments: 16 });
  readonly #positions = this.#cloth.positions.slice();
  #time = 0;

  constructor(owner: P.Owner, position: P.Vec3, subject: P.SceneNode) {
    super(owner);
    const target = new P.RenderTarget(this, { width: 256, height: 144 });
    new P.Camera(this, { target, parent: subject, position: [0, 0.6, 2.2], far: 4, background: '#f3ead8' }).lookAt(
      subject,
    );
    const material = new P.Material({ colorMap: target.texture, unlit: true, doubleSided: true });
    this.scene.models.add('banner', { geometry: this.#cloth, material });
    new P.Mesh(this, 'banner', { name: 'Render to texture, on dynamic geometry', position }).tilt(Math.PI / 2);
  }

  override onFrame(dt: number): void {
    const positions = this.#positions;
    this.#time += dt;
    for (let at = 0; at < positions.length; at += 3) {
      positions[at + 1] = 0.12 * (positions[at + 2] + 1.35) * P.sin(2 * positions[at] - 2.5 * this.#time);
    }
    this.#cloth.update({ positions });
  }
}
