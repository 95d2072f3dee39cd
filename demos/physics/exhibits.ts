import { BallJoint, Entity, every, HingeJoint, SliderJoint } from 'proscenium';
import type { Body, Owner, Vec3 } from 'proscenium';
import { Thing } from './thing.js';

const STONE = '#66718a';
const IRON = '#39404f';
const WOOD = '#c99a62';
const BRIGHT = ['#f2685c', '#f6b44b', '#57c7a3', '#5aa7f0', '#b08af0'];

const fixture = (owner: Owner, size: Vec3, position: Vec3): Thing =>
  new Thing(owner, { type: 'static', size, position, color: STONE });

export function tower(owner: Owner, x: number, z: number): void {
  for (let i = 0; i < 10; i++) {
    const rotation = [0, Math.sin(i / 12), 0, Math.cos(i / 12)];
    new Thing(owner, { size: [0.9, 0.7, 0.9], position: [x, 0.35 + 0.7 * i, z], rotation, color: BRIGHT[i % 5] });
  }
}

export function pyramid(owner: Owner, x: number, z: number): void {
  for (let row = 0; row < 7; row++) {
    for (let i = 0; i < 7 - row; i++) {
      const position = [x + 0.86 * (i - (6 - row) / 2), 0.4 + 0.8 * row, z];
      new Thing(owner, { size: [0.8, 0.8, 0.8], position, color: BRIGHT[row % 5] });
    }
  }
}

/** A ball of 40 kg on links of 2 kg, let go at two stacks of drums. */
export function wreckingBall(owner: Owner, x: number, z: number): void {
  const top = 7.4;
  const angle = 1.1;
  const at = (length: number): Vec3 => [x + length * Math.sin(angle), top - length * Math.cos(angle), z];
  const rotation = [0, 0, Math.sin(angle / 2), Math.cos(angle / 2)];
  fixture(owner, [0.35, top + 0.4, 0.35], [x, top / 2 + 0.2, z - 2]);
  for (let i = 0; i < 8; i++) {
    const position = [x - 2, 0.4 + 0.8 * (i >> 1), z + 0.75 * (i & 1) - 0.375];
    new Thing(owner, { form: 'cylinder', size: [0.7, 0.8, 0.7], position, color: BRIGHT[i % 5] });
  }
  let above = fixture(owner, [0.3, 0.3, 2.4], [x, top + 0.15, z - 0.9]).body;
  for (let i = 0; i <= 12; i++) {
    const { body } =
      i < 12
        ? new Thing(owner, {
            form: 'capsule',
            size: [0.2, 0.4, 0.2],
            position: at(0.4 * i + 0.2),
            rotation,
            mass: 2,
            color: '#aab3c5',
          })
        : new Thing(owner, { form: 'sphere', size: [1.5, 1.5, 1.5], position: at(5.55), mass: 40, color: IRON });
    new BallJoint(owner, body, above, { anchor: at(0.4 * i) });
    above = body;
  }
}

/** Planks on hinges, hung slack between two piers. */
export function bridge(owner: Owner, x: number, z: number): void {
  const sag = (i: number): Vec3 => [x + 0.6 * (i - 5), 2.2 - 0.024 * i * (10 - i), z];
  for (const side of [-3.5, 3.5]) fixture(owner, [1, 2.2, 2], [x + side, 1.1, z]);
  let before: Body | null = null;
  for (let i = 0; i < 10; i++) {
    const slope = Math.atan2(sag(i + 1)[1] - sag(i)[1], 0.6);
    const rotation = [0, 0, Math.sin(slope / 2), Math.cos(slope / 2)];
    const { body }: Thing = new Thing(owner, {
      size: [0.5, 0.1, 1.8],
      position: sag(i + 0.5),
      rotation,
      mass: 3,
      color: WOOD,
    });
    new HingeJoint(owner, body, before, { anchor: sag(i), axis: [0, 0, 1] });
    if (i === 9) new HingeJoint(owner, body, null, { anchor: sag(10), axis: [0, 0, 1] });
    before = body;
  }
  new Thing(owner, {
    form: 'cylinder',
    size: [0.9, 1.2, 0.9],
    position: [x - 2.2, 3, z],
    rotation: [1, 0, 0, 1],
    mass: 8,
    color: BRIGHT[0],
  });
}

/** A motor sweeps a paddle round a pen of loose things, and they light up in the trigger over half of it. */
export class Mixer extends Entity {
  /** How many are in the trigger. */
  count = 0;

  constructor(owner: Owner, x: number, z: number) {
    super(owner);
    for (let i = 0; i < 12; i++) {
      const angle = (i * Math.PI) / 6;
      const pose = {
        position: [x + 3 * Math.sin(angle), 0.3, z + 3 * Math.cos(angle)],
        rotation: [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)],
      };
      new Thing(this, { type: 'static', size: [1.66, 0.6, 0.2], ...pose, color: STONE });
    }
    const paddle = new Thing(this, { size: [5.4, 0.5, 0.2], position: [x, 0.3, z], mass: 20, color: IRON });
    new HingeJoint(this, paddle.body, null, { motor: { speed: 0.9, maxForce: 600 } });
    for (let i = 0; i < 12; i++) {
      const form = (['sphere', 'box', 'cylinder', 'capsule'] as const)[i % 4];
      const size: Vec3 = form === 'capsule' ? [0.4, 0.8, 0.4] : [0.55, 0.55, 0.55];
      new Thing(this, {
        form,
        size,
        position: [x + 1.9 * Math.sin(i / 2), 1.2, z + 1.9 * Math.cos(i / 2)],
        color: '#e8ecf4',
      });
    }
    const mark = (by: number) => (other: Body) => {
      const thing = other.entity;
      if (!(thing instanceof Thing) || thing === paddle) return;
      this.count += by;
      thing.mesh.tint = by > 0 ? '#2fe08a' : thing.color;
    };
    const zone = { size: [2, 1.3, 3.6] as Vec3, position: [x + 1.5, 0.66, z], color: '#2fe08a' };
    new Thing(this, { ...zone, trigger: true, onTriggerEnter: mark(1), onTriggerExit: mark(-1) }).mesh.opacity = 0.22;
  }
}

/** A slider whose motor turns back every two seconds, with a ball that bounces on it. */
export function lift(owner: Owner, x: number, z: number): void {
  fixture(owner, [0.25, 3.6, 0.25], [x, 1.8, z - 1.05]);
  const { body } = new Thing(owner, { size: [1.8, 0.2, 1.8], position: [x, 0.3, z], mass: 30, color: WOOD });
  const slider = new SliderJoint(owner, body, null, {
    axis: [0, 1, 0],
    limits: [0, 2.6],
    motor: { speed: 1.5, maxForce: 900 },
  });
  every(owner, 2, () => (slider.motor = { speed: -(slider.motor?.speed ?? 0), maxForce: 900 }));
  new Thing(owner, {
    form: 'sphere',
    size: [0.8, 0.8, 0.8],
    position: [x, 3, z],
    restitution: 0.7,
    lockPosition: 'xz',
    color: BRIGHT[3],
  });
}
