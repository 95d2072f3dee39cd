import { Camera, DirectionalLight, loadModel, Mesh, mountFiles, Scene, SceneNode } from 'proscenium';
import type { Assets } from 'proscenium';

/** The model to show: one of `files` if there are any, or else one of the site's own. */
export interface Choice {
  path: string;
  files?: [path: string, contents: Blob][];
}

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

export class Viewer extends Scene<{ open: Choice }, Choice> {
  static override async load(assets: Assets, { path, files }: Choice): Promise<void> {
    await loadModel(assets, 'model', files ? mountFiles(assets, files) + path : path);
  }

  readonly mesh = new Mesh(this, 'model');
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
  readonly #view = { yaw: 0.45, pitch: -0.3, zoom: 1 };

  override onEnter(): void {
    this.background = '#2b303d';
    this.ambient = [0.25, 0.25, 0.27];
    this.onForward();
  }

  override onForward(): void {
    const view = this.#view;
    const { isDown, dx, dy, wheel } = this.input.pointer;
    if (isDown) {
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
