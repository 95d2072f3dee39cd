import * as P from 'proscenium';
import { Hearth } from '../entities/hearth.js';
import { Hero } from '../entities/hero.js';
import { Keeper } from '../entities/keeper.js';
import { Level } from '../entities/level.js';
import { world } from '../entities/snapshots.js';
import { progress } from '../rules/progress.js';
import type { Progress } from '../rules/progress.js';
import type { Checkpoint } from '../rules/storage.js';
import { Compass } from '../ui/compass.js';
import { Defeat, Opening, Talk } from '../ui/cutscenes.js';
import { Hud } from '../ui/hud.js';
import type { Page } from '../ui/hud.js';
import { Notices } from '../ui/notices.js';
import { Bag, Journal } from '../ui/pages.js';
import { SETTINGS } from '../ui/settings.js';
import { loadIsland } from '../world/assets.js';
import { Checkpoints } from './checkpoints.js';

type Exits = { retry: Checkpoint | undefined; won: Progress['tally']; quit: void };

/** Wires the parts together. Given a checkpoint, it starts from there. */
export class Adventure extends P.Scene<Exits, Checkpoint | undefined> {
  static override load = (assets: P.Assets): Promise<void> => loadIsland(assets, 'play');

  // First, since what follows takes hold of its bag and its quests.
  readonly progress = this.data ? progress.restore(this, this.data.progress) : progress.reset(this);
  readonly hero = new Hero(this);
  readonly level = new Level(this);
  readonly ears = new P.SoundListener(this, { parent: this.hero.camera, position: [0, 0, -6] });
  // A browser keeps the Escape that frees the pointer to itself.
  readonly lock = new P.PointerLock(this, { onChange: (locked) => locked || this.#open('pause') });
  readonly checkpoints = new Checkpoints(this, this.data);
  #page: P.Overlay<string> | undefined;

  override onEnter(): void {
    const { hero, level } = this;
    const { events, bag } = this.progress;
    const keeper = P.findOne(level, Keeper)!;
    const compass = new Compass(this, level);
    const hud = new Hud(this, hero, P.findOne(level, Hearth)!, (page) => this.#open(page));
    const notices = new Notices(this);
    compass.pin.avoid = [...hud.parts, notices.column];
    level.light('harbour');
    this.engine.use(P.Music).play('dusk', { sprite: 'theme', fade: 2 });

    if (this.data) world.restore(this, this.data.world);
    else hero.character.setPosition(level.getObject('Start').position);
    // A save made in a tight spot must not be a trap.
    hero.health.shield(3).heal(Math.max(3 - hero.health.current, 0));
    hero.camera.yaw = hero.character.heading;
    hero.camera.snap();
    if (!this.data) new P.Coroutine(this, this.#cutTo(new Opening(this)));

    keeper.dialogue.events.on(this, 'start', () => new P.Coroutine(this, this.#cutTo(new Talk(this, keeper, hero))));
    bag.events.on(this, 'pickup', () => P.playSound(this, 'sounds', { sprite: 'gather' }));
    hero.health.events.on(this, 'death', () => new P.Coroutine(this, this.#fall()));
    events.on(this, 'kindled', () => hero.health.heal(hero.health.max));
    events.on(this, 'vigil', () => this.engine.use(P.Music).play('vigil', { sprite: 'theme' }));
    events.on(this, 'guarded', () => this.exit('won', this.progress.tally));
  }

  override onForward(dt: number): void {
    this.progress.tally.seconds += dt;
    for (const page of ['pause', 'bag', 'quests'] as const) if (this.hero.actions.pop(page)) this.#open(page);
  }

  /** Takes the controls from the player for as long as an overlay, with a camera of its own, is open. */
  *#cutTo(overlay: P.Owner): P.Routine {
    const { hero, lock } = this;
    const setPlayerControl = (enabled: boolean): void => {
      lock.enabled = enabled;
      hero.camera.controls = enabled;
      hero.hasControl = enabled;
    };
    setPlayerControl(false);
    yield* P.waitFor(overlay);
    setPlayerControl(true);
    hero.camera.activate();
  }

  #open(page: Page): void {
    if ((this.#page && P.isAlive(this.#page)) || this.hero.health.dead) return;
    if (page === 'pause') this.#page = this.#pause();
    else if (this.hero.hasControl) this.#page = page === 'bag' ? new Bag(this, this.hero.health) : new Journal(this);
  }

  #pause(): P.PauseMenu {
    const save = (): void => {
      this.checkpoints.save();
      menu.exit('resume');
    };
    const menu: P.PauseMenu = new P.PauseMenu(this, {
      items: this.checkpoints.canSave ? { Save: save } : {},
      settings: SETTINGS,
    });
    return menu.on({ resume: () => {}, quit: () => this.exit('quit') });
  }

  *#fall(): P.Routine {
    this.engine.use(P.Music).stop({ fade: 1 });
    P.playSound(this, 'sounds', { sprite: 'fail' });
    yield* P.wait(1.8);
    new Defeat(this).on({ retry: () => this.exit('retry', this.checkpoints.latest), quit: () => this.exit('quit') });
  }
}
