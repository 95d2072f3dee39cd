import * as P from 'proscenium';
import { saves, SLOT } from '../rules/storage.js';
import type { Checkpoint } from '../rules/storage.js';
import { SETTINGS } from '../ui/settings.js';
import { COLORS, PLATE } from '../ui/theme.js';
import { loadIsland } from '../world/assets.js';
import { Island } from '../world/island.js';
import { Adventure } from './adventure.js';

const DRIFT: P.CameraKey[] = [
  { time: 0, position: [102, 8, -16], lookAt: [0, 21, -46], fov: 42 },
  { time: 30, position: [98, 12, 2], lookAt: [0, 21, -48] },
  { time: 60, position: [102, 8, -16], lookAt: [0, 21, -46] },
];

export class Title extends P.Scene<{ play: Checkpoint | undefined }> {
  static override load = (assets: P.Assets): Promise<void> => loadIsland(assets);

  readonly camera = new P.CinematicCamera(this, { path: DRIFT, loop: true, far: 3000 });
  readonly island = new Island(this);
  readonly next = P.preload(this, Adventure, undefined);

  readonly #column = new P.Column(this, { anchor: 'left', padding: 12, align: 'start' });
  readonly heading = new P.Label(this.#column, {
    text: 'Lighthouse',
    size: 52,
    weight: 700,
    shadow: { color: COLORS.night, blur: 0.1 },
    role: 'heading',
  });
  readonly menu = new P.Menu(this.#column, { width: 220, padding: 0, background: 'transparent' });
  readonly begin = this.#button('New game', () => this.#begin());
  readonly resume = this.#button('Continue', () => this.exit('play', this.#saved));
  readonly settings = this.#button('Settings', () => new P.SettingsMenu(this, SETTINGS));
  readonly note = new P.Label(this.#column, { size: 14, shadow: true, role: 'status' });
  #saved: Checkpoint | undefined;

  override onEnter(): void {
    this.island.light('harbour', 'stones');
    this.engine.use(P.Music).play('dusk', { sprite: 'theme', fade: 2 });
    this.resume.disabled = true;
    void this.#findSave();
  }

  #button(label: string, onClick: () => unknown): P.Button {
    return new P.Button(this.menu, { label, onClick, background: PLATE });
  }

  async #findSave(): Promise<void> {
    const result = await saves.read(this, SLOT);
    if (!P.isAlive(this)) return;
    if (!result.ok) return void (this.note.text = result.reason === 'empty' ? '' : P.describeSaveFailure(this, result));
    this.#saved = result.data;
    this.note.text = `Saved: ${result.label}`;
    this.resume.disabled = false;
    this.resume.focus();
  }

  #begin(): void {
    const begin = (): void => this.exit('play', undefined);
    if (!this.#saved) return begin();
    const question = {
      title: 'Start over?',
      text: 'Your saved game will be replaced when this one is first saved.',
      yes: 'Start over',
      no: 'Cancel',
    };
    new P.Confirm(this, question).on({ yes: begin, no: () => {} });
  }
}
