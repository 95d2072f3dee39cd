import { Actions, after, Entity, playerActions } from 'proscenium';
import type { Body, Owner, PrefabObject, SceneNode, Vec3 } from 'proscenium';
import { shadow } from './scenery.js';

function bodyOf({ name, body }: PrefabObject): Body {
  if (!body) throw new Error(`Give "${name}" the custom property "body".`);
  return body;
}

export class Player extends Entity {
  readonly body: Body;
  readonly #start: Vec3;
  readonly #push: number;
  readonly #actions = new Actions(this, playerActions);
  readonly #drag = { x: 0, z: 0 };

  constructor(owner: Owner, object: PrefabObject) {
    super(owner);
    this.body = bodyOf(object);
    this.#start = object.position;
    this.#push = Number(object.properties.push);
  }

  touches({ node }: Pickup): boolean {
    const here = this.body.getPosition();
    const there = node.getWorldPosition();
    return Math.hypot(...here.map((value, axis) => value - there[axis])) < 1;
  }

  override onForward(): void {
    const { input, body } = this;
    const drag = this.#drag;
    drag.x = input.pointer.isDown ? drag.x + input.pointer.dx / 60 : 0;
    drag.z = input.pointer.isDown ? drag.z + input.pointer.dy / 60 : 0;
    const [right, up] = this.#actions.vector('move');
    const x = drag.x + right;
    const z = drag.z - up;
    const force = this.#push / Math.max(1, Math.sqrt(x * x + z * z));
    const [vx, , vz] = body.getVelocity();
    body.applyForce(x * force - 8 * vx, 0, z * force - 8 * vz);
    if (body.getPosition()[1] < -8) body.setPosition(this.#start).setVelocity(0, 0, 0).setAngularVelocity(0, 0, 0);
  }
}

/** A coin or a key. When it is destroyed, the mesh that the prefab made for it goes too. */
export class Pickup extends Entity {
  readonly node: SceneNode;
  readonly #isTouched: (pickup: Pickup) => boolean;
  readonly #onTaken: () => unknown;

  constructor(
    owner: Owner,
    { node, position }: PrefabObject,
    isTouched: (pickup: Pickup) => boolean,
    onTaken: () => unknown,
  ) {
    super(owner);
    this.node = node.pan(position[0]);
    this.#isTouched = isTouched;
    this.#onTaken = onTaken;
    shadow(this, { above: { getPosition: () => node.getWorldPosition() }, size: 0.8 });
  }

  override onForward(dt: number): void {
    this.node.pan(2 * dt);
    if (!this.#isTouched(this)) return;
    this.#onTaken();
    this.destroy();
  }
}

export class Gate extends Entity {
  readonly #body: Body;
  readonly #speed: number;

  constructor(owner: Owner, object: PrefabObject) {
    super(owner);
    this.#body = bodyOf(object);
    this.#speed = Number(object.properties.speed);
  }

  /** It sinks into the ground, and is then gone. */
  open(): void {
    this.#body.setVelocity(0, -this.#speed, 0);
    after(this, 1.7 / this.#speed, () => this.destroy());
  }
}
