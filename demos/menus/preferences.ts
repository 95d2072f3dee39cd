import { defineActions, definePreferences, playerActions } from 'proscenium';

export const NAME = 'proscenium menus demo';
export const COLORS = { Amber: '#f0b24a', Coral: '#ff7a6b', Mint: '#7fe0c0', Sky: '#7ab8ff' };

const { move, jump, sprint, pause } = playerActions;
export const controls = defineActions({ move, jump, sprint, bag: ['KeyI', 'PadY'], pause });

/** The hero and the locked levels. Each change is stored at once. */
export const preferences = definePreferences({
  game: NAME,
  defaults: { name: 'Pip', color: COLORS.Amber, speed: 4, showsName: true, locked: [] as number[] },
  checks: {
    name: (name) => name.length <= 16,
    color: (color) => Object.values(COLORS).includes(color),
    speed: (speed) => speed >= 2 && speed <= 8,
  },
  persist: true,
});
