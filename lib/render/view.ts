import { mat4 } from 'gl-matrix';
import type { Device, GpuBuffer, GpuTarget, Pass, StoreOp, Viewport } from '../gpu/device.js';
import { toSrgb } from '../core/math/color.js';
import type { Rgba } from '../core/math/color.js';
import { Frustum } from '../core/math/frustum.js';
import { cos, sin } from '../core/math/portable.js';
import { frameOf, identity } from '../core/math/pose.js';
import { unit } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { WorldMatrices } from './transforms/world-matrices.js';
import type { Inputs } from './batching/draw-calls.js';
import { DrawList } from './batching/draw-list.js';
import { MAX_LIGHTS } from './programs/mesh-program.js';
import type { PassProgramKey } from './programs/mesh-program.js';
import type { RenderWorld } from './render-world.js';

// How far the eye may be from the matrices' origin, in metres: a float's step there is 0.06 mm, and 1 mm. The scene's
// main camera leads, so that a second one nearby does not move the origin back and forth.
const MAIN_RANGE = 512;
const OTHER_RANGE = 8192;

/** What is drawn to: the canvas, or a texture. Sizes are in its own pixels. When they change, make another. */
export interface RenderOutput {
  readonly target?: GpuTarget;
  readonly width: number;
  readonly height: number;
  /** How many of those make a CSS pixel. */
  readonly pixelRatio: number;
}

/** A camera, as drawing sees it. It looks along its slot's -Z. */
export interface CameraData {
  /** 0 for a view that is placed by hand, through its `eye` and `axes`. */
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
  output?: RenderOutput;
  /** Unset for the scene's; `null` for none. */
  background?: Readonly<Rgba> | null;
}

/** A directional light, as drawing sees it. It shines along its slot's -Z. */
export interface DirectionalLightData {
  readonly slot: number;
  color: Readonly<Rgba>;
  intensity: number;
}

export const towardsSun = (matrices: WorldMatrices, slot: number): Vec3 => unit(matrices.axis(slot, 2)) ?? [0, 1, 0];

// Where the members of the `Frame` block of glsl/render/frame.glsl start, in floats. Each vec3 takes four.
const EYE = 16;
const EYE_OFFSET = 20;
const RIGHT = 24;
const UP = 28;
const BACK = 32;
const VIEWPORT = 36;
const AMBIENT = 40;
export const GRID = 44;
export const SLICES = 48;
const LIGHTS = 52;

/** Whether shaders write linear light to a target. If not, they write sRGB, as for the canvas. */
export const isLinear = (target: GpuTarget | undefined): boolean => !!target && target.textures[0].format !== 'rgba8';

/** A pass that starts by clearing depth, and color too if it is given one in linear light. */
export function clearingPass(target: GpuTarget | undefined, viewport?: Viewport, color?: Readonly<Rgba>): Pass {
  return { target, viewport, clear: color && !isLinear(target) ? toSrgb(color) : color, clearDepth: true };
}

/** One camera's picture: its frustum, what it sees, and the uniform block that its shaders share. */
export class View {
  readonly lens: CameraData;
  readonly list: DrawList;
  readonly frustum = new Frustum();
  readonly eye: Vec3 = [0, 0, 0];
  /** Right, up, and out of the screen. */
  axes: readonly Vec3[] = [];
  /** From eye-relative world space to clip space. */
  readonly matrix = identity();
  /** Of its viewport, in CSS pixels. */
  readonly size = [0, 0];
  /** Half of the width and the height that it sees: at a depth of 1 m or, with no perspective, at any. */
  readonly half = [0, 0];
  readonly inputs: Inputs = {};
  readonly block = new Float32Array(LIGHTS + 8 * MAX_LIGHTS);

  readonly #device: Device;
  readonly #world: RenderWorld;
  readonly #rotation = identity();
  /** Of the pass under way, and whether the block has been uploaded for it. */
  #target: GpuTarget | undefined;
  #bound = false;
  /** What it was last aimed for, and in which of the world's frames. */
  #output: RenderOutput | undefined;
  #aimedAt = 0;
  /** The sum of the versions that the last cull saw. */
  #version = -1;

  constructor(world: RenderWorld, lens: CameraData) {
    this.#device = world.cache.device;
    this.#world = world;
    this.lens = lens;
    this.list = new DrawList(this.#device, world);
  }

  /** Draws a camera's picture. Returns how many triangles that was. */
  draw(output: RenderOutput, clear: Readonly<Rgba> | undefined, storeOp: StoreOp): number {
    const { matrices, config, main } = this.#world;
    const { features, composition } = config.current;
    this.update(output);
    matrices.keepNear(this.eye, this === main || !main ? MAIN_RANGE : OTHER_RANGE);
    for (let i = 0; i < features.length; i++) features[i].prepare?.(this);
    if (composition) composition.draw(this, output, clear, storeOp);
    else this.drawPass(output.target, clear, config.current.shading, storeOp);
    return this.list.triangles;
  }

  /** Culls and sorts. */
  update(output: RenderOutput): void {
    const { culler, batches, looks, matrices, crew, drawables } = this.#world;
    const { list } = this;
    const version = matrices.version + culler.version + batches.version + looks.version;
    if (this.#aim(output) || version !== this.#version) {
      culler.cull(this.frustum, this.lens.mask, crew);
      list.group(crew);
    }
    this.#version = version;
    list.begin(this.eye, this.axes[2]);
    if (drawables.size > 0) for (const drawable of drawables) drawable.collect(this);
    list.end();
  }

  /** Draws all that it sees, in one pass over its viewport. */
  drawPass(
    target: GpuTarget | undefined,
    clear: Readonly<Rgba> | undefined,
    shading: PassProgramKey,
    storeOp?: StoreOp,
  ): void {
    this.begin(clearingPass(target, this.lens.viewport, clear));
    try {
      this.submit(shading, false);
      if (!shading.unshaded) this.drawBehind();
      this.submit(shading, true);
    } finally {
      this.end(storeOp);
    }
  }

  /** Starts a pass, for the caller to end. */
  begin(pass: Pass): void {
    this.#target = pass.target;
    this.#bound = false;
    if (this.#world.cache.linking.mode !== 'dry-run') this.#device.beginPass(pass);
  }

  end(storeOp?: StoreOp): void {
    if (this.#world.cache.linking.mode !== 'dry-run') this.#device.endPass(storeOp);
  }

  /** Draws the meshes that blend, or the rest. */
  submit(shading: PassProgramKey, blended: boolean): void {
    const programs = this.#world.programs.of(shading);
    const { calls } = this.list;
    const own = this.lens.output?.target?.textures[0];
    if (calls.length > 0)
      calls.submit(this.#world.cache, programs, this.bind(), this.#target, own, blended, shading.unshaded);
  }

  drawBehind(): void {
    const { features } = this.#world.config.current;
    for (let i = 0; i < features.length; i++) features[i].drawBehind?.(this);
  }

  /** Brings its inputs up to date for the pass under way. */
  bind(): Inputs {
    if (!this.#bound) this.#upload();
    this.#bound = true;
    return this.inputs;
  }

  release(): void {
    if (this.inputs.Frame) this.#device.release(this.inputs.Frame);
    this.list.table.release();
  }

  // What follows runs once a frame, which is too seldom for it to be compiled or to stay in cache. There, each spread,
  // callback and iterator costs as much as a hundred meshes, so it is written without.

  /** Works out the frustum, and the camera's part of the block, unless nothing that they depend on has changed. */
  #aim(output: RenderOutput): boolean {
    const { lens, matrix, eye, size, half, block } = this;
    const rotation = this.#rotation;
    const { matrices } = this.#world;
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
    const { near, far } = lens;
    const angle = (lens.fov * Math.PI) / 360;
    half[1] = orthographic ? lens.height / 2 : sin(angle) / cos(angle);
    half[0] = (half[1] * width) / height;
    matrix.fill(0);
    matrix[0] = 1 / half[0];
    matrix[5] = 1 / half[1];
    matrix[10] = (orthographic ? 2 : near + far) / (near - far);
    matrix[14] = (orthographic ? near + far : 2 * near * far) / (near - far);
    matrix[orthographic ? 15 : 11] = orthographic ? 1 : -1;
    block[RIGHT + 3] = output.pixelRatio;
    block[UP + 3] = (matrix[5] * height) / 2;
    block[BACK + 3] = orthographic ? 1 : 0;
    block[VIEWPORT] = width;
    block[VIEWPORT + 1] = height;

    // Only the camera's rotation is undone here: scale does not zoom it, and the shaders subtract the eye themselves.
    if (lens.slot) this.axes = frameOf(matrices.axis(lens.slot, 2), matrices.axis(lens.slot, 1));
    for (let i = 0; i < 3; i++) {
      if (lens.slot) eye[i] = matrices.translations[lens.slot * 3 + i];
      for (let axis = 0; axis < 3; axis++) block[RIGHT + 4 * axis + i] = rotation[4 * i + axis] = this.axes[axis][i];
    }
    mat4.multiply(matrix, matrix, rotation);
    this.frustum.set(matrix, eye);
    return true;
  }

  /** Fills in the rest of the block, and uploads it and the tables. */
  #upload(): void {
    const { matrices, looks, suns, seconds, ambient } = this.#world;
    const { block, inputs, eye, matrix } = this;
    const flip = (block[VIEWPORT + 2] = this.#target ? -1 : 1);
    block[EYE + 3] = seconds;
    block[EYE_OFFSET + 3] = isLinear(this.#target) ? 1 : 0;
    for (let i = 0; i < 16; i++) block[i] = i % 4 === 1 ? flip * matrix[i] : matrix[i];
    for (let i = 0; i < 3; i++) {
      block[EYE + i] = eye[i];
      block[EYE_OFFSET + i] = eye[i] - matrices.origin[i];
      block[AMBIENT + i] = ambient[i];
    }
    // A hidden light keeps its place, as a black one, so that the first is always the same.
    block.fill(0, LIGHTS, LIGHTS + 8);
    block[AMBIENT + 3] = suns.length;
    for (let n = 0; n < suns.length; n++) {
      const { slot, color, intensity } = suns[n];
      const towards = towardsSun(matrices, slot);
      for (let i = 0; i < 3; i++) {
        block[LIGHTS + 8 * n + i] = towards[i];
        block[LIGHTS + 8 * n + 4 + i] = looks.isHidden(slot, true) ? 0 : color[i] * intensity;
      }
    }
    inputs.Frame ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(inputs.Frame as GpuBuffer, 0, block);
    inputs.uVisible = this.list.table.sync();
    this.#world.syncTables(inputs);
  }
}
