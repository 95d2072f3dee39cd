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
import { wordsOf } from './menu-strings.js';

/** The text and the progress source of a {@link LoadingOverlay}. */
export interface LoadingOverlayOptions {
  /** The text above the progress bar. If omitted, it is the game's `words.loading`, which is `'Loading'` in English. */
  text?: string;
  /** An object whose `fraction`, from 0 to 1, the bar shows. If omitted, the bar shows the owner's asset loading. */
  progress?: Pick<LoadProgress, 'fraction'>;
}

const LOADING_OVERLAY_OPTIONS = ['text', 'progress'] as const;

/**
 * A modal overlay with a progress bar, which pauses the game until a promise settles. It exits with `done` and the
 * result, or with `failed` and the error.
 *
 * @example
 * ```ts
 * new LoadingOverlay(this, loadModel(assetsOf(this), 'boss', 'boss.glb')).on({ done: spawn, failed: apologize });
 * ```
 */
export class LoadingOverlay<Result = unknown> extends Overlay<{ done: Result; failed: unknown }> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = LOADING_OVERLAY_OPTIONS;

  override readonly modal = true;
  readonly #bar: ProgressBar;
  readonly #progress: Pick<LoadProgress, 'fraction'>;

  /**
   * Opens the overlay.
   *
   * @param owner - The object that owns the overlay. The overlay is destroyed with its owner.
   * @param task - The promise to wait for.
   * @param options - The text and the progress source.
   * @throws {@link ProsceniumError} `bad-argument` if `task` is not a promise, or if `text` is not a string.
   */
  constructor(owner: Owner, task: PromiseLike<Result>, options: LoadingOverlayOptions = {}) {
    checkConstructorOptions(new.target, options, LOADING_OVERLAY_OPTIONS, owner);
    const { text = wordsOf(owner).loading, progress } = options;
    if (typeof task?.then !== 'function') throw badArgument("A LoadingOverlay's task", 'a promise', task);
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
