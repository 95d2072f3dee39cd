import { SUSPEND, Music } from '../features/audio/music.js';
import { ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component } from '../engine/component.js';
import { Overlay } from '../engine/overlay.js';
import type { Owner } from '../engine/owner.js';
import { checkText } from '../features/graphics/text/text-style.js';
import { Backdrop } from '../features/ui/backdrop.js';
import { Button } from '../features/ui/button.js';
import { Label } from '../features/ui/label.js';
import { Picture } from '../features/ui/picture.js';
import { CANCEL } from '../features/ui/focus.js';
import { BOARD } from '../features/ui/widget.js';
import { checkPlayer, MediaPlayer } from './player.js';
import type { Media, MediaPlayerOptions } from './player.js';

/** What `new Cutscene` takes. */
export interface CutsceneOptions extends Omit<MediaPlayerOptions, 'source'> {
  /** The label of the button that skips it, as Escape and B also do; or false if it cannot be skipped. Default `'Skip'`. */
  skip?: string | false;
}

/** Pauses the engine's music for as long as it lasts. */
class MusicPauser extends Component {
  readonly #music = this[LIFETIME].context.runtime.root.use(Music);

  constructor(owner: Owner) {
    super(owner);
    if (this[LIFETIME].alive) this.#music[SUSPEND](1);
  }

  [END](): void {
    this.#music[SUSPEND](-1);
  }
}

/**
 * A film over the whole canvas, with its subtitles. The game and its music wait beneath it.
 *
 * @example new Cutscene(this, 'intro.webm', { audio: 'de' }).on({ ended: begin, skipped: begin, failed: begin });
 */
export class Cutscene extends Overlay<{ ended: void; skipped: void; failed: ProsceniumError }> {
  override readonly modal = true;
  readonly player: MediaPlayer;
  readonly #stage: Backdrop;
  readonly #subtitle: Label;
  readonly #canSkip: boolean;

  constructor(owner: Owner, media: Media, { skip = 'Skip', ...options }: CutsceneOptions = {}) {
    checkPlayer(owner, media, options);
    if (skip !== false) checkText(skip);
    super(owner);
    const player = (this.player = new MediaPlayer(this, media, options));
    const { runtime } = this[LIFETIME].context;
    new MusicPauser(this);
    this.#canSkip = skip !== false;
    this.#stage = new Backdrop(this, { color: 'black' });
    const plate = { background: [0, 0, 0, 0.7], color: 'white', size: 24, role: 'status' } as const;
    this.#subtitle = new Label(this, { ...plate, anchor: 'bottom', offset: [0, -48] });
    if (skip !== false) new Button(this, { label: skip, anchor: 'bottom-right', onClick: () => this.exit('skipped') });

    const fail = (error: ProsceniumError): void => {
      runtime.warn(error.message);
      this.exit('failed', error);
    };
    player.events.on(this, 'end', () => this.exit('ended'));
    player.events.on(this, 'error', fail);
    // Without its sound a film still tells its story.
    player.events.on(this, 'missing-decoder', ({ stream, description }) =>
      stream.type === 'video' ? fail(new ProsceniumError('unsupported', description)) : runtime.warn(description),
    );
    // By then the size of the video is known.
    const show = (): unknown => new Picture(this.#stage, { texture: player.texture, width: '100%', height: '100%' });
    player.events.once(this, 'state', show, { filter: ({ to }) => to === 'paused' });
    void player.play();
  }

  /** A subclass that overrides this or `onFrame` calls `super`. */
  override onReverse(_dt: number): void {
    const { hub } = this.#stage[BOARD].desk;
    if (this.#canSkip && CANCEL.some((control) => hub.swallow(control))) this.exit('skipped');
  }

  override onFrame(_dt: number): void {
    this.#subtitle.text = this.player.subtitle;
  }
}
