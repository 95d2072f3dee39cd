import * as P from 'proscenium';
import { nextStep, progress } from '../rules/progress.js';
import { Fire } from '../world/lights.js';
import { kindle } from './brazier.js';
import { heroOf } from './hero.js';
import { Usable } from './usable.js';
import { Wisp } from './wisp.js';

/** The seconds that it must burn for, and how many of them a bite costs. */
const VIGIL = 40;
const BITE = 2;
const MOST_AT_ONCE = 5;

/** The last fire. Wisps come for it until it has caught. */
export class Hearth extends P.Entity {
  /** From 0 to 1, while it is being guarded. */
  strength: number | undefined;
  readonly #land: P.Terrain;
  #fire: Fire | undefined;

  constructor(
    owner: P.Owner,
    readonly node: P.SceneNode,
    land: P.Terrain,
  ) {
    super(owner);
    this.#land = land;
    new Usable(this, node, {
      offer: () => (nextStep(progress.of(this))?.quest === 'light' && !this.#fire ? 'Light the hearth' : undefined),
      use: () => this.#light(),
    });
  }

  override onForward(dt: number): void {
    if (this.strength === undefined || this.strength === 1 || heroOf(this).health.dead) return;
    this.strength = Math.min(this.strength + dt / VIGIL, 1);
    this.#fire!.vigour = 0.4 + this.strength;
    if (this.strength === 1) progress.of(this).events.emit('guarded');
  }

  #light(): void {
    if (!kindle(this)) return;
    this.strength = 0;
    this.#fire = new Fire(this, this.node);
    P.every(this, 2.6, () => this.#summon());
    progress.of(this).events.emit('vigil');
  }

  /** From anywhere but behind the tower. */
  #summon(): void {
    const [x, y, z] = this.node.getWorldPosition();
    const angle = this.scene.random.range(-1.9, 1.9);
    const hurt = (): unknown => (this.strength = Math.max(this.strength! - BITE / VIGIL, 0));
    if (P.countAll(this, Wisp) < MOST_AT_ONCE)
      new Wisp(this, this.#land, [x + 14 * P.sin(angle), y + 3, z + 14 * P.cos(angle)], { node: this.node, hurt });
  }
}
