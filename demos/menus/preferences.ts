import { defineActions, playerActions } from 'proscenium';
import type { StoredSettings } from 'proscenium';

const { move, jump, sprint, pause } = playerActions;
export const controls = defineActions({ move, jump, sprint, bag: ['KeyI', 'PadY'], pause });

/** What outlives a scene. `engine.use(Preferences)` gives the engine's one. */
export class Preferences {
  name = 'Pip';
  color = '#f0b24a';
  speed = 4;
  showsName = true;
  /** Where the settings go when their menu closes. */
  store: (settings: StoredSettings) => void = () => {};
}
