import { defineGame, fade } from 'proscenium';
import { Level } from './level.js';
import { Result, Sorry, Title } from './menus.js';

// Leave out a route, misspell a scene or send 'play' to 'result', which needs a score, and this does not compile.
export const flow = defineGame({
  name: 'proscenium crates demo',
  start: 'title',
  scenes: { title: Title, level: Level, result: Result },
  routes: {
    title: { play: 'level' },
    level: { won: 'result', lost: 'result', restart: { to: 'level', transition: null }, quit: 'title' },
    result: { retry: 'level', quit: 'title' },
  },
  transition: fade({ duration: 0.25, color: '#101a30' }),
  failed: Sorry,
});
