import { Button, Label, ProgressBar, Scene, Theme } from 'proscenium';
import type { LoadFailure, LoadProgress } from 'proscenium';
import { COLORS, THEME } from '../ui/theme.js';

export class Loading extends Scene<never, LoadProgress> {
  readonly theme = new Theme(this, THEME);
  readonly words = new Label(this, { text: 'Rowing ashore', size: 22, italic: true });
  readonly bar = new ProgressBar(this, { label: 'Loading', width: 240 });

  override onEnter(): void {
    this.background = COLORS.night;
  }

  override onFrame(): void {
    this.bar.value = this.data.fraction;
  }
}

export class Sorry extends Scene<'again', LoadFailure> {
  readonly theme = new Theme(this, THEME);
  readonly words = new Label(this, {
    text: `The island could not be reached.\n${this.data.error.message}`,
    width: 560,
    role: 'status',
  });
  readonly again = new Button(this, { label: 'Try again', autofocus: true, onClick: () => this.exit('again') });
}
