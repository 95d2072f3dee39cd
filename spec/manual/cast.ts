// The classes of the game that the manual's samples seem to be from.
import * as P from 'proscenium';

export interface Events {
  killed: string;
}

export class Enemy extends P.Entity {
  readonly mesh = new P.Mesh(this, 'crate');
  flee = () => this.mesh.translate(1, 0, 0);
}

export class Hero extends P.Entity {
  readonly name = 'Ada';
  readonly health = new P.Health(this);
  gold = 1;
}

export class Player extends Hero {
  readonly body = new P.Body(this, { shape: { type: 'sphere' } });
  speed = 5;
}

export class Guard extends Player {
  readonly post: number[];
  readonly brain = new P.BehaviorTree(this, {}, (nodes) => nodes.wait(1));

  constructor(owner: P.Owner, post: number[]) {
    super(owner);
    this.post = post;
  }
}

export class Door extends P.Entity {
  readonly name = 'front';
  open = false;

  constructor(owner: P.Owner, node: P.SceneNode, speed: number) {
    super(owner);
    P.tween(this, node, { position: [0, 2, 0] }, { duration: 2 / speed });
  }
}

export class Lever extends P.Entity {
  constructor(owner: P.Owner, position: P.Vec3Like, door: Door) {
    super(owner);
    new P.Body(this, { shape: { type: 'box' }, position, trigger: true, onTriggerEnter: () => (door.open = true) });
  }
}

export class Bullet extends P.Entity {}
export class Spark extends P.Entity {}
export class Pause extends P.Overlay<'resume' | 'quit'> {}
export class Level2 extends P.Scene {}

export class Title extends P.Scene<number | 'lost'> {
  override onForward = () => this.exit(1);
}

export class Level extends P.Scene<number | 'lost', { lives: number } | undefined> {
  score = 0;
  readonly player = new Player(this);
  override onForward = () => this.exit(2);
}

export { Title as Hall } from '../../demos/crates/menus.js';
export { flow } from '../../demos/crates/crates.js';
