import type { Device, GpuBuffer, GpuTarget, Viewport } from '../gpu/device.js';
import type { Rgba } from '../math/color.js';
import { Frustum } from '../math/frustum.js';
import * as mat4 from '../math/mat4.js';
import { frameOf, identity } from '../math/pose.js';
import { copyOut, unit } from '../math/vectors.js';
import type { Vec3 } from '../math/vectors.js';
import { DrawList } from './draw-list.js';
import { MAX_LIGHTS } from './mesh-program.js';
import type { RenderWorld } from './render-world.js';

// How far the eye may be from the matrices' origin, in metres: a float's step there is 0.06 mm, and 1 mm. The scene's
// main camera leads, so that a second one nearby does not move the origin back and forth.
const MAIN_RANGE = 512;
const OTHER_RANGE = 8192;

/** What is drawn to: the canvas, or a texture. Sizes are in its own pixels. */
export interface Output {
  readonly target?: GpuTarget;
  readonly width: number;
  readonly height: number;
  /** How many of those make a CSS pixel. */
  readonly pixelRatio: number;
}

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
  /** A bit for each layer that it sees. */
  mask: number;
  viewport?: Viewport;
  /** Unset for the canvas. Its `target` is unset once that has been destroyed. */
  output?: Output;
  /** Unset for the scene's; `null` for none. */
  background?: Readonly<Rgba> | null;
}

/** A directional light, as drawing sees it. It shines along its slot's -Z. */
export interface Sun {
  readonly slot: number;
  color: Readonly<Rgba>;
  intensity: number;
}

/** Where the lights start in the `Frame` block of glsl/frame.glsl, in floats. */
const LIGHTS = 44;

function projectionOf({ projection, fov, height, near, far }: Lens, aspect: number, out: Float64Array): void {
  const top = height / 2;
  if (projection === 'orthographic') mat4.ortho(out, -top * aspect, top * aspect, -top, top, near, far);
  else mat4.perspective(out, (fov * Math.PI) / 180, aspect, near, far);
}

/** One camera's picture: its frustum, what it sees, and the uniform block that its shaders share. */
export class View {
  readonly lens: Lens;
  readonly list: DrawList;
  readonly frustum = new Frustum();
  readonly eye: Vec3 = [0, 0, 0];
  /** The camera's +Z, which points out of the screen. */
  back: Vec3 = [0, 0, 1];
  /** From eye-relative world space to clip space. */
  readonly matrix = identity();
  /** Of its viewport, in CSS pixels. */
  readonly size = [0, 0];

  readonly #device: Device;
  readonly #world: RenderWorld;
  readonly #block = new Float32Array(LIGHTS + 8 * MAX_LIGHTS);
  #buffer: GpuBuffer | undefined;
  /** The sum of the versions that the last cull saw, and its layers. */
  #version = -1;
  #mask = 0;

  constructor(device: Device, world: RenderWorld, lens: Lens) {
    this.#device = device;
    this.#world = world;
    this.lens = lens;
    this.list = new DrawList(device, world);
  }

  /** Culls, sorts and draws, as a pass of its own. Returns how many triangles that was. */
  draw(output: Output, clear: ArrayLike<number> | undefined, ambient: Readonly<Rgba>): number {
    const device = this.#device;
    const world = this.#world;
    const { lens, list } = this;
    const { target } = output;
    const { culler, batches, looks, matrices, crew } = world;
    const version = matrices.version + culler.version + batches.version + looks.version;
    if (this.#aim(output, ambient) || version !== this.#version || lens.mask !== this.#mask) {
      culler.cull(this.frustum, lens.mask, crew);
      list.group(crew);
    }
    this.#version = version;
    this.#mask = lens.mask;
    list.begin(this.eye, this.back);
    for (const drawable of world.drawables) drawable.collect(this);
    list.end();

    device.beginPass({ target, viewport: lens.viewport, clear, clearDepth: true });
    try {
      if (list.calls.length === 0) return 0;
      this.#buffer ??= device.createBuffer({ usage: 'uniform', size: this.#block.byteLength });
      device.writeBuffer(this.#buffer, 0, this.#block);
      list.calls.submit(device, this.#buffer, [list.table.sync(), ...world.syncTables()], target?.texture);
    } finally {
      device.endPass();
    }
    return list.triangles;
  }

  release(): void {
    if (this.#buffer) this.#device.release(this.#buffer);
    this.list.table.release();
  }

  /** Fills the block, and returns whether the frustum has changed. */
  #aim({ target, width, height, pixelRatio }: Output, ambient: Readonly<Rgba>): boolean {
    const { lens, matrix, eye } = this;
    const { matrices, main, seconds } = this.#world;
    const block = this.#block;
    width *= lens.viewport?.[2] ?? 1;
    height *= lens.viewport?.[3] ?? 1;
    this.size[0] = width / pixelRatio;
    this.size[1] = height / pixelRatio;
    projectionOf(lens, width / height, matrix);
    const pixelsPerMetre = (matrix[5] * height) / 2;

    // Only the camera's rotation is undone here: scale does not zoom it, and the shaders subtract the eye themselves.
    const [x, y, z] = frameOf(matrices.axis(lens.slot, 2), matrices.axis(lens.slot, 1));
    mat4.multiply(matrix, matrix, [x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0, 0, 0, 0, 1]);
    copyOut(matrices.translations, lens.slot * 3, 3, eye);
    this.back = z;
    matrices.keepNear(eye, this === main || !main ? MAIN_RANGE : OTHER_RANGE);

    const flip = target ? -1 : 1;
    const linear = Number(target?.texture.format === 'srgba8');
    const suns = this.#world.shiningSuns;
    for (let i = 0; i < 16; i++) block[i] = i % 4 === 1 ? flip * matrix[i] : matrix[i];
    // prettier-ignore
    block.set([
      ...eye, seconds,
      ...eye.map((value, axis) => value - matrices.origin[axis]), linear,
      ...x, pixelRatio,
      ...y, pixelsPerMetre,
      ...z, Number(lens.projection === 'orthographic'),
      width, height, flip, 0,
      ambient[0], ambient[1], ambient[2], suns.length,
    ], 16);
    suns.forEach(({ slot, color, intensity }, i) => {
      block.set(unit(matrices.axis(slot, 2)) ?? [0, 1, 0], LIGHTS + 8 * i);
      for (let channel = 0; channel < 3; channel++) block[LIGHTS + 8 * i + 4 + channel] = color[channel] * intensity;
    });
    return this.frustum.set(matrix, eye);
  }
}
