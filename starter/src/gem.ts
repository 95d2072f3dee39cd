import { Body, Entity, Mesh } from 'proscenium';
import type { Owner, Vec3 } from 'proscenium';
import { Ball } from './ball';

export class Gem extends Entity {
  readonly mesh = new Mesh(this, 'gem').roll(Math.PI / 4);

  constructor(owner: Owner, position: Vec3) {
    super(owner);
    this.mesh.setPosition(position);
    // The gem owns the mesh and the body, so destroying the gem destroys them.
    new Body(this, {
      shape: { type: 'sphere', radius: 0.5 },
      position,
      trigger: true,
      onTriggerEnter: (other) => other.entity instanceof Ball && this.destroy(),
    });
  }

  override onForward(dt: number): void {
    this.mesh.rotate([0, 1, 0], 2 * dt);
  }
}
