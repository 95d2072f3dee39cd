import * as P from 'proscenium';
import { progress } from '../rules/progress.js';
import { distance } from '../world/space.js';
import { heroOf } from './hero.js';

const SPEED = 2.2;
/** The seconds that it waits for a rider to be well on. */
const PAUSE = 0.8;

/** Once its scale has been loaded, it takes a rider to its other end, and comes to whoever is waiting. */
export class Lift extends P.Entity {
  readonly body: P.Body;
  /** The height that it is at, or making for. */
  goal: number;
  readonly states: P.StateMachine<'waiting' | 'moving' | 'unloading'> = new P.StateMachine(
    this,
    {
      waiting: { enter: () => (this.#boarded = 0), forward: (dt) => this.#wait(dt) },
      moving: { enter: () => this.#winch.play(), forward: (dt) => this.#move(dt), exit: () => this.#winch.stop() },
      // Or it would take its rider straight back.
      unloading: { forward: () => this.#isInShaft || this.states.go('waiting') },
    },
    'waiting',
  );
  readonly #ends: [bottom: number, top: number];
  readonly #wheel: P.SceneNode;
  readonly #winch: P.Sound;
  #boarded = 0;

  constructor(owner: P.Owner, { body, position, properties }: P.PrefabObject, wheel: P.SceneNode) {
    super(owner);
    this.body = body!;
    this.goal = position[1];
    this.#wheel = wheel;
    this.#ends = [position[1], position[1] + Number(properties.rise)];
    const source = new P.SoundSource(this, { parent: wheel, referenceDistance: 10 });
    this.#winch = new P.Sound(this, 'sounds', { sprite: 'winch', source, loop: true });
  }

  get #isInShaft(): boolean {
    const [x, , z] = this.body.getPosition();
    const [u, , w] = heroOf(this).character.getPosition();
    return distance([x, 0, z], [u, 0, w]) < 2.4;
  }

  get #isRidden(): boolean {
    return heroOf(this).character.ground?.body === this.body;
  }

  #wait(dt: number): void {
    const { character } = heroOf(this);
    const [bottom, top] = this.#ends;
    if (!progress.of(this).quests.progress('lift')[0].met || !character.grounded) return;
    const [near, far] = character.getPosition()[1] > top - 1 ? [top, bottom] : [bottom, top];
    this.#boarded = this.#isRidden ? this.#boarded + dt : 0;
    const goal = this.#boarded > PAUSE ? far : near;
    if (goal === this.goal) return;
    this.goal = goal;
    this.states.go('moving');
  }

  #move(dt: number): void {
    const [x, y, z] = this.body.getPosition();
    const headroom = y - heroOf(this).character.getPosition()[1];
    const step = Math.min(Math.max(this.goal - y, -SPEED * dt), SPEED * dt);
    if (step < 0 && this.#isInShaft && headroom > 1 && headroom < 2.6)
      return void progress.of(this).events.emit('notice', 'Stand clear of the lift');
    this.body.moveTo([x, y + step, z]);
    this.#wheel.roll(step);
    if (Math.abs(step) < 1e-6) this.states.go(this.#isRidden ? 'unloading' : 'waiting');
  }
}
