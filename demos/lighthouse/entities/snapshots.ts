import { defineSnapshots, saved } from 'proscenium';
import { Brazier } from './brazier.js';
import { Crate } from './crates.js';
import { Find } from './find.js';
import { Hero } from './hero.js';
import { Lift } from './lift.js';
import { Wisp } from './wisp.js';

/** What a save keeps of the island. The level makes every one, and restoring takes away those that had gone. */
export const world = defineSnapshots({
  hero: saved(Hero, { fields: ['character', 'health', 'dryLand'] }),
  brazier: saved(Brazier, { fields: ['states'], key: ({ fire }) => fire }),
  find: saved(Find, { fields: [], key: ({ node }) => node.getPosition().join() }),
  wisp: saved(Wisp, { fields: [], key: ({ home }) => home.join() }),
  crate: saved(Crate, { fields: ['body'], key: ({ home }) => home.join() }),
  lift: saved(Lift, { fields: ['body', 'goal', 'states'], key: () => 'lift' }),
});
