import * as P from 'proscenium';

export interface Events {
  slain: 'slime';
  gathered: P.ItemStack;
  reported: void;
}

export const controls = P.defineActions({
  move: P.playerActions.move,
  strike: ['Space', 'PadA'],
  talk: ['KeyE', 'PadX'],
  drink: ['KeyQ', 'PadY'],
  pause: P.playerActions.pause,
});

/** The game has no sound. */
export const SETTINGS = { actions: controls, volume: false };

export const tuning = P.defineConfig({
  file: 'quest.toml',
  defaults: { hero: { speed: 4, damage: 5 }, slime: { speed: 2, sight: 4, damage: 10 } },
  presets: { easy: { slime: { damage: 3 } }, normal: {}, hard: { slime: { damage: 16 } } },
});

export const items = P.defineItems({
  ember: { name: 'Ember', type: 'quest', model: 'ember' },
  tonic: { name: 'Tonic', maxStack: 3, model: 'tonic', onUse: (health: P.Health) => health.heal(40) > 0 },
});

const quests = {
  beacon: {
    name: 'Light the beacon',
    objectives: {
      slay: { description: 'Burst the slimes', required: 3, on: 'slain' },
      gather: { description: 'Gather their embers', required: 3, on: 'gathered', when: ({ item }) => item === 'ember' },
      report: { description: 'Tell the warden', on: 'reported' },
    },
  },
} satisfies P.Quests<Events>;

/** What lasts from the title to the ending. */
export const progress = P.defineStore((owner) => {
  const events = new P.EventBus<Events>();
  const bag = new P.Inventory(owner, items, { slots: 4 });
  bag.events.on(owner, 'pickup', (stack) => events.emit('gathered', stack));
  return { events, bag, quests: new P.QuestLog(owner, quests, events) };
});

type Progress = ReturnType<typeof progress.of>;

export const warden = P.defineDialogue({
  start: 'greet',
  nodes: {
    greet: {
      speaker: 'Warden',
      text: ({ quests }: Progress) =>
        quests.status('beacon') === 'active' ? 'Any luck?' : 'The beacon is out. Slimes ate the embers, all three.',
      choices: [
        { text: 'I will get them back', when: ({ quests }) => quests.status('beacon') === 'unstarted', next: 'thank' },
        { text: 'Here they are', when: ({ bag }) => bag.has('ember', 3), next: 'light' },
        { text: 'Goodbye' },
      ],
    },
    thank: {
      speaker: 'Warden',
      text: 'Then take this tonic. They bite.',
      onEnter: ({ quests, bag }) => quests.start('beacon') && bag.add('tonic'),
    },
    light: {
      speaker: 'Warden',
      text: 'Stand back.',
      duration: 1.2,
      onEnter: ({ bag, events }) => bag.remove('ember', 3) && events.emit('reported'),
    },
  },
});

export interface SaveData {
  progress: P.StoreState;
  tuning: P.ConfigState;
  world: P.WorldState;
}

export const NAME = 'proscenium quest demo';
export const DIFFICULTIES = ['easy', 'normal', 'hard'] as const;

export const saves = P.defineSaves<SaveData>({ game: NAME, persist: true });

/** The difficulty that the player last chose for a new game. A save has its own. */
export const preferences = P.definePreferences<{ difficulty: (typeof DIFFICULTIES)[number] | undefined }>({
  game: NAME,
  defaults: { difficulty: undefined },
  checks: { difficulty: (name) => name === undefined || DIFFICULTIES.includes(name) },
});
