import * as P from 'proscenium';
import { BEACON, Hollow, loadHollow } from './hollow.js';
import { saves, tuning } from './rules.js';
import type { SaveData } from './rules.js';
import { Village } from './village.js';

const VIEW = { focus: [0, 1.4, BEACON[2]], distance: 11, pitch: -0.3, fov: 45, controls: false };

export class Title extends P.Scene<{ play: SaveData | undefined }> {
  static override load = loadHollow;

  readonly hollow = new Hollow(this);
  readonly camera = new P.OrbitCamera(this, VIEW);
  readonly menu = new P.Menu(this, {
    title: 'The Beacon',
    anchor: 'left',
    items: { 'New game': () => this.exit('play') },
  });
  readonly resume = new P.Button(this.menu, { label: 'Continue', disabled: true, onClick: () => void this.#resume() });
  readonly difficulty = new P.Choice(this.menu, {
    label: 'Difficulty',
    options: ['easy', 'normal', 'hard'] as const,
    value: tuning.presetOf(this) ?? 'normal',
    onChange: (preset) => tuning.usePreset(this, preset),
  });
  readonly #files = new P.Row(this.menu);
  readonly export = new P.Button(this.#files, {
    label: 'Export',
    grow: 1,
    disabled: true,
    onClick: () => void saves.download(this, 'auto'),
  });
  readonly import = new P.Button(this.#files, {
    label: 'Import',
    grow: 1,
    onClick: () => void saves.upload(this, 'auto').then((result) => this.#survey(result)),
  });
  readonly note = new P.Label(this.menu, { role: 'status', size: 14 });

  override onEnter(): void {
    void this.#survey({ ok: true });
  }

  override onForward(dt: number): void {
    this.camera.yaw += dt / 16;
  }

  async #survey(last: P.WriteResult): Promise<void> {
    const list = await saves.list(this);
    if (!P.isAlive(this)) return;
    const label = list.ok ? list.slots.at(0)?.label : undefined;
    this.resume.disabled = this.export.disabled = label === undefined;
    this.note.text = !last.ok ? last.message : !list.ok ? list.message : label ? `Saved: ${label}` : 'No save yet';
  }

  async #resume(): Promise<void> {
    const result = await saves.read(this, 'auto');
    if (result.ok) this.exit('play', result.data);
    else await this.#survey(result);
  }
}

/** The village has gone, and this is its last moment, from the scene file that it handed on. */
export class Ending extends P.Scene<'again', Uint8Array> {
  static override load = (assets: P.Assets, file: unknown): Promise<void> =>
    P.loadScene(assets, 'village', file as Uint8Array);

  readonly camera = new P.OrbitCamera(this, VIEW);
  readonly village = new P.StoredScene(this, 'village');
  readonly menu = new P.Menu(this, {
    title: 'The beacon is lit',
    anchor: 'left',
    items: {
      'Play again': () => this.exit('again'),
      'Download this scene': () => P.downloadFile(this, 'village.scene', this.data),
    },
  });

  override onForward(dt: number): void {
    this.camera.yaw += dt / 8;
  }
}

export const flow = P.defineFlow({
  start: 'title',
  scenes: { title: Title, village: Village, ending: Ending },
  routes: { title: { play: 'village' }, village: { won: 'ending', quit: 'title' }, ending: { again: 'title' } },
  transition: P.fade({ duration: 0.25, color: '#27304f' }),
});
