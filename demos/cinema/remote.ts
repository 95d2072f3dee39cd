import * as P from 'proscenium';
import { MediaRecording } from 'proscenium/media';
import type { MediaPlayer, TrackType } from 'proscenium/media';
import { Tuning } from '../tuning.js';

const LABELS: Record<TrackType, string> = { video: 'Video', audio: 'Audio', subtitle: 'Subtitles' };
const OFF = -1;

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** The controls of a player. */
export class Remote extends Tuning {
  readonly #player: MediaPlayer;
  readonly #time: P.Slider;
  readonly #cannotSeek: P.Label;
  readonly #tracks: P.Column;
  #choices: P.Entity[] = [];
  #recording: MediaRecording | undefined;

  constructor(owner: P.Owner, player: MediaPlayer, onCutscene: () => void) {
    super(owner);
    const { panel } = this;
    this.#player = player;
    this.#time = new P.Slider(panel, {
      label: 'Time',
      step: 0.01,
      format: (share) => clock(share * (player.duration ?? 0)),
      onChange: (share) => void player.seek(share * (player.duration ?? 0)),
    });
    this.#cannotSeek = new P.Label(panel, { size: 12, padding: 8, visible: false, role: 'status' });
    this.#tracks = new P.Column(panel);
    const options = [0.5, 1, 1.5, 2];
    new P.Choice(panel, {
      label: 'Speed',
      options,
      value: 1,
      format: (rate) => `${rate}×`,
      onChange: (rate) => (player.rate = rate),
    });
    const pause = new P.Toggle(panel, {
      label: 'Paused',
      onChange: (on) => void (on ? player.pause() : player.play()),
    });
    new P.Toggle(panel, { label: 'Record', onChange: (on) => this.#record(on) });
    new P.Button(panel, { label: 'Play as a cutscene', onClick: onCutscene });
    player.events.on(this, 'state', ({ from, to }) => {
      if (from === 'ready' && to === 'paused') this.listTracks();
      pause.value = to === 'paused';
    });
  }

  /** A choice for each type of track that the file has. */
  listTracks(): void {
    const player = this.#player;
    for (const choice of this.#choices) choice.destroy();
    this.#choices = (Object.keys(LABELS) as TrackType[]).flatMap((type) => {
      const names = player.tracks(type).map(({ tags, language }, i) => tags.title ?? language ?? `Track ${i + 1}`);
      if (names.length === 0) return [];
      return new P.Choice(this.#tracks, {
        label: LABELS[type],
        options: [...names.keys(), OFF],
        value: player.selected(type) ?? OFF,
        format: (index) => names[index]?.slice(0, 14) ?? 'Off',
        onChange: (index) => (index === OFF ? player.enable(type, false) : player.select(type, index)),
      });
    });
  }

  override onFrame(): void {
    const { time: position, duration, seekable, state } = this.#player;
    this.#time.value = duration ? position / duration : 0;
    this.#time.disabled = !seekable || !duration;
    this.#cannotSeek.visible = this.#time.disabled && (state === 'paused' || state === 'playing');
    this.#cannotSeek.text = seekable
      ? 'This file does not give its duration, so the slider is off.'
      : 'This server cannot send part of a file, so the slider is off.';
  }

  #record(isOn: boolean): void {
    const { engine } = this.scene;
    if (isOn) this.#recording = new MediaRecording(this, 'webm-small');
    // A failure has been reported in the console by then.
    else
      this.#recording?.stop().then(
        (file) => P.downloadFile(engine, 'cinema.webm', file),
        () => {},
      );
  }
}
