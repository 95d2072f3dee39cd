import * as P from 'proscenium';
import { Usable } from './usable.js';

const SIDE = 1.2;

/** It slides and never turns, so it goes just where it is pushed. */
export class Crate extends P.Entity {
  readonly body: P.Body;
  readonly home: P.Vec3;

  constructor(owner: P.Owner, { node, position }: P.PrefabObject) {
    super(owner);
    this.home = position;
    this.body = new P.Body(this, {
      shape: { type: 'box', size: [SIDE, SIDE, SIDE] },
      position,
      mass: 42,
      linearDamping: 0.995,
      lockRotation: true,
    });
    node.follow(this.body);
  }
}

/** Counts what stands on it, and lights a mark for each. */
export class Plate extends P.Entity {
  readonly node: P.SceneNode;
  readonly #load = new Set<P.Body>();
  readonly #marks: P.Mesh[];

  constructor(owner: P.Owner, { node, position, properties }: P.PrefabObject, weighs: (thing?: P.Entity) => boolean) {
    super(owner);
    const [width, depth] = properties.size as number[];
    const source = new P.SoundSource(this, { position, referenceDistance: 6 });
    const weigh = (other: P.Body, isOn: boolean): void => {
      if (!weighs(other.entity)) return;
      this.#load[isOn ? 'add' : 'delete'](other);
      source.play('sounds', { sprite: 'clunk', rate: isOn ? 1 : 0.8 });
      this.#show();
    };
    this.node = node;
    this.#marks = node.children as P.Mesh[];
    // Smaller than it looks, so that a crate must be half on it.
    new P.Body(this, {
      shape: { type: 'box', size: [width - 0.9, 1, depth - 0.9] },
      position,
      trigger: true,
      onTriggerEnter: (other) => weigh(other, true),
      onTriggerExit: (other) => weigh(other, false),
    });
    this.#show();
  }

  get isDown(): boolean {
    return this.#load.size >= this.#marks.length;
  }

  #show(): void {
    this.#marks.forEach((mark, i) => (mark.tint = i < this.#load.size ? [3, 3, 3] : '#33304d'));
  }
}

/** Hangs on a hinge. Ringing it puts the crates back, so the puzzle can never be spoilt. */
export class Bell extends P.Entity {
  constructor(owner: P.Owner, { node, position }: P.PrefabObject) {
    super(owner);
    const body = new P.Body(this, {
      shape: { type: 'sphere', radius: 0.3, offset: [0, -0.45, 0] },
      position,
      mask: 0,
      angularDamping: 0.9,
    });
    const source = new P.SoundSource(this, { position, referenceDistance: 6 });
    new P.HingeJoint(this, body, null, { anchor: position, axis: [1, 0, 0] });
    node.follow(body);
    const ring = (): void => {
      body.applyImpulse(0, 0, 2);
      source.play('sounds', { sprite: 'bell' });
      for (const crate of P.findAll(this.scene, Crate)) crate.body.setPosition(crate.home).setVelocity(0, 0, 0);
    };
    new Usable(this, node, { offer: () => 'Ring to put the crates back', use: ring });
  }
}
