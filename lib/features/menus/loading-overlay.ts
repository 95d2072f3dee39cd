import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { badArgument } from '../../core/errors.js';
import { Overlay } from '../../engine/overlay.js';
import { assetsOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Backdrop } from '../ui/backdrop.js';
import { Label } from '../ui/label.js';
import { ProgressBar } from '../ui/progress-bar.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** Options of {@link LoadingOverlay}. */
export interface LoadingOverlayOptions {
  /** Default `'Loading'`. */
  text?: string;
  /** The progress that the bar shows. Default: the load progress of the overlay's scene. */
  progress?: Pick<LoadProgress, 'fraction'>;
}

const LOADING_OVERLAY_OPTIONS = ['text', 'progress'] as const;

/**
 * Pauses the game until a promise settles. It exits with `done` and the result, or with `failed` and the error.
 *
 * @example
 * new LoadingOverlay(this, loadModel(assetsOf(this), 'boss', 'boss.glb')).on({ done: spawn, failed: apologize });
 */
export class LoadingOverlay<Result = unknown> extends Overlay<{ done: Result; failed: unknown }> {
  static readonly [OPTION_NAMES]: readonly string[] = LOADING_OVERLAY_OPTIONS;

  override readonly modal = true;
  readonly #bar: ProgressBar;
  readonly #progress: Pick<LoadProgress, 'fraction'>;

  constructor(owner: Owner, task: PromiseLike<Result>, options: LoadingOverlayOptions = {}) {
    checkConstructorOptions(new.target, options, LOADING_OVERLAY_OPTIONS, owner);
    const { text = 'Loading', progress } = options;
    if (typeof task?.then !== 'function') throw badArgument('What to wait for', 'a promise', task);
    checkText(text);
    super(owner);
    this.#progress = progress ?? assetsOf(owner).progress;
    new Backdrop(this, { animate: true });
    new Label(this, { text, role: 'status', animate: true });
    this.#bar = new ProgressBar(this, { label: text, animate: true });
    const overlay = this as Overlay<{ done: unknown; failed: unknown }>;
    task.then(
      (result) => overlay.exit('done', result),
      (error: unknown) => overlay.exit('failed', error),
    );
  }

  override onFrame(): void {
    this.#bar.value = this.#progress.fraction;
  }
}
