// The whole game is this flow. Folders import only from those after them: scenes, ui, entities, world, rules.
import { defineFlow, fade } from 'proscenium';
import { Adventure } from './scenes/adventure.js';
import { Ending } from './scenes/ending.js';
import { Loading, Sorry } from './scenes/loading.js';
import { Title } from './scenes/title.js';
import { COLORS } from './ui/theme.js';

export const flow = defineFlow({
  start: 'title',
  scenes: { title: Title, adventure: Adventure, ending: Ending, sorry: Sorry },
  routes: {
    title: { play: 'adventure' },
    adventure: { retry: 'adventure', won: 'ending', quit: 'title' },
    ending: { done: 'title' },
    sorry: { again: 'title' },
  },
  loading: Loading,
  failed: 'sorry',
  transition: fade({ duration: 0.5, color: COLORS.night }),
});
