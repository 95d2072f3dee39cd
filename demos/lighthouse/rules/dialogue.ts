import { defineDialogue } from 'proscenium';
import type { Progress } from './progress.js';

const speaker = 'Keeper';
const isNew = ({ quests }: Progress): boolean => quests.status('ashore') === 'active';

export const keeperTalk = defineDialogue({
  start: 'greet',
  nodes: {
    greet: {
      speaker,
      text: (now: Progress) =>
        isNew(now)
          ? 'A sailor, thank the tide! The storm blew my lamp to embers, and the mail boat is due tonight. My knees will never make the crag.'
          : 'Still dark up there. What do you need?',
      choices: [
        { text: 'I will light it', when: isNew, next: 'brief' },
        {
          text: 'I dispelled six wisps',
          when: (now) => now.quests.status('wisps') === 'completed' && !now.rewarded,
          next: 'reward',
        },
        { text: 'What are those cold lights?', next: 'wisps' },
        { text: 'How does the lift work?', when: (now) => !isNew(now), next: 'lift' },
        { text: 'Goodbye' },
      ],
    },
    wisps: {
      speaker,
      text: 'Wisps. They turn red before they dart, so swing your lantern first. They will not come near a burning brazier.',
      next: 'more',
    },
    more: {
      speaker,
      text: 'The light is going.',
      choices: [{ text: 'I will light it', when: isNew, next: 'brief' }, { text: 'Goodbye' }],
    },
    lift: {
      speaker,
      text: 'Two crates on the scale, and up you go. One is shut in the store, and that gate wants a weight on its plate.',
    },
    brief: {
      speaker,
      text: 'Then take my flint, and this tea. Three embers wake a brazier, and three braziers open the yard. The lift there will take you up.',
      onEnter: ({ bag, quests, events, tally }) => {
        bag.add('flint');
        bag.add('tea');
        quests.start('wisps');
        if (tally.wisps > 0) quests.advance('wisps', 'dispel', tally.wisps);
        events.emit('briefed');
      },
    },
    reward: {
      speaker,
      text: 'I thought it felt warmer. Here, the kettle has only just boiled.',
      onEnter: (now) => (now.rewarded = now.bag.add('tea') > 0),
    },
  },
});

export type KeeperLine = keyof typeof keeperTalk.nodes;
