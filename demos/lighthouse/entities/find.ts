import * as P from 'proscenium';
import { Glow } from '../world/lights.js';

/** An ember or a flask, turning in the air until the hero comes near. */
export class Find extends P.Pickup {
  readonly #shown: P.Mesh;

  constructor(owner: P.Owner, item: string, position: P.Vec3) {
    super(owner, { item, position, radius: 1.7 });
    const isEmber = item === 'ember';
    const shown = new P.Mesh(this, item, { parent: this.node, tint: isEmber ? [2.4, 1.6, 1] : [1.6, 1.6, 1.6] });
    this.#shown = shown;
    P.tween(
      this,
      shown,
      { position: [0, 0.25, 0] },
      { duration: 1.1, easing: 'sineInOut', pingPong: true, times: Infinity },
    );
    if (isEmber) new Glow(this, shown, { intensity: 7, range: 3, size: 1.5 });
  }

  override onForward(dt: number): void {
    this.#shown.pan(1.5 * dt);
  }
}
