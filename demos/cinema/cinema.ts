import * as P from 'proscenium';
import { Cutscene, discover, MediaPlayer } from 'proscenium/media';
import type { Media, SubtitleFile } from 'proscenium/media';
import { Notices } from '../notices.js';
import { Remote } from './remote.js';

const SCREEN = [0, 3.7, -6] as const;

function buildHall(scene: P.Scene, picture: P.Texture): void {
  const add = (name: string, geometry: P.Geometry, material: P.MaterialOptions): unknown =>
    scene.models.add(name, { geometry, material: new P.Material(material) });
  add('screen', P.quad({ width: 9.6, height: 5.44 }), { colorMap: picture, unlit: true });
  add('block', P.box(), { roughness: 0.9 });
  add('fold', P.cylinder({ radius: 0.3, height: 9, segments: 10 }), { color: '#8c1626', roughness: 0.8 });
  const block = (position: P.Vec3, scale: P.Vec3, tint: string): P.Mesh =>
    new P.Mesh(scene, 'block', { position, scale, tint });

  new P.Mesh(scene, 'screen', { position: SCREEN });
  block([0, 4, -6.3], [30, 12, 0.4], '#15121c');
  block([0, 0.25, -5.2], [30, 0.5, 2.4], '#5a3a28');
  block([0, -0.1, 4], [30, 0.2, 24], '#2a2230');
  for (let fold = 0; fold < 18; fold++)
    for (const side of [-1, 1]) new P.Mesh(scene, 'fold', { position: [side * (5.3 + 0.48 * fold), 5, -5.8] });
  for (let row = 0; row < 5; row++) {
    for (const x of [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5]) {
      block([x * 0.95, 0.35, row * 1.4 - 1.3], [0.8, 0.25, 0.7], '#a82333');
      block([x * 0.95, 0.65, row * 1.4 - 0.9], [0.8, 0.9, 0.16], '#a82333').tilt(0.15);
    }
  }
  new P.DirectionalLight(scene, { direction: [0, -1, 0.8], color: '#ffc9a3', intensity: 1.3 });
  new P.DirectionalLight(scene, { direction: [0.5, -0.4, -1], color: '#c8b4ff', intensity: 0.45 });
}

export class Cinema extends P.Scene {
  readonly camera = new P.OrbitCamera(this, {
    fov: 45,
    focus: [1.2, 2.7, -3],
    distance: 11,
    pitch: -0.03,
    maxPitch: 0.05,
    maxDistance: 16,
  });
  readonly speaker = new P.SoundSource(this, { position: SCREEN, referenceDistance: 12 });
  readonly player = new MediaPlayer(this, 'voyage.mkv', { loop: true, size: [960, 544], source: this.speaker });
  readonly subtitle = new P.Label(this, { anchor: 'bottom', size: 20, background: [0, 0, 0, 0.75], role: 'status' });
  readonly remote = new Remote(this, this.player, () => this.#fillCanvas());
  readonly notices = new Notices(this.remote);
  #media: Media = 'voyage.mkv';
  #subtitleFiles: SubtitleFile[] = [];

  override onEnter(): void {
    const { player, notices } = this;
    // A video is heard even on an iPhone that is set to silent.
    this.engine.use(P.Mixer).session = 'playback';
    this.ambient = [0.03, 0.025, 0.04];
    buildHall(this, player.texture);
    this.remote.frame(this.camera, 1.15);
    player.events.on(this, 'error', ({ message }) => notices.add('error', message));
    player.events.on(this, 'warning', ({ message }) => notices.add('warning', message));
    player.events.on(this, 'missing-decoder', ({ description }) => notices.add('warning', description));
    // A stream that cannot seek does not loop, and has to be opened again.
    player.events.on(this, 'end', () => {
      void player.stop();
      void player.play();
    });
    void player.play();
  }

  override onFrame(): void {
    this.subtitle.text = this.player.subtitle;
  }

  /**
   * Plays the first file that is not subtitles, with those that are; or adds them to what is playing. A file that cannot be
   * read is reported, and changes nothing.
   */
  async open(files: readonly File[]): Promise<void> {
    const discoveries = await Promise.all(files.map((file) => discover(file)));
    if (!P.isAlive(this)) return;
    const subtitleFiles: SubtitleFile[] = [];
    let film: File | undefined;
    for (const [index, { container, message }] of discoveries.entries()) {
      const file = files[index];
      if (!container) this.notices.add('error', message);
      else if (container === 'srt' || container === 'webvtt') subtitleFiles.push({ file, title: file.name });
      else if (film) this.notices.add('warning', `${file.name} was not opened: only one file plays at a time.`);
      else film = file;
    }
    if (!film && subtitleFiles.length === 0) return;
    this.#subtitleFiles = [...(film ? [] : this.#subtitleFiles), ...subtitleFiles];
    if (film) void this.player.load((this.#media = film), { subtitleFiles });
    else for (const each of subtitleFiles) this.player.addSubtitles(each);
    void this.player.play();
    this.remote.listTracks();
  }

  #fillCanvas(): void {
    const [audio, subtitle] = (['audio', 'subtitle'] as const).map((type) => this.player.selected(type) ?? false);
    new Cutscene(this, this.#media, { audio, subtitle, subtitleFiles: this.#subtitleFiles });
  }
}
