import { integer } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Overlay } from '../../engine/overlay.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Input } from '../../engine/input/input.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { Label } from '../../features/ui/label.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';

/** A transparent modal overlay that pauses the game. It lets a tick through by becoming non-modal for that tick. */
class PauseOverlay extends Overlay<never> {
  readonly [TOOL] = true;
  override modal = true;
  isOpen = false;
  readonly label = new Label(this, { anchor: 'top', size: 14, weight: 600, background: '#c22f45' });

  override onEnter(): void {
    this.isOpen = true;
  }
}

/**
 * Pauses the scene and its overlays, and advances them one tick at a time, for debugging. Objects that the engine owns
 * keep running. Keys that are held while the game is paused count in the stepped ticks.
 *
 * @example
 * ```ts
 * engine.use(Stepper); // F8 pauses and resumes, and F9 runs one tick.
 * ```
 */
export class Stepper {
  /** @internal */
  readonly phase = 'cameras';
  /** The key that pauses and resumes the game, or `undefined` for none. @defaultValue `'F8'` */
  pauseKey: KeyCode | undefined = 'F8';
  /** The key that pauses the game and runs one tick, or `undefined` for none. @defaultValue `'F9'` */
  stepKey: KeyCode | undefined = 'F9';

  readonly #owner: Owner;
  readonly #input: Input;
  #pauseOverlay: PauseOverlay | undefined;
  #pendingTicks = 0;

  /**
   * Creates a stepper that is not paused. Call `engine.use(Stepper)` instead of this constructor.
   *
   * @param owner - The engine.
   */
  constructor(owner: Owner) {
    this.#owner = owner;
    this.#input = lifetimeOf(owner).context.input;
  }

  /** Whether the stepper has paused the game. Setting it has no effect during a replay. */
  get paused(): boolean {
    return this.#pauseOverlay !== undefined;
  }

  set paused(paused: boolean) {
    // A replay's pauses come from its journal.
    if (paused === this.paused || this.#owner[LIFETIME].context.runtime.ports.replay?.isPlaying) return;
    this.#pauseOverlay?.destroy();
    this.#pauseOverlay = paused ? new PauseOverlay(this.#owner) : undefined;
    this.#pendingTicks = 0;
    this.#show();
  }

  /**
   * Pauses the game, and then lets it run for a number of ticks.
   *
   * @param ticks - An integer of 1 or more. The default is 1.
   * @throws {@link ProsceniumError} `bad-argument` if `ticks` is out of range.
   */
  step(ticks = 1): void {
    integer('The ticks to step', ticks, 1);
    this.paused = true;
    this.#pendingTicks += ticks;
    this.#show();
  }

  /** @internal */
  onTick(): void {
    const pauseOverlay = this.#pauseOverlay;
    if (pauseOverlay?.isOpen && !pauseOverlay[LIFETIME].context.isModal)
      this.#pendingTicks = Math.max(0, this.#pendingTicks - 1);
    if (this.pauseKey && this.#input.popKey(this.pauseKey)) this.paused = !this.paused;
    if (this.stepKey && this.#input.popKey(this.stepKey)) this.step();
    this.#show();
  }

  #show(): void {
    const pauseOverlay = this.#pauseOverlay;
    if (!pauseOverlay) return;
    pauseOverlay.modal = this.#pendingTicks === 0;
    pauseOverlay.label.text = `Paused at tick ${pauseOverlay[LIFETIME].context.runtime.sceneGroup?.ticks ?? 0}`;
  }
}
