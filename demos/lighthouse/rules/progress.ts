import { defineStore, EventBus, Inventory, QuestLog } from 'proscenium';
import { items } from './items.js';
import { quests, STORY } from './quests.js';
import type { Events } from './quests.js';

/** How far the player has got. It knows nothing of scenes, so a save is little more than a copy of it. */
export const progress = defineStore((owner) => {
  const events = new EventBus<Events>();
  const log = new QuestLog(owner, quests, events);
  log.start(STORY[0]);
  log.events.on(owner, 'complete', (quest) => {
    const next = STORY.find((_, i) => STORY[i - 1] === quest);
    if (next) log.start(next);
  });
  const tally = { seconds: 0, wisps: 0 };
  return { events, quests: log, bag: new Inventory(owner, items, { slots: 6 }), tally, rewarded: false };
});

export type Progress = ReturnType<typeof progress.of>;

/** The quest of the story that is under way, and its first objective that is not met. */
export function nextStep({ quests }: Progress): ReturnType<Progress['quests']['progress']>[number] | undefined {
  const quest = STORY.find((name) => quests.status(name) === 'active');
  return quest && quests.progress(quest).find(({ met }) => !met);
}
