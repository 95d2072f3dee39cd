import { SUSPEND, Music } from '../features/audio/music.js';
import { ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component } from '../engine/component.js';
import { Overlay } from '../engine/overlay.js';
import type { Owner } from '../engine/owner.js';
import { Backdrop } from '../features/ui/backdrop.js';
import { Button } from '../features/ui/button.js';
import { Label } from '../features/ui/label.js';
import { Picture } from '../features/ui/picture.js';
import { CANCEL } from '../features/ui/focus.js';
import { UI_ROOT } from '../features/ui/widget.js';
import { checkPlayer, MediaPlayer } from './player.js';
import type { Media, MediaPlayerOptions } from './player.js';
import { checkText } from '../core/check-text.js';
import { checkOptionsObject } from '../core/options.js';

/** Options of {@link Cutscene}. */
export interface CutsceneOptions extends Omit<MediaPlayerOptions, 'source'> {
  /** The label of the skip button, or false to prevent skipping. Escape and B also skip. Default `'Skip'`. */
  skip?: string | false;
}

/** Pauses the engine's music until it is destroyed. */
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
 * A modal overlay that plays a video, with subtitles, over the whole canvas. The game and its music pause meanwhile.
 *
 * @example new Cutscene(this, 'intro.webm', { audio: 'de' }).on({ ended: begin, skipped: begin, failed: begin });
 */
export class Cutscene extends Overlay<{ ended: void; skipped: void; failed: ProsceniumError }> {
  override readonly modal = true;
  readonly player: MediaPlayer;
  readonly #backdrop: Backdrop;
  readonly #subtitle: Label;
  readonly #canSkip: boolean;

  constructor(owner: Owner, media: Media, options: CutsceneOptions = {}) {
    checkOptionsObject('Cutscene', options);
    const { skip = 'Skip', ...rest } = options;
    checkPlayer(owner, media, rest);
    if (skip !== false) checkText(skip);
    super(owner);
    const player = new MediaPlayer(this, media, rest);
    this.player = player;
    const { runtime } = this[LIFETIME].context;
    new MusicPauser(this);
    this.#canSkip = skip !== false;
    this.#backdrop = new Backdrop(this, { color: 'black' });
    const subtitleStyle = { background: [0, 0, 0, 0.7], color: 'white', size: 24, role: 'status' } as const;
    this.#subtitle = new Label(this, { ...subtitleStyle, anchor: 'bottom', offset: [0, -48] });
    if (skip !== false) new Button(this, { label: skip, anchor: 'bottom-right', onClick: () => this.exit('skipped') });

    const fail = (error: ProsceniumError): void => {
      runtime.warn(error.message);
      this.exit('failed', error);
    };
    player.events.on(this, 'end', () => this.exit('ended'));
    player.events.on(this, 'error', fail);
    // The video can still play without its audio.
    player.events.on(this, 'missing-decoder', ({ stream, description }) =>
      stream.type === 'video' ? fail(new ProsceniumError('unsupported', description)) : runtime.warn(description),
    );
    // The size of the video is known once the player has reached the paused state.
    const show = (): unknown => new Picture(this.#backdrop, { texture: player.texture, width: '100%', height: '100%' });
    player.events.once(this, 'state', show, { filter: ({ to }) => to === 'paused' });
    void player.play();
  }

  /** A subclass that overrides this or `onFrame` must call `super`. */
  override onReverse(_dt: number): void {
    const { deviceInput } = this.#backdrop[UI_ROOT].uiSystem;
    if (this.#canSkip && CANCEL.some((control) => deviceInput.swallow(control))) this.exit('skipped');
  }

  override onFrame(_dt: number): void {
    this.#subtitle.text = this.player.subtitle;
  }
}
