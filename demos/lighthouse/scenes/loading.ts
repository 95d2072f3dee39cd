import { Label, LoadFailedScreen, ProgressBar, Scene } from 'proscenium';
import type { LoadProgress } from 'proscenium';
import { COLORS } from '../ui/theme.js';

export class Loading extends Scene<never, LoadProgress> {
  readonly words = new Label(this, { text: 'Rowing ashore', size: 22, italic: true });
  readonly bar = new ProgressBar(this, { label: 'Loading', width: 240 });

  override onEnter(): void {
    this.background = COLORS.night;
  }

  override onFrame(): void {
    this.bar.value = this.data.fraction;
  }
}

export class Sorry extends LoadFailedScreen {
  override background = COLORS.night;
}
