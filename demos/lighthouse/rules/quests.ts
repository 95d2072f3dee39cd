import type { Quests } from 'proscenium';

/** What happens on the island. Entities tell it, and never learn who listens. */
export interface Events {
  briefed: void;
  kindled: void;
  dispelled: void;
  loaded: void;
  arrived: void;
  vigil: void;
  guarded: void;
  /** A line for the player to read. */
  notice: string;
}

/** Each starts when the one before is completed. */
export const STORY = ['ashore', 'fires', 'lift', 'light'] as const;

export const quests = {
  ashore: {
    name: 'Ashore',
    description: 'The lighthouse is dark, and someone is waving from the harbor.',
    objectives: { talk: { description: 'Speak to the keeper', on: 'briefed' } },
  },
  fires: {
    name: 'Three fires',
    description: 'The yard’s gate opens when the braziers burn: at the stones, in the grove and by the wreck.',
    objectives: { kindle: { description: 'Gather embers and light the braziers', required: 3, on: 'kindled' } },
  },
  lift: {
    name: 'The old lift',
    description: 'It wants two crates on its scale. If one gets stuck, ring the bell.',
    ordered: true,
    objectives: {
      load: { description: 'Push two crates on to the scale', on: 'loaded' },
      ride: { description: 'Ride the lift', on: 'arrived' },
    },
  },
  light: {
    name: 'The light',
    description: 'The hearth feeds the great lamp, if it burns for long enough.',
    ordered: true,
    objectives: {
      kindle: { description: 'Light the hearth', on: 'vigil' },
      guard: { description: 'Keep the wisps from the flame', on: 'guarded' },
    },
  },
  wisps: {
    name: 'Cold company',
    description: 'Wisps hate a lantern. The keeper has another flask for whoever thins them out.',
    objectives: { dispel: { description: 'Dispel wisps', required: 6, on: 'dispelled' } },
  },
} satisfies Quests<Events>;
