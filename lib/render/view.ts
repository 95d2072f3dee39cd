import type { Device, GpuBuffer, GpuTarget, Viewport } from '../gpu/device.js';
import type { Rgba } from '../math/color.js';
import { Frustum } from '../math/frustum.js';
import * as mat4 from '../math/mat4.js';
import { frameOf, identity } from '../math/pose.js';
import { unit } from '../math/vectors.js';
import type { Vec3 } from '../math/vectors.js';
import { DrawList } from './draw-list.js';
import { MAX_LIGHTS } from './mesh-program.js';
import type { RenderWorld } from './render-world.js';

// How far the eye may be from the matrices' origin, in metres: a float's step there is 0.06 mm, and 1 mm. The scene's
// main camera leads, so that a second one nearby does not move the origin back and forth.
const MAIN_RANGE = 512;
const OTHER_RANGE = 8192;

/** What is drawn to: the canvas, or a texture. Sizes are in its own pixels. When they change, make another. */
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
  /** Set it after any change to the rest. */
  changed: boolean;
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

// Where the members of the `Frame` block of glsl/frame.glsl start, in floats. Each vec3 is followed by a float.
const EYE = 16;
const EYE_OFFSET = 20;
const RIGHT = 24;
const UP = 28;
const BACK = 32;
const VIEWPORT = 36;
const AMBIENT = 40;
const LIGHTS = 44;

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
  readonly #axes = identity();
  /** What it was last aimed for, and in which of the world's frames. */
  #output: Output | undefined;
  #aimedAt = 0;
  /** The sum of the versions that the last cull saw. */
  #version = -1;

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
    if (this.#aim(output) || version !== this.#version) {
      culler.cull(this.frustum, lens.mask, crew);
      list.group(crew);
    }
    this.#version = version;
    list.begin(this.eye, this.back);
    if (world.drawables.size > 0) for (const drawable of world.drawables) drawable.collect(this);
    list.end();

    device.beginPass({ target, viewport: lens.viewport, clear, clearDepth: true });
    try {
      if (list.calls.length === 0) return 0;
      list.calls.submit(device, this.#upload(ambient), world.syncTables(list.table.sync()), target?.texture);
    } finally {
      device.endPass();
    }
    return list.triangles;
  }

  release(): void {
    if (this.#buffer) this.#device.release(this.#buffer);
    this.list.table.release();
  }

  // What follows runs once a frame, which is too seldom for it to be compiled or to stay in cache. There, each spread,
  // callback and iterator costs as much as a hundred meshes, so it is written without.

  /** Works out the frustum, and the camera's part of the block, unless nothing that they depend on has changed. */
  #aim(output: Output): boolean {
    const { lens, matrix, eye, size } = this;
    const axes = this.#axes;
    const { matrices } = this.#world;
    const block = this.#block;
    const width = output.width * (lens.viewport?.[2] ?? 1);
    const height = output.height * (lens.viewport?.[3] ?? 1);
    const moved = matrices.movedAt[lens.slot] > this.#aimedAt;
    if (!moved && output === this.#output && !lens.changed) return false;
    this.#aimedAt = matrices.frame;
    this.#output = output;
    lens.changed = false;
    size[0] = width / output.pixelRatio;
    size[1] = height / output.pixelRatio;

    const orthographic = lens.projection === 'orthographic';
    const top = lens.height / 2;
    const right = (top * width) / height;
    if (orthographic) mat4.ortho(matrix, -right, right, -top, top, lens.near, lens.far);
    else mat4.perspective(matrix, (lens.fov * Math.PI) / 180, width / height, lens.near, lens.far);
    block[RIGHT + 3] = output.pixelRatio;
    block[UP + 3] = (matrix[5] * height) / 2;
    block[BACK + 3] = orthographic ? 1 : 0;
    block[VIEWPORT] = width;
    block[VIEWPORT + 1] = height;
    block[VIEWPORT + 2] = output.target ? -1 : 1;
    block[EYE_OFFSET + 3] = output.target?.texture.format === 'srgba8' ? 1 : 0;

    // Only the camera's rotation is undone here: scale does not zoom it, and the shaders subtract the eye themselves.
    const frame = frameOf(matrices.axis(lens.slot, 2), matrices.axis(lens.slot, 1));
    this.back = frame[2];
    for (let i = 0; i < 3; i++) {
      block[EYE + i] = eye[i] = matrices.translations[lens.slot * 3 + i];
      for (let axis = 0; axis < 3; axis++) block[RIGHT + 4 * axis + i] = axes[4 * i + axis] = frame[axis][i];
    }
    mat4.multiply(matrix, matrix, axes);
    for (let i = 0; i < 16; i++) block[i] = i % 4 === 1 ? block[VIEWPORT + 2] * matrix[i] : matrix[i];
    this.frustum.set(matrix, eye);
    return true;
  }

  /** Fills in the rest of the block, and uploads it. */
  #upload(ambient: Readonly<Rgba>): GpuBuffer {
    const { matrices, looks, suns, main, seconds } = this.#world;
    const block = this.#block;
    matrices.keepNear(this.eye, this === main || !main ? MAIN_RANGE : OTHER_RANGE);
    block[EYE + 3] = seconds;
    for (let i = 0; i < 3; i++) {
      block[EYE_OFFSET + i] = this.eye[i] - matrices.origin[i];
      block[AMBIENT + i] = ambient[i];
    }
    let shining = 0;
    for (let n = 0; n < suns.length; n++) {
      const { slot, color, intensity } = suns[n];
      if (looks.isHidden(slot, true)) continue;
      const towards = unit(matrices.axis(slot, 2)) ?? [0, 1, 0];
      for (let i = 0; i < 3; i++) {
        block[LIGHTS + 8 * shining + i] = towards[i];
        block[LIGHTS + 8 * shining + 4 + i] = color[i] * intensity;
      }
      shining++;
    }
    block[AMBIENT + 3] = shining;
    this.#buffer ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(this.#buffer, 0, block);
    return this.#buffer;
  }
}
