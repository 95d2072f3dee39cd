import * as P from 'proscenium';
import { progress } from '../rules/progress.js';
import { distance } from '../world/space.js';
import { heroOf } from './hero.js';

const SPEED = 2.2;

/** Once its scale has been loaded, it takes a rider to its other end, and comes to whoever is waiting. */
export class Lift extends P.Entity {
  readonly body: P.Body;
  /** The height that it is at, or making for. */
  goal: number;
  /** The seconds for which the hero has stood on it at rest, or -Infinity if that is how the hero came. */
  boarded = 0;
  readonly #ends: [number, number];
  readonly #wheel: P.SceneNode;
  readonly #winch: P.Sound;

  constructor(owner: P.Owner, { body, position, properties }: P.PrefabObject, wheel: P.SceneNode) {
    super(owner);
    [this.body, this.goal, this.#wheel] = [body!, position[1], wheel];
    this.#ends = [position[1], position[1] + Number(properties.rise)];
    const source = new P.SoundSource(this, { parent: wheel, referenceDistance: 10 });
    this.#winch = new P.Sound(this, 'sounds', { sprite: 'winch', source, loop: true });
  }

  override onForward(dt: number): void {
    if (!progress.of(this).quests.progress('lift')[0].met) return;
    const { character } = heroOf(this);
    const [[x, y, z], hero, [bottom, top]] = [this.body.getPosition(), character.getPosition(), this.#ends];
    const isInShaft = distance([x, 0, z], [hero[0], 0, hero[2]]) < 2.4;
    const isAboard = character.ground?.body === this.body;
    const isResting = Math.abs(this.goal - y) < 1e-3;

    if (!isInShaft) this.boarded = 0;
    else if (!isResting) this.boarded = -Infinity;
    else if (isAboard) this.boarded += dt;
    if (this.boarded > 0.8) this.goal = this.goal === top ? bottom : top;
    else if (!isInShaft && character.grounded) this.goal = hero[1] > top - 1 ? top : bottom;

    const isOverhead = isInShaft && hero[1] < y - 1 && hero[1] > y - 2.6;
    const step = Math.min(Math.max(this.goal - y, isOverhead ? 0 : -SPEED * dt), SPEED * dt);
    this.body.moveTo([x, y + step, z]);
    this.#wheel.roll(step);
    if (isResting) this.#winch.stop();
    else if (!this.#winch.playing) this.#winch.play();
    if (isResting && isAboard && y > top - 1) progress.of(this).events.emit('arrived');
  }
}
