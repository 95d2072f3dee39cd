import { InputDevices, findAll } from 'proscenium';
import type { Hero } from '../entities/hero.js';
import { Wisp } from '../entities/wisp.js';
import { progress } from '../rules/progress.js';
import { distance } from '../world/space.js';

/** The control that the player most needs to be told of now, named for the device in hand. */
export function hintFor({ actions, atHand, health, mesh, scene }: Hero): string | undefined {
  const { bag, quests, tally } = progress.of(scene);
  const offer = atHand?.offer();
  if (offer) return `${actions.prompt('interact')}  ·  ${offer}`;
  if (health.current < 3 && bag.has('tea')) return `${actions.prompt('drink')}  ·  Drink your tea`;
  if (tally.wisps < 2 && findAll(scene, Wisp).some(({ node }) => distance(node, mesh) < 9))
    return `${actions.prompt('flare')}  ·  Swing your lantern when a wisp is near`;
  if (quests.status('ashore') !== 'active') return undefined;

  const device = scene.engine.use(InputDevices).last;
  if (device === 'touch') return 'Drag to look round';
  if (device === 'gamepad') return 'The left stick walks, and the right looks round';
  const keys = (['move.up', 'move.left', 'move.down', 'move.right'] as const).map((way) => actions.prompt(way));
  return `${keys.join(' ')}  ·  Walk. Click, and the mouse looks round`;
}
