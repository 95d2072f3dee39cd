import { Label, Menu, Scene } from 'proscenium';

/** The title screen. Its data is a message about how the last game ended, if there was one. */
export class Title extends Scene<'play', string | void> {
  readonly menu = new Menu(this, { title: 'Gems', items: { Play: () => this.exit('play') } });
  readonly note = new Label(this.menu, {
    text: this.data || 'Roll the ball to each gem.',
    align: 'center',
  });

  override onEnter(): void {
    this.background = '#1d2440';
  }
}
