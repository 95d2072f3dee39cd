import { Actions, Body, Entity, Mesh, playerActions } from 'proscenium';
import type { Owner, Vec3 } from 'proscenium';

/** The force that rolls the ball, in newtons. */
const PUSH = 14;

export class Ball extends Entity {
  readonly body = new Body(this, { shape: { type: 'sphere', radius: 0.5 }, angularDamping: 0.9 });
  readonly mesh = new Mesh(this, 'ball').follow(this.body);
  readonly actions = new Actions(this, playerActions);

  constructor(owner: Owner, position: Vec3) {
    super(owner);
    this.body.setPosition(position);
  }

  override onForward(): void {
    const [right, up] = this.actions.vector('move');
    if (right || up) this.body.applyForce(PUSH * right, 0, -PUSH * up);
  }
}
