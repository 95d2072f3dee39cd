import { AspectFit } from 'proscenium';
import type { Camera } from 'proscenium';

/** A rectangle of the canvas, in CSS pixels from its top left corner. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Fits a camera to an area of the canvas. A field of view is vertical, so a narrow area would crop the scene's sides. */
export class Framing {
  readonly camera: Camera;
  /** The last area and canvas that it was fitted to. */
  #fitted = '';

  /** With a `minAspect` of 0, the camera's lens is left alone. */
  constructor(camera: Camera, minAspect: number) {
    this.camera = camera;
    if (minAspect > 0) new AspectFit(camera, { minAspect });
  }

  fit(area: Area, canvas: Area): void {
    const { camera } = this;
    const key = JSON.stringify([area, canvas]);
    if (key === this.#fitted || area.width < 1 || area.height < 1) return;
    this.#fitted = key;

    const top = area.y / canvas.height;
    const isWhole = area.width === canvas.width && area.height === canvas.height;
    camera.viewport = isWhole ? null : [0, top, area.width / canvas.width, 1 - top];
    // Of several cameras that fill the canvas, only the active one draws.
    if (camera.visible) camera.activate();
  }
}
