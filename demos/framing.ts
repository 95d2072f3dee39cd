import { atan2, cos, sin } from 'proscenium';
import type { Camera } from 'proscenium';

/** A rectangle of the canvas, in CSS pixels from its top left corner. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const RADIANS = Math.PI / 180;

/** Fits a camera to an area of the canvas. A field of view is vertical, so a narrow area would crop the scene's sides. */
export class Framing {
  readonly camera: Camera;
  readonly #minAspect: number;
  readonly #fov: number;
  readonly #height: number;
  /** The last area and canvas that it was fitted to. */
  #fitted = '';

  /** With a `minAspect` of 0, the camera's lens is left alone. */
  constructor(camera: Camera, minAspect: number) {
    this.camera = camera;
    this.#minAspect = minAspect;
    this.#fov = camera.fov;
    this.#height = camera.height;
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

    if (this.#minAspect === 0) return;
    const zoomOut = Math.max(1, (this.#minAspect * area.height) / area.width);
    const half = (this.#fov * RADIANS) / 2;
    camera.setLens({ fov: (2 * atan2(zoomOut * sin(half), cos(half))) / RADIANS, height: zoomOut * this.#height });
  }
}
