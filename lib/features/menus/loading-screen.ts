import type { LoadProgress } from '../../resources/assets/load-progress.js';
import { Scene } from '../../engine/scene.js';
import { Label } from '../ui/label.js';
import { ProgressBar } from '../ui/progress-bar.js';
import { wordsOf } from './menu-strings.js';

/** A plain screen for a flow's `loading`. Extend it to change the text or the background, or write your own. */
export class LoadingScreen extends Scene<never, LoadProgress> {
  readonly label = new Label(this, { text: wordsOf(this).loading });
  readonly bar = new ProgressBar(this);

  override onFrame(): void {
    this.bar.value = this.data.fraction;
  }
}
