// The whole game is this flow. Folders import only from those after them: scenes, ui, entities, world, rules.
import { defineGame, fade } from 'proscenium';
import { NAME } from './rules/storage.js';
import { Adventure } from './scenes/adventure.js';
import { Ending } from './scenes/ending.js';
import { Loading, Sorry } from './scenes/loading.js';
import { Title } from './scenes/title.js';
import { WORDS } from './ui/settings.js';
import { COLORS, THEME } from './ui/theme.js';

export const flow = defineGame({
  name: NAME,
  start: 'title',
  scenes: { title: Title, adventure: Adventure, ending: Ending },
  routes: {
    title: { play: 'adventure' },
    adventure: { retry: 'adventure', won: 'ending', quit: 'title' },
    ending: { done: 'title' },
  },
  loading: Loading,
  failed: Sorry,
  theme: THEME,
  words: WORDS,
  transition: fade({ duration: 0.5, color: COLORS.night }),
});
