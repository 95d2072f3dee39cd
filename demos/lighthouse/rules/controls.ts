import { defineActions, playerActions } from 'proscenium';

const { move, look, jump, interact, pause } = playerActions;

export const controls = defineActions({
  move,
  look,
  jump,
  interact,
  flare: ['KeyF', 'MouseLeft', 'PadRT'],
  drink: ['KeyQ', 'PadLB'],
  bag: ['KeyI', 'PadY'],
  quests: ['KeyJ', 'PadBack'],
  pause,
});
