import * as P from 'proscenium';
import { Hero, Slime } from './creatures.js';
import { distance, Hollow, loadHollow } from './hollow.js';
import { Hud } from './hud.js';
import { progress, saves, SETTINGS, tuning, warden } from './rules.js';
import type { SaveData } from './rules.js';

const WARDEN: P.Vec3 = [2, 0, -1.6];
const HOMES: P.Vec3[] = [
  [-7, 0, -3],
  [7.5, 0, -5],
  [-5, 0, 4.5],
];

export class Village extends P.Scene<{ won: Uint8Array; quit: void }, SaveData | undefined> {
  static override load = loadHollow;

  // First, since what follows takes hold of the store's bag and quests.
  readonly progress = this.data ? progress.restore(this, this.data.progress) : progress.reset(this);
  readonly hollow = new Hollow(this);
  readonly hero = new Hero(this);
  readonly camera = new P.Camera(this, { fov: 42 });
  readonly fit = new P.AspectFit(this.camera, { minAspect: 0.9 });
  readonly warden = new P.Mesh(this, 'robot', { position: WARDEN, scale: 1.15, tint: '#ffc35c' }).setEuler(0, 2.6, 0);
  readonly talk = new P.Dialogue(this, warden, this.progress);
  readonly hud = new Hud(this, this.hero.actions);
  readonly pause = new P.Button(this.hud, {
    label: 'Pause',
    anchor: 'top-right',
    width: 92,
    onClick: () => this.#pause(),
  });
  #news = '';

  override onEnter(): void {
    new P.Animator(this, this.warden).play('idle');
    if (this.data) {
      tuning.restore(this, this.data.tuning);
      world.restore(this, this.data.world);
    } else {
      for (const home of HOMES) new Slime(this, home);
      new P.Pickup(this, { item: 'tonic', model: 'tonic', position: [6, 0.4, 3] });
    }
    this.hero.health.events.on(this, 'death', () => new P.Coroutine(this, this.#faint()));
    this.progress.quests.events.on(this, 'complete', () => new P.Coroutine(this, this.#finale()));
    this.progress.quests.events.on(
      this,
      'progress',
      ({ objective }) => objective === 'gather' && P.after(this, 0, () => this.#save()),
    );
    this.#look();
  }

  override onForward(): void {
    const { actions, health, mesh } = this.hero;
    const isNear = distance(mesh.getPosition(), WARDEN) < 2.6 && this.progress.quests.status('beacon') !== 'completed';
    if (actions.pop('pause')) this.#pause();
    else if (isNear && actions.pop('talk')) new P.DialogueBox(this, this.talk, { skippable: true });
    this.hud.health.value = health.fraction;
    this.hud.hint.text = this.#news || (isNear && !this.talk.line ? `Press ${actions.prompt('talk')} to talk` : '');
    this.#look();
  }

  #look(): void {
    const [x, , z] = this.hero.mesh.getPosition();
    this.camera.setPosition(0.7 * x, 8.5, 0.7 * z + 11).lookAt([0.7 * x, 0.6, 0.7 * z - 1.5]);
  }

  #pause(): void {
    const menu = new P.PauseMenu(this, {
      settings: SETTINGS,
      items: {
        Save: () => {
          this.#save();
          menu.exit('resume');
        },
      },
    });
    menu.on({ resume: () => {}, quit: () => this.exit('quit') });
  }

  #save(): void {
    if (this.hero.health.dead || this.progress.quests.status('beacon') === 'completed') return;
    const data = { progress: progress.save(this), tuning: tuning.save(this), world: world.save(this) };
    const label = `${this.progress.bag.count('ember')} of 3 embers`;
    void saves.write(this, 'auto', data, { label }).then((result) => {
      if (!P.isAlive(this)) return;
      this.#news = result.ok ? 'Saved' : P.describeSaveFailure(this, result);
      P.after(this, 2, () => (this.#news = ''));
    });
  }

  *#faint(): P.Routine {
    const { code } = yield* P.waitFor(new P.Confirm(this, { title: 'You fainted', yes: 'Get up', no: 'Give up' }));
    if (code === 'yes') this.hero.health.revive().shield(2);
    else this.exit('quit');
  }

  *#finale(): P.Routine {
    yield* P.waitUntil(() => !this.talk.line);
    yield* P.waitFor(this.hollow.light());
    yield* P.wait(0.5);
    this.exit('won', P.exportScene(this));
  }
}

const world = P.defineSnapshots({
  hero: P.saved(Hero, { fields: ['mesh', 'health'] }),
  slime: P.saved(Slime, {
    fields: ['home', 'node', 'health', 'brain'],
    make: (owner, { home }) => new Slime(owner, home),
  }),
  pickup: P.saved(P.Pickup),
});
