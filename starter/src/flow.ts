import { defineGame, fade } from 'proscenium';
import { Level } from './level';
import { Title } from './title';

// Each exit code of each scene needs a route, or this does not compile.
export const flow = defineGame({
  // The player's settings are stored under this name. Choose your own before you publish.
  name: 'gems',
  start: 'title',
  scenes: { title: Title, level: Level },
  routes: {
    title: { play: 'level' },
    level: { over: 'title', quit: 'title' },
  },
  transition: fade({ duration: 0.2 }),
});
