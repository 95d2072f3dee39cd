import * as P from 'proscenium';
import { EMBERS_TO_A_FIRE } from '../rules/items.js';
import { progress } from '../rules/progress.js';
import { Fire, lightLamps } from '../world/lights.js';
import { distance } from '../world/space.js';
import type { Spot } from '../world/space.js';
import { Usable } from './usable.js';

/** No wisp hunts within this many meters of a burning brazier. */
const SHELTER = 6;

/** Spends the embers for a fire, or tells the player why not. */
export function kindle(owner: P.Owner): boolean {
  const { bag, events } = progress.of(owner);
  if (bag.has('flint') && bag.remove('ember', EMBERS_TO_A_FIRE)) {
    P.playSound(owner, 'sounds', { sprite: 'kindle' });
    return true;
  }
  const lack = `It takes ${EMBERS_TO_A_FIRE} embers, and you have ${bag.count('ember')}`;
  events.emit('notice', bag.has('flint') ? lack : 'You have nothing to strike a spark with');
  return false;
}

export class Brazier extends P.Entity {
  /** The fire is made as the state is entered, so one that is restored from a save burns too. */
  readonly states = new P.StateMachine(this, { cold: {}, burning: { enter: () => this.#burn() } }, 'cold');

  constructor(
    owner: P.Owner,
    readonly node: P.SceneNode,
    readonly fire: string,
  ) {
    super(owner);
    new Usable(this, node, { offer: () => (this.isLit ? undefined : 'Light the brazier'), use: () => this.#light() });
  }

  get isLit(): boolean {
    return this.states.current === 'burning';
  }

  #light(): void {
    if (!kindle(this)) return;
    this.states.go('burning');
    progress.of(this).events.emit('kindled');
  }

  #burn(): void {
    new Fire(this, this.node);
    lightLamps(this, this.fire, this.node);
  }
}

export const isSheltered = (scene: P.Scene, spot: Spot): boolean =>
  P.findAll(scene, Brazier).some(({ isLit, node }) => isLit && distance(node, spot) < SHELTER);
