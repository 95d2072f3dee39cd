import { findAll } from 'proscenium';
import type { Vec3 } from 'proscenium';
import { EMBERS_TO_A_FIRE } from '../rules/items.js';
import { nextStep, progress } from '../rules/progress.js';
import { distance, nearest, pointOf } from '../world/space.js';
import type { Spot } from '../world/space.js';
import { Brazier } from './brazier.js';
import { Find } from './find.js';
import { heroOf } from './hero.js';
import type { Level } from './level.js';

/** Where the player should go next, for the HUD to point at. */
export function goalIn(level: Level): Vec3 | undefined {
  const now = progress.of(level);
  const hero = heroOf(level).mesh.getPosition();
  const placeOf = (name: string): Vec3 => level.getObject(name).position;
  const closest = (spots: Spot[]): Vec3 | undefined => nearest(spots.map(pointOf), (spot) => spot, hero);
  const isOnCrag = (spot: Vec3): boolean => level.isOnCrag(spot);
  const embers = findAll(level, Find).flatMap(({ item, node }) => (item === 'ember' ? [node.getPosition()] : []));
  const needsEmbers = !now.bag.has('ember', EMBERS_TO_A_FIRE);
  const step = nextStep(now);

  if (step?.quest === 'ashore') return placeOf('Keeper');
  if (step?.quest === 'fires') {
    const cold = findAll(level, Brazier).flatMap(({ isLit, node }) => (isLit ? [] : [node]));
    return closest(needsEmbers ? embers.filter((spot) => !isOnCrag(spot)) : cold);
  }
  if (!step || step.objective === 'guard') return undefined;
  if (isOnCrag(hero)) return needsEmbers ? closest(embers.filter(isOnCrag)) : placeOf('Hearth');
  if (hero[1] > placeOf('Lift')[1] + 3) return undefined;
  if (distance(hero, placeOf('Yard')) > 15 || hero[2] > placeOf('Yard gate')[2]) return placeOf('Yard gate');
  return placeOf(step.objective === 'load' ? 'Scale' : 'Lift');
}
