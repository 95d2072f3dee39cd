import { defineItems } from 'proscenium';
import type { Health } from 'proscenium';

export const EMBERS_TO_A_FIRE = 3;

export const items = defineItems({
  ember: { name: 'Ember', type: 'quest', description: 'Scattered by the storm, and still warm. Three make a fire.' },
  tea: {
    name: 'Flask of tea',
    description: 'Hot and far too sweet. It gives back three hearts.',
    onUse: (health: Health) => health.heal(3) > 0,
  },
  flint: { name: 'Flint', type: 'key', maxStack: 1, description: 'The keeper’s own. It wakes embers in a brazier.' },
});

export type ItemName = keyof typeof items;
