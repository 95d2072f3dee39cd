import type { Device, GpuBuffer } from '../gpu/device.js';
import type { Rgba } from '../math/color.js';
import { Frustum } from '../math/frustum.js';
import * as mat4 from '../math/mat4.js';
import { frameOf, identity } from '../math/pose.js';
import { copyOut, unit } from '../math/vectors.js';
import type { Vec3 } from '../math/vectors.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';

export const MAX_LIGHTS = 16;

/** A camera, as drawing sees it. It looks along its slot's -Z. */
export interface Lens {
  readonly slot: number;
  projection: 'perspective' | 'orthographic';
  /** Vertical, in degrees. */
  fov: number;
  /** Of an orthographic view, in metres. */
  height: number;
  near: number;
  far: number;
}

/** A directional light, as drawing sees it. It shines along its slot's -Z. */
export interface Sun {
  readonly slot: number;
  color: Readonly<Rgba>;
  intensity: number;
}

// Where each member of the `Frame` block of glsl/frame.glsl starts, in floats.
const [EYE, BACK, AMBIENT, LIGHTS] = [16, 20, 24, 28];

/** One camera's view of one frame: its frustum, and the uniform block that the mesh shaders share. */
export class View {
  readonly frustum = new Frustum();
  readonly eye: Vec3 = [0, 0, 0];
  /** The camera's +Z, which points out of the screen. */
  back: Vec3 = [0, 0, 1];

  readonly #device: Device;
  readonly #matrix = identity();
  readonly #block = new Float32Array(LIGHTS + 8 * MAX_LIGHTS);
  #buffer: GpuBuffer | undefined;

  constructor(device: Device) {
    this.#device = device;
  }

  aim(lens: Lens, aspect: number, world: WorldMatrices): void {
    const { slot, near, far } = lens;
    const matrix = this.#matrix;
    const orthographic = lens.projection === 'orthographic';
    const top = lens.height / 2;
    if (orthographic) mat4.ortho(matrix, -top * aspect, top * aspect, -top, top, near, far);
    else mat4.perspective(matrix, (lens.fov * Math.PI) / 180, aspect, near, far);

    // Only the camera's rotation is undone here: scale does not zoom it, and the shaders subtract the eye themselves.
    const [x, y, z] = frameOf(world.axis(slot, 2), world.axis(slot, 1));
    mat4.multiply(matrix, matrix, [x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0, 0, 0, 0, 1]);
    copyOut(world.translations, slot * 3, 3, this.eye);
    this.back = z;
    this.frustum.set(matrix, this.eye);

    world.keepNear(this.eye);
    this.#block.set(matrix);
    for (let axis = 0; axis < 3; axis++) this.#block[EYE + axis] = this.eye[axis] - world.origin[axis];
    this.#block.set([...z, Number(orthographic)], BACK);
  }

  /** Adds the lights to the block, and uploads it. */
  upload(ambient: Readonly<Rgba>, suns: readonly Sun[], world: WorldMatrices): GpuBuffer {
    const block = this.#block;
    block.set([ambient[0], ambient[1], ambient[2], suns.length], AMBIENT);
    suns.forEach(({ slot, color, intensity }, i) => {
      block.set(unit(world.axis(slot, 2)) ?? [0, 1, 0], LIGHTS + 8 * i);
      for (let channel = 0; channel < 3; channel++) block[LIGHTS + 8 * i + 4 + channel] = color[channel] * intensity;
    });
    this.#buffer ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(this.#buffer, 0, block);
    return this.#buffer;
  }

  release(): void {
    if (this.#buffer) this.#device.release(this.#buffer);
    this.#buffer = undefined;
  }
}
