import { Entity } from 'proscenium';
import type { Mesh, Vec3 } from 'proscenium';
import { heroOf } from './hero.js';

/** The meters from the line of sight within which a tree is in the way. */
const CROWN = 1.9;
const PLACE: Vec3 = [0, 0, 0];

/** Fades the trees that stand between the camera and the hero. That is only for show, so it is done by the frame. */
export class Thinning extends Entity {
  readonly trees: Mesh[] = [];

  override onFrame(dt: number): void {
    const { camera, mesh } = heroOf(this);
    const [x, , z] = camera.getPosition();
    const [u, , w] = mesh.getPosition();
    const across = u - x;
    const along = w - z;
    for (const tree of this.trees) {
      const [treeX, , treeZ] = tree.getPosition(PLACE);
      const share = ((treeX - x) * across + (treeZ - z) * along) / (across * across + along * along);
      const offX = treeX - x - Math.max(share, 0) * across;
      const offZ = treeZ - z - Math.max(share, 0) * along;
      const isInTheWay = camera.active && share < 0.95 && offX * offX + offZ * offZ < CROWN * CROWN;
      const opacity = Math.min(Math.max(tree.opacity + (isInTheWay ? -4 : 4) * dt, 0.2), 1);
      if (opacity !== tree.opacity) tree.opacity = opacity;
    }
  }
}
