import { defineSaves } from 'proscenium';
import type { StoreState, WorldState } from 'proscenium';

export interface Checkpoint {
  readonly progress: StoreState;
  readonly world: WorldState;
}

export const NAME = 'lighthouse';
export const SLOT = 'adventure';
export const saves = defineSaves<Checkpoint>({ game: NAME, persist: true });
