import { box, Camera, cos, DirectionalLight, Entity, every, Material, Mesh, Scene, SceneNode, sin } from 'proscenium';
import type { Owner, JobPoses, Threads } from 'proscenium';

const COLORS = ['#fff3d1', '#ffd479', '#ffa05c', '#ff6b81', '#d861d8', '#8d6bff', '#4f8cff', '#3fd0f0'];
const ARMS = 3;
const RADIUS = 40;

/** One object for one thing, written the plain way. Nothing here asks for instancing. */
class Mote extends Entity {
  readonly mesh: Mesh;
  readonly #axis: number[];
  readonly #radius: number;
  readonly #height: number;
  readonly #phase: number;
  #angle: number;

  constructor(owner: Owner, turned: number) {
    super(owner);
    const { random } = this.scene;
    const scatter = (): number => random.next() + random.next() + random.next() - 1.5;
    const out = random.next();
    this.#radius = 1 + out * RADIUS + scatter();
    this.#height = scatter() * (3 - 2 * out);
    this.#angle = turned + (random.int(1, ARMS) * 2 * Math.PI) / ARMS - out * 4.5 + scatter() * (0.9 - 0.55 * out);
    this.#phase = random.range(0, 2 * Math.PI);
    this.#axis = [scatter(), 1, scatter()];
    const color = COLORS[Math.floor(out * COLORS.length)];
    this.mesh = new Mesh(this, color, { scale: random.range(0.12, 0.36) });
    this.onForward(0);
  }

  override onForward(dt: number): void {
    this.#angle += dt / 8;
    const angle = this.#angle;
    const swirl = angle * 9 + this.#phase;
    const radius = this.#radius + cos(swirl);
    this.mesh.setPosition(radius * cos(angle), this.#height + 0.6 * sin(swirl), radius * sin(angle));
    this.mesh.setAxisAngle(this.#axis, swirl * 2);
  }
}

/** A job: it runs in a worker, and sees only its arguments. */
function meanRadius({ count, positions }: JobPoses): number {
  let sum = 0;
  for (let at = 0; at < positions.length; at += 3) sum += Math.hypot(positions[at], positions[at + 2]);
  return sum / count;
}

export class Swarm extends Scene<never, { count: number; threads: Threads; onRadius: (radius: number) => void }> {
  readonly yaw = new SceneNode(this);
  readonly pitch = new SceneNode(this, { parent: this.yaw });
  readonly camera = new Camera(this, { parent: this.pitch, position: [0, -4, 68], fov: 45 });
  readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 3 });
  readonly #motes: Mote[] = [];
  readonly #view = { yaw: 0, pitch: -0.6 };
  #time = 0;

  override onEnter(): void {
    this.background = '#080a16';
    this.ambient = [0.3, 0.3, 0.36];
    const geometry = box();
    // Eight materials, one draw call: a material's numbers are data.
    for (const color of COLORS) this.models.add(color, { geometry, material: new Material({ color, roughness: 0.5 }) });
    this.onForward(0);
    const { threads, onRadius } = this.data;
    every(this, 2, () =>
      threads.run(this, { nodes: this.#motes.map(({ mesh }) => mesh), job: meanRadius, onResult: onRadius }),
    );
  }

  override onForward(dt: number): void {
    this.#time += dt;
    while (this.#motes.length < this.data.count) this.#motes.push(new Mote(this, this.#time / 8));
    for (const mote of this.#motes.splice(this.data.count)) mote.destroy();

    const { isDown, dx, dy } = this.input.pointer;
    if (isDown) {
      this.#view.yaw -= dx / 200;
      this.#view.pitch = Math.max(-1.5, Math.min(1.5, this.#view.pitch - dy / 200));
    }
    this.yaw.setAxisAngle([0, 1, 0], this.#view.yaw);
    this.pitch.setAxisAngle([1, 0, 0], this.#view.pitch);
  }
}
