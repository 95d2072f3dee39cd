import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { Scene } from '../../engine/scene.js';
import { Label } from '../ui/label.js';
import { ProgressBar } from '../ui/progress-bar.js';
import { wordsOf } from './menu-strings.js';

/**
 * A plain loading screen with a label and a progress bar, for a flow's `loading` option. `defineGame` uses it by
 * default. Extend it to change the text or the background.
 */
export class LoadingScreen extends Scene<never, LoadProgress> {
  /** The label above the bar, which shows the game's `words.loading`. */
  readonly label = new Label(this, { text: wordsOf(this).loading });
  /** The bar that shows the progress of the next scene's load. */
  readonly bar = new ProgressBar(this);

  override onFrame(): void {
    this.bar.value = this.data.fraction;
  }
}
