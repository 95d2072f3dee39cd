import * as P from 'proscenium';
import { BEACON, Hollow, loadHollow } from './hollow.js';
import { DIFFICULTIES, NAME, preferences, saves, SETTINGS, tuning } from './rules.js';
import type { SaveData } from './rules.js';
import { Village } from './village.js';

const VIEW = { focus: [0, 1.4, BEACON[2]], distance: 11, pitch: -0.3, fov: 45, controls: false };

export class Title extends P.Scene<{ play: SaveData | undefined }> {
  static override async load(assets: P.Assets): Promise<void> {
    await Promise.all([loadHollow(assets), preferences.load(assets)]);
  }

  readonly hollow = new Hollow(this);
  readonly camera = new P.OrbitCamera(this, VIEW);
  readonly menu = new P.Menu(this, { title: 'The Beacon', anchor: 'left', gap: 8, padding: 14 });
  readonly #games = new P.Row(this.menu, { gap: 8 });
  readonly begin = new P.Button(this.#games, {
    label: 'New game',
    grow: 1,
    primary: true,
    onClick: () => this.#begin(),
  });
  readonly resume = new P.Button(this.#games, {
    label: 'Continue',
    grow: 1,
    disabled: true,
    onClick: () => void this.#resume(),
  });
  readonly difficulty = new P.Choice(this.menu, {
    label: 'Difficulty',
    options: DIFFICULTIES,
    value: preferences.of(this).difficulty ?? tuning.presetOf(this) ?? 'normal',
    onChange: (difficulty) => {
      preferences.set(this, { difficulty });
      tuning.usePreset(this, difficulty);
    },
  });
  readonly #more = new P.Row(this.menu, { gap: 8 });
  readonly settings = this.#smallButton('Settings', () => new P.SettingsMenu(this, SETTINGS));
  readonly export = this.#smallButton('Export', () => saves.download(this, 'auto').then(this.#report));
  readonly import = this.#smallButton('Import', () => saves.upload(this, 'auto').then(this.#report));
  readonly note = new P.Label(this.menu, { role: 'status', size: 14 });
  #hasSave = false;

  override onEnter(): void {
    const { difficulty } = preferences.of(this);
    if (difficulty) tuning.usePreset(this, difficulty);
    this.export.disabled = true;
    void this.#findSave();
  }

  override onForward(dt: number): void {
    this.camera.yaw += dt / 16;
  }

  #smallButton(label: string, onClick: () => unknown): P.Button {
    return new P.Button(this.#more, { label, grow: 1, size: 15, onClick });
  }

  /** Once the slot has been read, this game may write over it. If another tab writes first, the engine asks the player. */
  async #findSave(): Promise<SaveData | undefined> {
    const result = await saves.read(this, 'auto');
    if (!P.isAlive(this)) return undefined;
    this.#hasSave = result.ok;
    this.resume.disabled = !result.ok;
    this.export.disabled = !result.ok;
    this.note.text = result.ok ? `Saved: ${result.label}` : P.describeSaveFailure(this, result);
    return result.ok ? result.data : undefined;
  }

  /** An import is `empty` when the player has closed the file dialog. */
  readonly #report = (result: P.WriteResult): void => {
    if (!P.isAlive(this)) return;
    if (result.ok) void this.#findSave();
    else if (result.reason !== 'empty') this.note.text = P.describeSaveFailure(this, result);
  };

  #begin(): void {
    const begin = (): void => this.exit('play');
    if (!this.#hasSave) return begin();
    const question = {
      title: 'Start a new game?',
      text: 'Your saved game will be replaced when the new one is first saved.',
      yes: 'Start over',
      no: 'Cancel',
    };
    new P.Confirm(this, question).on({ yes: begin, no: () => {} });
  }

  async #resume(): Promise<void> {
    const data = await this.#findSave();
    if (data) this.exit('play', data);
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

export const flow = P.defineGame({
  name: NAME,
  start: 'title',
  scenes: { title: Title, village: Village, ending: Ending },
  routes: { title: { play: 'village' }, village: { won: 'ending', quit: 'title' }, ending: { again: 'title' } },
  transition: P.fade({ duration: 0.25, color: '#27304f' }),
});
