import { Component, findAll } from 'proscenium';
import type { Owner, Scene, SceneNode } from 'proscenium';
import { distance, nearest } from '../world/space.js';
import type { Spot } from '../world/space.js';

const REACH = 3;

export interface Use {
  /** What using it would do now, if anything: `Light the brazier`. */
  offer(): string | undefined;
  use(): void;
}

/** Gives its owner a place at which the player can press `interact`. */
export class Usable extends Component {
  constructor(
    owner: Owner,
    readonly node: SceneNode,
    readonly how: Use,
  ) {
    super(owner);
  }
}

export function useAt(scene: Scene, spot: Spot): Use | undefined {
  const atHand = findAll(scene, Usable).filter(({ node, how }) => distance(node, spot) < REACH && how.offer());
  return nearest(atHand, ({ node }) => node, spot)?.how;
}
