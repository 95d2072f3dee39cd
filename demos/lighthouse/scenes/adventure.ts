import * as P from 'proscenium';
import { Hearth } from '../entities/hearth.js';
import { Hero } from '../entities/hero.js';
import { Keeper } from '../entities/keeper.js';
import { Level } from '../entities/level.js';
import { world } from '../entities/snapshots.js';
import { nextStep, progress } from '../rules/progress.js';
import type { Progress } from '../rules/progress.js';
import { STORY } from '../rules/quests.js';
import { saves, SLOT, storeSettings } from '../rules/storage.js';
import type { Checkpoint } from '../rules/storage.js';
import { Compass } from '../ui/compass.js';
import { Defeat, Opening, Talk } from '../ui/cutscenes.js';
import { Hud } from '../ui/hud.js';
import type { Page } from '../ui/hud.js';
import { Bag, Journal } from '../ui/pages.js';
import { SETTINGS } from '../ui/settings.js';
import { THEME } from '../ui/theme.js';
import { loadIsland } from '../world/assets.js';

type Exits = { retry: Checkpoint | undefined; won: Progress['tally']; quit: void };

/** Wires the parts together, and keeps the checkpoint. Given one, it starts from there. */
export class Adventure extends P.Scene<Exits, Checkpoint | undefined> {
  static override load = (assets: P.Assets): Promise<void> => loadIsland(assets, 'play');

  // First, since what follows takes hold of its bag and its quests.
  readonly progress = this.data ? progress.restore(this, this.data.progress) : progress.reset(this);
  readonly theme = new P.Theme(this, THEME);
  readonly hero = new Hero(this);
  readonly level = new Level(this);
  readonly ears = new P.SoundListener(this, { parent: this.hero.camera, position: [0, 0, -6] });
  // A browser keeps the Escape that frees the pointer to itself.
  readonly lock = new P.PointerLock(this, { onChange: (locked) => locked || this.#open('pause') });
  #checkpoint = this.data;
  #page: P.Overlay<string> | undefined;

  override onEnter(): void {
    const [{ hero, level }, { events, quests, bag }] = [this, this.progress];
    const { dialogue } = P.findOne(level, Keeper)!;
    new Compass(this, level);
    new Hud(this, hero, P.findOne(level, Hearth)!, (page) => this.#open(page));
    level.light('harbour');
    this.engine.use(P.Music).play('dusk', { sprite: 'theme', fade: 2 });

    if (this.data) world.restore(this, this.data.world);
    else hero.character.setPosition(level.getObject('Start').position);
    hero.camera.yaw = hero.character.heading;
    hero.camera.snap();
    if (!this.data) this.#show(new Opening(this));

    dialogue.events.on(this, 'start', () => this.#show(new Talk(this, dialogue, { skippable: true })));
    bag.events.on(this, 'pickup', () => P.playSound(this, 'sounds', { sprite: 'gather' }));
    hero.health.events.on(this, 'death', () => new P.Coroutine(this, this.#fall()));
    events.on(this, 'kindled', () => hero.health.heal(hero.health.max));
    events.on(this, 'vigil', () => this.engine.use(P.Music).play('vigil', { sprite: 'theme' }));
    events.on(this, 'guarded', () => this.exit('won', this.progress.tally));
    // In the next tick, when all that follows from the step has happened.
    quests.events.on(this, 'progress', ({ quest }) => quest !== 'wisps' && P.after(this, 0, () => this.#save()));
  }

  override onForward(dt: number): void {
    this.progress.tally.seconds += dt;
    for (const page of ['pause', 'bag', 'quests'] as const) if (this.hero.actions.pop(page)) this.#open(page);
  }

  /** Takes the controls from the player for as long as an overlay is open. */
  #show(overlay: P.Owner): void {
    const { hero, lock } = this;
    const give = (has: boolean): unknown => (hero.hasControl = hero.camera.controls = lock.enabled = has);
    give(false);
    new P.Coroutine(
      this,
      (function* () {
        yield* P.waitFor(overlay);
        hero.camera.activate();
        give(true);
      })(),
    );
  }

  #open(page: Page): void {
    if ((this.#page && P.isAlive(this.#page)) || this.hero.health.dead) return;
    if (page === 'pause') this.#page = this.#pause();
    else if (this.hero.hasControl) this.#page = page === 'bag' ? new Bag(this, this.hero.health) : new Journal(this);
  }

  #pause(): P.PauseMenu {
    const save = (): void => (this.#save(), menu.exit('resume'));
    const menu: P.PauseMenu = new P.PauseMenu(this, {
      items: this.#canSave ? { Save: save } : {},
      settings: SETTINGS,
      onSettings: (all) => storeSettings(this, all),
    });
    return menu.on({ resume: () => {}, quit: () => this.exit('quit') });
  }

  /** The vigil is fought in one go. */
  get #canSave(): boolean {
    const step = nextStep(this.progress);
    return !!step && step.objective !== 'guard' && !this.hero.health.dead;
  }

  #save(): void {
    if (!this.#canSave) return;
    const { quests, events } = this.progress;
    const label = quests.quests[nextStep(this.progress)?.quest ?? STORY[0]].name;
    this.#checkpoint = { progress: progress.save(this), world: world.take(this) };
    void saves.write(this, SLOT, this.#checkpoint, { label }).then((result) => {
      if (P.isAlive(this)) events.emit('notice', result.ok ? 'Saved' : `Not saved. ${result.message}`);
    });
  }

  *#fall(): P.Routine {
    this.engine.use(P.Music).stop({ fade: 1 });
    P.playSound(this, 'sounds', { sprite: 'fail' });
    yield* P.wait(1.8);
    new Defeat(this).on({ retry: () => this.exit('retry', this.#checkpoint), quit: () => this.exit('quit') });
  }
}
