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

/** The skip button of a {@link Cutscene}, and the options of its player. */
export interface CutsceneOptions extends Omit<MediaPlayerOptions, 'source'> {
  /**
   * The label of the skip button, or `false` to prevent skipping. Escape and a gamepad's B button also skip.
   *
   * @defaultValue `'Skip'`
   */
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
 * A modal overlay that plays a full-screen video, with subtitles and a skip button. The game and its `Music` are paused
 * while it is open.
 *
 * It exits with `ended`, `skipped` or `failed`. The data of `failed` is the error, which is also logged as a warning.
 * If only the audio has no decoder, the video plays silently.
 *
 * @example
 * ```ts
 * const begin = () => this.exit('play');
 * new Cutscene(this, 'intro.webm', { audio: 'de' }).on({ ended: begin, skipped: begin, failed: begin });
 * ```
 */
export class Cutscene extends Overlay<{ ended: void; skipped: void; failed: ProsceniumError }> {
  override readonly modal = true;
  /** The player of the video, for example to read its `time` or to select another track. */
  readonly player: MediaPlayer;
  readonly #backdrop: Backdrop;
  readonly #subtitle: Label;
  readonly #canSkip: boolean;

  /**
   * Opens the overlay and starts playback.
   *
   * @param owner - The owner, usually the scene. The overlay closes when the owner is destroyed.
   * @param media - The video: a file, a list of renditions or an `AppSource`.
   * @param options - The skip button, and the options of the player.
   * @throws {@link ProsceniumError} `bad-argument` if the media or an option is invalid, `unknown-name` if an option is
   *   unknown, or `missing-file` if a mounted folder does not have the file.
   */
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

  /**
   * Skips the cutscene when Escape or a gamepad's B button is pressed. An override must call `super.onReverse(dt)`.
   *
   * @param dt - The length of the tick, in seconds.
   */
  override onReverse(_dt: number): void {
    const { deviceInput } = this.#backdrop[UI_ROOT].uiSystem;
    if (this.#canSkip && CANCEL.some((control) => deviceInput.swallow(control))) this.exit('skipped');
  }

  /**
   * Updates the subtitle. An override must call `super.onFrame(dt)`.
   *
   * @param dt - The time since the previous frame, in seconds.
   */
  override onFrame(_dt: number): void {
    this.#subtitle.text = this.player.subtitle;
  }
}
