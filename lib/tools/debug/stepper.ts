import { integer } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Overlay } from '../../engine/overlay.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Input } from '../../engine/input/input.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { Label } from '../../features/ui/label.js';
import { TOOL } from './tool.js';

/** What stops the game is a modal overlay with nothing to hide, which lets a tick through by not being modal for it. */
class PauseOverlay extends Overlay<never> {
  readonly [TOOL] = true;
  override modal = true;
  isOpen = false;
  readonly note = new Label(this, { anchor: 'top', size: 14, weight: 600, background: '#c22f45' });

  override onEnter(): void {
    this.isOpen = true;
  }
}

/**
 * Stops the scene and its overlays, and runs them a tick at a time. Keys that are held meanwhile count in those ticks.
 *
 * @example engine.use(Stepper); // F8 pauses and resumes, and F9 steps
 */
export class Stepper {
  /** @internal */
  readonly phase = 'cameras';
  /** `undefined` for none. */
  pauseKey: KeyCode | undefined = 'F8';
  stepKey: KeyCode | undefined = 'F9';

  readonly #owner: Owner;
  readonly #input: Input;
  #hold: PauseOverlay | undefined;
  #owed = 0;

  constructor(owner: Owner) {
    this.#owner = owner;
    this.#input = lifetimeOf(owner).context.input;
  }

  get paused(): boolean {
    return this.#hold !== undefined;
  }

  set paused(paused: boolean) {
    // A journal has its own pauses.
    if (paused === this.paused || this.#owner[LIFETIME].context.runtime.ports.tape?.isPlaying) return;
    this.#hold?.destroy();
    this.#hold = paused ? new PauseOverlay(this.#owner) : undefined;
    this.#owed = 0;
    this.#show();
  }

  /** Pauses, and lets so many ticks through. */
  step(ticks = 1): void {
    integer('The ticks to step', ticks, 1);
    this.paused = true;
    this.#owed += ticks;
    this.#show();
  }

  /** @internal */
  onTick(): void {
    const hold = this.#hold;
    if (hold?.isOpen && !hold[LIFETIME].context.covers) this.#owed = Math.max(0, this.#owed - 1);
    if (this.pauseKey && this.#input.popKey(this.pauseKey)) this.paused = !this.paused;
    if (this.stepKey && this.#input.popKey(this.stepKey)) this.step();
    this.#show();
  }

  #show(): void {
    const hold = this.#hold;
    if (!hold) return;
    hold.modal = this.#owed === 0;
    hold.note.text = `Paused at tick ${hold[LIFETIME].context.runtime.scene?.ticks ?? 0}`;
  }
}
