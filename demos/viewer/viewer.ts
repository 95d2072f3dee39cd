import {
  Animator,
  Camera,
  clipsOf,
  DirectionalLight,
  loadModel,
  loadTexture,
  Material,
  Mesh,
  mountFiles,
} from 'proscenium';
import { quad, RootMotion, Scene, SceneNode } from 'proscenium';
import type { Assets, LoadedModel, ModelSelection } from 'proscenium';
import { IMAGE } from './chosen-files.js';
import type { ChosenFiles } from './chosen-files.js';

/** What to show: one of the `chosen` files if there are any, or else one of the site's own. */
export interface Choice {
  path: string;
  chosen?: ChosenFiles;
  selection?: ModelSelection;
}

/** An SMD mesh has its animations in files of their own. Any that came with it are loaded under their paths. */
async function loadCompanions(assets: Assets, folder: string, paths: string[]): Promise<unknown> {
  const names = paths.filter((path) => /\.smd$/i.test(path));
  return Promise.allSettled(names.map((name) => loadModel(assets, name, folder + name)));
}

/** An image is shown on a card. */
async function loadAnything(assets: Assets, { path, chosen, selection }: Choice): Promise<unknown> {
  const files = chosen?.files;
  const folder = files ? mountFiles(assets, files) : '';
  const source = folder + path;
  if (files && /\.smd$/i.test(path))
    await loadCompanions(
      assets,
      folder,
      files.map(([name]) => name).filter((name) => name !== path),
    );
  if (!IMAGE.test(path)) return loadModel(assets, 'model', source, selection);
  const colorMap = await loadTexture(assets, source, { wrapU: 'clamp', wrapV: 'clamp' });
  const { width, height } = colorMap.image;
  const material = new Material({ colorMap, unlit: true, doubleSided: true, alphaMode: 'blend' });
  return assets.models.add('model', { geometry: quad({ width, height }), material });
}

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

export class Viewer extends Scene<'open', Choice> {
  static override load = loadAnything;

  readonly model = this.models.get('model');
  /** Unset for an image. */
  readonly file = 'format' in this.model ? (this.model as LoadedModel) : undefined;
  // SMD files have Z up.
  readonly mesh = new Mesh(this, 'model').tilt(this.file?.format === 'smd' ? -Math.PI / 2 : 0);
  readonly #more = this.models
    .names()
    .flatMap((name) => (name === 'model' ? [] : clipsOf(this.models.get(name))))
    .filter(({ tracks }) => tracks.some(({ target }) => this.model.nodes.some(({ name }) => name === target)));
  readonly animator =
    clipsOf(this.model).length + this.#more.length > 0
      ? new Animator(this, this.mesh, { clips: this.#more }).play(0)
      : undefined;
  readonly bounds = this.mesh.getWorldBounds();
  readonly size = this.bounds.max.map((max, axis) => max - this.bounds.min[axis]);

  // The camera and the lights hang from one boom, so the side in view is always the lit one.
  readonly yaw = new SceneNode(this, { position: this.bounds.min.map((min, axis) => min + this.size[axis] / 2) });
  readonly pitch = new SceneNode(this, { parent: this.yaw });
  readonly camera = new Camera(this, { parent: this.pitch, fov: 35 });
  readonly key = new DirectionalLight(this, { parent: this.pitch, direction: [0.6, -0.8, -1], intensity: 2.2 });
  readonly fill = new DirectionalLight(this, {
    parent: this.pitch,
    direction: [-1, 0.2, -0.4],
    color: '#c4d4ff',
    intensity: 0.7,
  });
  readonly rim = new DirectionalLight(this, { parent: this.pitch, direction: [-0.3, -0.6, 1], intensity: 1.2 });
  readonly #view = this.file ? { yaw: 0.45, pitch: -0.3, zoom: 1 } : { yaw: 0, pitch: 0, zoom: 0.65 };

  #inPlace: RootMotion | undefined;
  /** Of a pinch, in the last tick. */
  #spread: number | undefined;

  /** Takes the travel out of its clips, and does nothing with it. */
  holdInPlace(on: boolean): void {
    const up = this.file?.format === 'smd' ? [0, 0, 1] : [0, 1, 0];
    this.#inPlace?.destroy();
    this.#inPlace = on && this.animator ? new RootMotion(this.animator, { up, onMove: () => {} }) : undefined;
  }

  override onEnter(): void {
    this.background = '#2b303d';
    this.ambient = [0.25, 0.25, 0.27];
    this.onForward();
  }

  override onForward(): void {
    const view = this.#view;
    const { isDown, dx, dy, wheel } = this.input.pointer;
    const [a, b] = this.input.presses;
    const spread = b && Math.hypot(a.x - b.x, a.y - b.y);
    if (spread && this.#spread) view.zoom *= this.#spread / spread;
    this.#spread = spread;
    if (isDown && !b) {
      view.yaw -= dx / 150;
      view.pitch = clamp(view.pitch - dy / 150, -1.55, 1.55);
    }
    view.zoom = clamp(view.zoom * Math.exp(wheel / 800), 0.05, 8);
    const diagonal = Math.hypot(...this.size) || 1;
    const distance = 1.8 * diagonal * view.zoom;
    this.yaw.setAxisAngle([0, 1, 0], view.yaw);
    this.pitch.setAxisAngle([1, 0, 0], view.pitch);
    this.camera.setPosition(0, 0, distance).setLens({ near: distance / 20, far: distance + diagonal });
  }
}
