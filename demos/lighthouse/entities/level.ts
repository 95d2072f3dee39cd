import * as P from 'proscenium';
import { progress } from '../rules/progress.js';
import { Island } from '../world/island.js';
import { Brazier } from './brazier.js';
import { Bell, Crate, Plate } from './crates.js';
import { Find } from './find.js';
import { Gate } from './gate.js';
import { Hearth } from './hearth.js';
import { Hero, heroOf } from './hero.js';
import { Keeper } from './keeper.js';
import { Lift } from './lift.js';
import { Thinning } from './thinning.js';
import { Wisp } from './wisp.js';

/** The island, with an entity for each object of its file that has a part to play. */
export class Level extends Island {
  readonly floor = new P.Body(this, { type: 'static', shape: this.scenery.land.shape });
  readonly #thinning = new Thinning(this);

  constructor(owner: P.Owner) {
    super(owner, { colliders: true });
  }

  override onLoadObject(object: P.PrefabObject): P.Entity | void {
    const { name, node, position, properties } = object;
    switch (object.type) {
      case 'keeper':
        return new Keeper(this, node);
      case 'tree':
        return void this.#thinning.trees.push(node as P.Mesh);
      case 'find':
        return new Find(this, String(properties.item), position);
      case 'wisp':
        return new Wisp(this, this.scenery.land, position);
      case 'brazier':
        return new Brazier(this, node, String(properties.fire));
      case 'hearth':
        return new Hearth(this, node, this.scenery.land);
      case 'gate':
        return new Gate(this, object, properties.opener === 'plate' ? () => this.#isStoreOpen : () => this.#isYardOpen);
      case 'crate':
        return new Crate(this, object);
      case 'plate':
        return new Plate(
          this,
          object,
          (thing) => thing instanceof Crate || (name === 'Plate' && thing instanceof Hero),
        );
      case 'bell':
        return new Bell(this, object);
      case 'lift':
        return new Lift(this, object, this.getObject('Wheel').node);
      default:
        return super.onLoadObject(object);
    }
  }

  override onForward(): void {
    const { events } = progress.of(this);
    const { character } = heroOf(this);
    if (this.#isDown('Scale')) events.emit('loaded');
    if (character.grounded && this.isOnCrag(character.getPosition())) events.emit('arrived');
  }

  isOnCrag([, y]: P.Vec3): boolean {
    return y > this.getObject('Hearth').position[1] - 0.2;
  }

  get #isYardOpen(): boolean {
    return progress.of(this).quests.status('fires') === 'completed';
  }

  /** It never shuts the hero in. */
  get #isStoreOpen(): boolean {
    const { position, scale } = this.getObject('Store');
    const hero = heroOf(this).character.getPosition();
    return this.#isDown('Plate') || hero.every((at, axis) => Math.abs(at - position[axis]) < scale[axis]);
  }

  #isDown(plate: string): boolean {
    return (this.getObject(plate).entity as Plate).isDown;
  }
}
