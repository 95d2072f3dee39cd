import * as P from 'proscenium';
import { Garden, Gem, loadGarden, RADIUS, scatterGems } from './garden.js';
import type { GemName } from './garden.js';
import { BagPage } from './pages.js';
import { controls, preferences } from './preferences.js';

export class Hero extends P.Entity {
  readonly #preferences = preferences.of(this);
  readonly actions = new P.Actions(this, controls);
  readonly mesh = new P.Mesh(this, 'hero', { position: [0, 0.6, 0], tint: this.#preferences.color });
  readonly tag = new P.WorldText(this, {
    text: this.#preferences.name,
    visible: this.#preferences.showsName,
    parent: this.mesh,
    position: [0, 1.1, 0],
    size: 0.5,
    weight: 700,
    outline: true,
  });
  speed = this.#preferences.speed;
  stamina = 1;
  #rise = 0;

  override onForward(dt: number): void {
    const { actions, mesh } = this;
    const [right, up] = actions.vector('move');
    const [x, y, z] = mesh.getPosition();
    const sprints = actions.isDown('sprint');
    const step = this.speed * dt * (sprints && this.stamina > 0 ? 1.8 : 1);
    this.stamina = Math.max(0, Math.min(1, this.stamina + (sprints ? -0.5 : 0.25) * dt));
    if (y > 0.6) this.#rise -= 18 * dt;
    else this.#rise = actions.pop('jump') ? 6 : 0;
    const nextX = x + right * step;
    const nextZ = z - up * step;
    const inward = Math.min(1, RADIUS / Math.sqrt(nextX * nextX + nextZ * nextZ));
    mesh.setPosition(nextX * inward, Math.max(0.6, y + this.#rise * dt), nextZ * inward);
  }
}

export class Hud extends P.Overlay<never> {
  readonly ui = new P.ImmediateUi(this);
  readonly buttons = new P.Row(this, { anchor: 'top-right', gap: 8 });
  readonly hint = new P.Label(this, { anchor: 'bottom', size: 16, shadow: true });
  readonly stick = new P.TouchStick(this, { action: 'move' });
  readonly jump = new P.TouchButton(this, { action: 'jump', label: 'Jump' });
}

export class Play extends P.Scene<'quit'> {
  static override load = loadGarden;

  readonly garden = new Garden(this);
  readonly hero = new Hero(this);
  readonly camera = new P.OrbitCamera(this, {
    focus: this.hero.mesh,
    distance: 13,
    pitch: -0.6,
    lag: 0.2,
    fov: 45,
    controls: false,
  });
  readonly found: GemName[] = [];
  readonly chime = new P.Sound(this, 'chime');
  readonly hud = new Hud(this);
  showsBounds = false;
  #probe: P.Probe | undefined;

  override onEnter(): void {
    scatterGems(this);
    new P.Button(this.hud.buttons, { label: 'Bag', onClick: () => new BagPage(this, this.found) });
    new P.Button(this.hud.buttons, { label: 'Pause', onClick: () => this.#pause() });
    const console = this.engine.use(P.DebugConsole);
    console.expose(this, 'hero', this.hero);
    console.command(this, 'gems', { help: 'Scatters ten more', run: () => `${scatterGems(this).length} more gems.` });
  }

  override onForward(): void {
    const { hero, hud } = this;
    if (hero.actions.pop('pause')) this.#pause();
    if (hero.actions.pop('bag')) new BagPage(this, this.found);
    const [x, , z] = hero.mesh.getPosition();
    for (const gem of P.findAll(this, Gem)) {
      const [gemX, , gemZ] = gem.mesh.getPosition();
      if (this.showsBounds) this.use(P.DebugDraw).bounds(gem.mesh);
      if ((gemX - x) ** 2 + (gemZ - z) ** 2 > 0.5) continue;
      this.chime.play({ rate: 1 + (this.found.push(gem.name) % 10) / 12 });
      gem.destroy();
    }
    if (this.showsBounds) this.use(P.DebugDraw).axes(hero.mesh).sphere(hero.mesh.getPosition(), 0.7, { color: 'gold' });

    hud.ui.rect({ x: 16, y: 16, width: 132, height: 56, radius: 10, color: 'rgb(17 21 33 / 0.8)' });
    hud.ui.text(`Gems ${this.found.length}`, { x: 28, y: 23, weight: 700 });
    hud.ui.progressBar(hero.stamina, { x: 28, y: 53, width: 108, height: 8, label: 'Stamina' });
    hud.hint.visible = this.engine.use(P.InputDevices).last !== 'touch';
    hud.hint.text = (['jump', 'sprint', 'bag'] as const)
      .map((action) => `${hero.actions.prompt(action)}: ${action}`)
      .join('   ·   ');
  }

  #pause(): void {
    const pause = new P.PauseMenu(this, { settings: { actions: controls } });
    pause.on({ resume: () => {}, quit: () => this.exit('quit') });
    const onProbe = (on: boolean): void => {
      this.#probe?.destroy();
      this.#probe = on ? new P.Probe(this, { anchor: 'left' }) : undefined;
    };
    new P.Toggle(pause.menu, { label: 'Stats', value: this.#probe !== undefined, onChange: onProbe });
    new P.Toggle(pause.menu, { label: 'Bounds', value: this.showsBounds, onChange: (on) => (this.showsBounds = on) });
  }
}
