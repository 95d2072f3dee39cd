import { Actions, after, Body, Entity, Mesh, playerActions, Sound, StateMachine } from 'proscenium';
import type { EventBus, Owner, Vec3 } from 'proscenium';
import { BALL_RADIUS } from './set.js';

export type Events = EventBus<{ crateFell: void; ballFell: void }>;

/** What sinks below this has left the deck for good. */
const BRINK = -3;

export class Crate extends Entity {
  readonly mesh = new Mesh(this, 'crate');
  readonly body: Body;
  readonly #thud = new Sound(this, 'thud');
  readonly #events: Events | undefined;

  constructor(owner: Owner, position: Vec3, events?: Events) {
    super(owner);
    this.#events = events;
    this.body = new Body(this, {
      shape: { type: 'box' },
      position,
      mass: 0.6,
      friction: 0.1,
      onCollisionEnter: (_other, { speed }) => {
        if (speed > 1) this.#thud.play({ volume: Math.min(1, speed / 8), rate: this.scene.random.range(0.85, 1.2) });
      },
    });
    this.mesh.follow(this.body);
  }

  override onForward(): void {
    if (this.body.getPosition()[1] > BRINK) return;
    this.#events?.emit('crateFell');
    this.destroy();
  }
}

const START: Vec3 = [0, BALL_RADIUS, 4];
const PUSH = 60;

export class Ball extends Entity {
  readonly body = new Body(this, {
    shape: { type: 'sphere', radius: BALL_RADIUS },
    position: START,
    mass: 4,
    friction: 1,
    linearDamping: 0.6,
    angularDamping: 0.6,
  });
  readonly mesh = new Mesh(this, 'ball').follow(this.body);
  readonly states: StateMachine<'rolling' | 'falling'>;
  readonly #actions = new Actions(this, playerActions);
  readonly #drag = { x: 0, z: 0 };

  constructor(owner: Owner, events: Events) {
    super(owner);
    const rolling = {
      forward: () => (this.body.getPosition()[1] < BRINK ? this.states.go('falling') : this.#steer()),
    };
    const falling = {
      enter: () => {
        events.emit('ballFell');
        after(this, 0.6, () => this.states.go('rolling'));
      },
      exit: () => this.body.setPosition(START[0], 3, START[2]).setVelocity(0, 0, 0).setAngularVelocity(0, 0, 0),
    };
    this.states = new StateMachine(this, { rolling, falling }, 'rolling');
  }

  #steer(): void {
    const { pointer } = this.input;
    const drag = this.#drag;
    drag.x = pointer.isDown ? drag.x + pointer.dx / 60 : 0;
    drag.z = pointer.isDown ? drag.z + pointer.dy / 60 : 0;
    const [right, up] = this.#actions.vector('move');
    const x = drag.x + right;
    const z = drag.z - up;
    const force = PUSH / Math.max(1, Math.sqrt(x * x + z * z));
    if (x !== 0 || z !== 0) this.body.applyForce(x * force, 0, z * force);
  }
}

/** Three crates, then two, then one. */
export function pyramid(x: number, z: number): Vec3[] {
  return [3, 2, 1].flatMap((count, row) =>
    Array.from({ length: count }, (_, i): Vec3 => [x + (i - (count - 1) / 2) * 1.1, row + 0.5, z]),
  );
}
