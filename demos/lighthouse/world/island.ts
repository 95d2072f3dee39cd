import { ParticleEmitter, Prefab, tween } from 'proscenium';
import type { Entity, Mesh, Owner, PrefabObject } from 'proscenium';
import { Fire, lightLamps, PathLamp } from './lights.js';
import { Scenery } from './scenery.js';
import type { Hour } from './scenery.js';

/** The set, as the title and the ending show it. entities/level.ts adds what can be played with. */
export class Island extends Prefab {
  readonly scenery: Scenery;
  readonly lens = this.getObject('Lens').node as Mesh;

  constructor(owner: Owner, { hour = 'dusk', colliders = false }: { hour?: Hour; colliders?: boolean } = {}) {
    super(owner, 'island', { colliders });
    this.scenery = new Scenery(this, hour);
    this.lens.tint = '#33304d';
  }

  override onLoadObject({ type, node, properties }: PrefabObject): Entity | void {
    if (type === 'lamp') return new PathLamp(this, node as Mesh, String(properties.fire));
    if (type === 'boat') {
      const [x, y, z] = node.getPosition();
      tween(
        this,
        node,
        { position: [x, y + 0.18, z] },
        { duration: 2, easing: 'sineInOut', pingPong: true, times: Infinity },
      );
    }
    if (type === 'chimney') {
      new ParticleEmitter(this, {
        parent: node,
        rate: 3,
        warmUp: 5,
        lifetime: 5,
        velocity: { min: [0.2, 0.7, -0.3], max: [0.6, 1, 0] },
        gravity: 0,
        size: 2.2,
        sizeOverLife: [0.25, 1],
        alphaOverLife: [0.55, 0],
        colors: ['#d9b8c9'],
      });
    }
  }

  /** Sets fires burning, with their lamps, where there is no player to do it. */
  light(...fires: string[]): void {
    for (const fire of fires) lightLamps(this, fire);
    for (const { type, node, properties } of this.objects)
      if ((type === 'brazier' || type === 'hearth') && fires.includes(String(properties.fire))) new Fire(this, node);
  }
}
