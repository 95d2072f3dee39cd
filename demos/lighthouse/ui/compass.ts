import { Label, Overlay, Pin } from 'proscenium';
import type { Owner } from 'proscenium';
import { goalIn } from '../entities/goal.js';
import { heroOf } from '../entities/hero.js';
import type { Level } from '../entities/level.js';
import { distance } from '../world/space.js';
import { Icon } from './icon.js';
import { PLATE } from './theme.js';

/** A mark over the next goal. It moves in every frame, so it has an overlay to itself, and the HUD is not painted again. */
export class Compass extends Overlay<never> {
  readonly pin = new Pin(this, { keepOnScreen: true, gap: 2 });
  readonly range = new Label(this.pin, { size: 14, background: PLATE, padding: 2 });
  readonly icon = new Icon(this.pin, 'goal', 24);
  readonly #level: Level;

  constructor(owner: Owner, level: Level) {
    super(owner);
    this.#level = level;
  }

  override onFrame(): void {
    const goal = goalIn(this.#level);
    const { mesh, hasControl, health } = heroOf(this.#level);
    const meters = goal ? distance(goal, mesh) : 0;
    this.pin.target = goal && hasControl && !health.dead && meters > 3 ? [goal[0], goal[1] + 2.2, goal[2]] : undefined;
    this.range.text = `${Math.round(meters)} m`;
  }
}
