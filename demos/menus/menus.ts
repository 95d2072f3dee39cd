import * as P from 'proscenium';
import { Garden, loadGarden, scatterGems } from './garden.js';
import { HeroPage, LevelsPage, StoryPage } from './pages.js';
import { Play } from './play.js';
import { controls, NAME } from './preferences.js';

export class Title extends P.Scene<'play'> {
  static override load = loadGarden;

  readonly garden = new Garden(this);
  readonly gems = scatterGems(this);
  readonly camera = new P.OrbitCamera(this, {
    focus: [0, 0.5, 0],
    distance: 15,
    pitch: -0.35,
    fov: 45,
    controls: false,
  });
  // Compact, so that the whole menu shows on a sideways phone.
  readonly theme = new P.Theme(this, { row: 40, gap: 6, padding: 14 });
  readonly menu = new P.Menu(this, {
    title: 'Gem Garden',
    animate: true,
    items: {
      Play: () => this.exit('play'),
      'Your hero': () => new HeroPage(this),
      Story: () => new StoryPage(this),
      Levels: () => new LevelsPage(this),
      Settings: () => new P.SettingsMenu(this, { actions: controls }),
    },
  });

  override onForward(dt: number): void {
    this.camera.yaw += dt / 14;
  }
}

export const flow = P.defineGame({
  name: NAME,
  start: 'title',
  scenes: { title: Title, play: Play },
  routes: { title: { play: 'play' }, play: { quit: 'title' } },
  transition: P.fade({ duration: 0.2, color: '#22304f' }),
});
