import * as P from 'proscenium';

// The gallery is a square grid of rooms. Lengths are in meters.
const ROOMS_PER_SIDE = 12;
const ROOM_SIZE = 12;
const WALL_HEIGHT = 5;
const DOOR_WIDTH = 3;
const WALL_COLORS = ['#e9dfcf', '#d9a58a', '#9db8ad', '#a9b4d0'];
/** Where the plinths stand, from a room's center. The paths between the doors are left clear. */
const PLINTHS = [-4.4, -2.4, 2.4, 4.4].flatMap((x) => [-4.4, -2.4, 2.4, 4.4].map((z) => [x, z]));

const centerOf = (room: number): number => (room - ROOMS_PER_SIDE / 2) * ROOM_SIZE;

/** 2,304 loaded sculptures of 9,216 triangles each. No code here simplifies them or hides those behind the walls. */
export class Gallery extends P.Scene {
  static override async load(assets: P.Assets): Promise<void> {
    await P.loadModel(assets, 'sculpture', 'knot.glb');
    const add = (name: string, geometry: P.Geometry, color: string): unknown =>
      assets.models.add(name, { geometry, material: new P.Material({ color }) });
    const wall = P.box({ size: [ROOM_SIZE - DOOR_WIDTH, WALL_HEIGHT, 0.4] });
    for (const color of WALL_COLORS) add(color, wall, color);
    add('plinth', P.box({ size: [0.7, 0.9, 0.7] }), '#f4f1ea');
    add('floor', P.plane({ width: 2000, depth: 2000 }), '#b9ab98');
  }

  readonly camera = new P.OrbitCamera(this, {
    fov: 60,
    near: 0.3,
    far: 900,
    focus: [0, 1.4, 0],
    distance: 5.5,
    yaw: 0.1,
    pitch: -0.2,
    maxPitch: -0.02,
    maxDistance: 150,
  });
  readonly sun = new P.DirectionalLight(this, {
    direction: [0.5, -1.4, -0.7],
    color: '#fff1dc',
    intensity: 2.4,
    shadows: { distance: 30 },
  });
  readonly caption = new P.Label(this, { text: '', anchor: 'bottom', size: 16, background: '#0009' });

  override onEnter(): void {
    this.background = '#bcd6ee';
    this.ambient = [0.36, 0.38, 0.44];
    new P.Mesh(this, 'floor');
    for (let row = 0; row < ROOMS_PER_SIDE; row++) {
      for (let column = 0; column < ROOMS_PER_SIDE; column++) this.#addRoom(centerOf(column), centerOf(row));
    }
  }

  override onFrame(): void {
    this.caption.text = `${this.engine.stats.triangles.toLocaleString('en')} triangles drawn`;
  }

  /** Adds a room's sculptures, and the two walls that cross at one of its corners. */
  #addRoom(x: number, z: number): void {
    const { random } = this;
    const position = [x + ROOM_SIZE / 2, WALL_HEIGHT / 2, z + ROOM_SIZE / 2];
    const color = random.pick(WALL_COLORS);
    new P.Mesh(this, color, { position });
    new P.Mesh(this, color, { position }).pan(Math.PI / 2);
    for (const [dx, dz] of PLINTHS) {
      new P.Mesh(this, 'plinth', { position: [x + dx, 0.45, z + dz] });
      new P.Mesh(this, 'sculpture', { position: [x + dx, 1.5, z + dz], scale: 0.18 }).pan(random.range(0, Math.PI));
    }
  }
}
