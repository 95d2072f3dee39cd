import * as P from 'proscenium';
import { keeperTalk } from '../rules/dialogue.js';
import { progress } from '../rules/progress.js';
import { distance, toward } from '../world/space.js';
import { heroOf } from './hero.js';
import { Usable } from './usable.js';

/** Waves until he has been spoken to, and turns to whoever comes near. */
export class Keeper extends P.Entity {
  readonly mesh = new P.Mesh(this, 'keeper', { scale: 1.08 });
  readonly animator = new P.Animator(this, this.mesh);
  readonly dialogue = new P.Dialogue(this, keeperTalk, progress.of(this));

  constructor(owner: P.Owner, place: P.SceneNode) {
    super(owner);
    this.mesh.copyPose(place);
    new P.Body(this, {
      type: 'static',
      position: place.getWorldPosition(),
      shape: { type: 'capsule', radius: 0.35, height: 3 },
    });
    new Usable(this, this.mesh, { offer: () => 'Talk', use: () => this.dialogue.start() });
  }

  override onForward(): void {
    const { mesh } = this;
    const hero = heroOf(this).mesh;
    const gap = distance(mesh, hero);
    const isHailing = gap > 5 && progress.of(this).quests.status('ashore') === 'active';
    this.animator.play(isHailing ? 'wave' : 'idle', { fade: 0.3 });
    if (gap < 25) mesh.face(toward(mesh, hero, 1));
  }
}
