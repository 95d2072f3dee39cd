import * as mat4 from 'gl-matrix/mat4';
import type { Device, GpuBuffer, GpuTarget, Pass, StoreOp, Viewport } from '../gpu/device.js';
import { toSrgb } from '../core/math/color.js';
import type { Rgba } from '../core/math/color.js';
import { Frustum, NEAR_PLANE } from '../core/math/frustum.js';
import { cos, sin } from '../core/math/portable.js';
import { orthonormalBasis, newMatrix } from '../core/math/pose.js';
import { unit } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { WorldMatrices } from './transforms/world-matrices.js';
import type { ShaderInputs } from './batching/draw-calls.js';
import { DrawList } from './batching/draw-list.js';
import { AutoLodSelector } from './culling/auto-lod-selector.js';
import { VisibleSet } from './culling/visible-set.js';
import { MAX_LIGHTS } from './programs/mesh-program.js';
import type { PassProgramKey } from './programs/mesh-program.js';
import type { Drawable, RenderWorld } from './render-world.js';

// How far the eye may be from the floating origin, in meters. A float's precision at these distances is 0.06 mm and
// 1 mm. The main camera has the smaller range, so that a second camera nearby does not move the origin back and forth.
const MAIN_RANGE = 512;
const OTHER_RANGE = 8192;

/** A destination for rendering: the canvas or a render target. Sizes are in its pixels. Create a new one to resize. */
export interface RenderOutput {
  readonly target?: GpuTarget;
  readonly width: number;
  readonly height: number;
  /** The number of its pixels per CSS pixel. */
  readonly pixelRatio: number;
}

/** The renderer's data for a camera. The camera looks along its slot's -Z axis. */
export interface CameraData {
  /** 0 for a view that is positioned manually, through its `eye` and `axes`. */
  readonly slot: number;
  projection: 'perspective' | 'orthographic';
  /** Vertical, in degrees. */
  fov: number;
  /** The height of an orthographic view, in meters. */
  height: number;
  near: number;
  far: number;
  /** Set it after changing any other field. */
  changed: boolean;
  /** A bit for each layer that the camera draws. */
  mask: number;
  /** Two planes that replace the near and far planes for culling, laid out as in a `Frustum`. */
  cullingPlanes?: readonly number[];
  viewport?: Viewport;
  /** Unset for the canvas. Its `target` is unset once the render target has been destroyed. */
  output?: RenderOutput;
  /** Unset to use the scene's background, or `null` for none. */
  background?: Readonly<Rgba> | null;
}

/** The renderer's data for a directional light. The light shines along its slot's -Z axis. */
export interface DirectionalLightData {
  readonly slot: number;
  color: Readonly<Rgba>;
  intensity: number;
}

export const directionToLight = (matrices: WorldMatrices, slot: number): Vec3 =>
  unit(matrices.axis(slot, 2)) ?? [0, 1, 0];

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

/** Returns whether shaders write linear color to a target. If not, they write sRGB, as they do to the canvas. */
export const isLinear = (target: GpuTarget | undefined): boolean => !!target && target.textures[0].format !== 'rgba8';

/** Returns a pass that starts by clearing depth, and also color if a linear `color` is given. */
export function clearingPass(target: GpuTarget | undefined, viewport?: Viewport, color?: Readonly<Rgba>): Pass {
  return { target, viewport, clear: color && !isLinear(target) ? toSrgb(color) : color, clearDepth: true };
}

/** The render state of one camera: its frustum, its draw list, and the uniform block that its shaders share. */
export class View {
  readonly camera: CameraData;
  /** A shadow view alternates between two lists. */
  drawList: DrawList;
  readonly visibleSet: VisibleSet;
  readonly autoLod: AutoLodSelector;
  readonly frustum = new Frustum();
  readonly eye: Vec3 = [0, 0, 0];
  /** The camera's right, up and backward directions. */
  axes: readonly Vec3[] = [];
  /** The matrix from eye-relative world space to clip space. */
  readonly viewProjection = newMatrix();
  /** The size of the viewport, in CSS pixels. */
  readonly size = [0, 0];
  heightInPixels = 1;
  /** Half the visible width and height, at a depth of 1 m. For an orthographic view, it applies at any depth. */
  readonly halfExtents = [0, 0];
  readonly inputs: ShaderInputs = {};
  readonly uniformData = new Float32Array(LIGHTS + 8 * MAX_LIGHTS);

  readonly #device: Device;
  readonly #world: RenderWorld;
  readonly #rotation = newMatrix();
  /** The target of the current pass, and the draw list that the inputs have been uploaded for in that pass. */
  #target: GpuTarget | undefined;
  #boundList: DrawList | undefined;
  /** The output and the world frame that the camera matrices were last computed for. */
  #output: RenderOutput | undefined;
  #updatedAt = 0;
  /** The sum of the stores' versions at the last cull. */
  #version = -1;

  constructor(world: RenderWorld, camera: CameraData) {
    this.#device = world.cache.device;
    this.#world = world;
    this.camera = camera;
    this.visibleSet = new VisibleSet(world, this);
    this.autoLod = new AutoLodSelector(world);
    this.drawList = new DrawList(this.#device, world, this.autoLod);
  }

  /** Renders the view, and returns the number of triangles drawn. */
  draw(output: RenderOutput, clear: Readonly<Rgba> | undefined, storeOp: StoreOp): number {
    const { matrices, config, mainView } = this.#world;
    const { features, composition } = config.current;
    // New programs compile while the view is culled.
    if (!composition) this.#world.programs.of(config.current.passKey);
    this.update(output);
    matrices.updateOrigin(this.eye, this === mainView || !mainView ? MAIN_RANGE : OTHER_RANGE);
    for (let i = 0; i < features.length; i++) features[i].prepare?.(this);
    if (composition) composition.draw(this, output, clear, storeOp);
    else this.drawPass(output.target, clear, config.current.passKey, storeOp);
    return this.drawList.triangles;
  }

  /** Culls the scene and sorts the draw list. */
  update(output: RenderOutput): void {
    const { culler, drawables } = this.#world;
    if (this.findMeshes(output, false)) this.drawList.group(culler.found, culler.foundCount, this.visibleSet.isSorted);
    this.collect(drawables);
    this.visibleSet.occlusion?.endFrame();
  }

  /** Leaves the meshes to draw in the culler's `found`, if they may have changed or with `force`. Returns if it did. */
  findMeshes(output: RenderOutput, force: boolean): boolean {
    const version = this.#world.cullVersion;
    const hasChanged = this.#updateCamera(output) || version !== this.#version || this.visibleSet.isStale;
    if (!hasChanged && !force) return false;
    this.#version = version;
    this.autoLod.begin(this);
    this.visibleSet.find();
    return true;
  }

  /** Completes the draw list with its transparent meshes, and with whatever some drawables add. */
  collect(drawables: Iterable<Drawable>): void {
    const { drawList } = this;
    drawList.begin(this.eye, this.axes[2]);
    if (this.#world.drawables.size > 0) for (const drawable of drawables) drawable.collect(this);
    drawList.end();
    this.autoLod.end();
  }

  /** Draws the whole draw list in one pass over the viewport. */
  drawPass(
    target: GpuTarget | undefined,
    clear: Readonly<Rgba> | undefined,
    passKey: PassProgramKey,
    storeOp?: StoreOp,
  ): void {
    this.begin(clearingPass(target, this.camera.viewport, clear));
    try {
      this.submit(passKey, false);
      this.drawBackground();
      this.submit(passKey, true);
    } finally {
      this.end(storeOp);
    }
  }

  /** Starts a pass. The caller must call `end`. */
  begin(pass: Pass): void {
    this.#target = pass.target;
    this.#boundList = undefined;
    if (this.#world.cache.linking.mode !== 'dry-run') this.#device.beginPass(pass);
  }

  end(storeOp?: StoreOp): void {
    if (this.#world.cache.linking.mode !== 'dry-run') this.#device.endPass(storeOp);
  }

  /** Draws either the transparent objects or the opaque objects. */
  submit(passKey: PassProgramKey, transparent: boolean): void {
    const { cache, programs } = this.#world;
    const { calls } = this.drawList;
    // `bind` may request programs, so it runs before `programs.of`. That compiles them even if nothing is in view.
    const inputs = calls.length > 0 ? this.bind() : this.inputs;
    const outputTexture = this.camera.output?.target?.textures[0];
    calls.submit(cache, programs.of(passKey), inputs, this.#target, outputTexture, transparent, passKey.unshaded);
  }

  drawBackground(): void {
    const { features } = this.#world.config.current;
    for (let i = 0; i < features.length; i++) features[i].drawBackground?.(this);
  }

  /** Updates the shader inputs for the current pass, and returns them. */
  bind(): ShaderInputs {
    if (this.#boundList !== this.drawList) this.#upload();
    this.#boundList = this.drawList;
    return this.inputs;
  }

  release(): void {
    if (this.inputs.Frame) this.#device.release(this.inputs.Frame);
    this.drawList.release();
  }

  // The methods below run once per frame, which is too seldom for them to be JIT-compiled or to stay in cache. Each
  // spread, callback or iterator would cost as much as a hundred meshes, so they use none.

  /** Updates the frustum and the camera's uniforms if anything they depend on has changed. Returns whether it did. */
  #updateCamera(output: RenderOutput): boolean {
    const { camera, viewProjection, eye, size, halfExtents, uniformData } = this;
    const rotation = this.#rotation;
    const { matrices } = this.#world;
    const width = output.width * (camera.viewport?.[2] ?? 1);
    const height = output.height * (camera.viewport?.[3] ?? 1);
    const moved = matrices.movedAt[camera.slot] > this.#updatedAt;
    if (!moved && output === this.#output && !camera.changed) return false;
    this.#updatedAt = matrices.frame;
    this.#output = output;
    camera.changed = false;
    size[0] = width / output.pixelRatio;
    size[1] = height / output.pixelRatio;
    this.heightInPixels = height;

    const orthographic = camera.projection === 'orthographic';
    const { near, far } = camera;
    const angle = (camera.fov * Math.PI) / 360;
    halfExtents[1] = orthographic ? camera.height / 2 : sin(angle) / cos(angle);
    halfExtents[0] = (halfExtents[1] * width) / height;
    viewProjection.fill(0);
    viewProjection[0] = 1 / halfExtents[0];
    viewProjection[5] = 1 / halfExtents[1];
    viewProjection[10] = (orthographic ? 2 : near + far) / (near - far);
    viewProjection[14] = (orthographic ? near + far : 2 * near * far) / (near - far);
    if (orthographic) viewProjection[15] = 1;
    else viewProjection[11] = -1;
    uniformData[RIGHT + 3] = output.pixelRatio;
    uniformData[UP + 3] = (viewProjection[5] * height) / 2;
    uniformData[BACK + 3] = orthographic ? 1 : 0;
    uniformData[VIEWPORT] = width;
    uniformData[VIEWPORT + 1] = height;

    // Only the camera's rotation is inverted here. Scale does not zoom it, and the shaders subtract the eye themselves.
    if (camera.slot) this.axes = orthonormalBasis(matrices.axis(camera.slot, 2), matrices.axis(camera.slot, 1));
    for (let i = 0; i < 3; i++) {
      if (camera.slot) eye[i] = matrices.translations[camera.slot * 3 + i];
      for (let axis = 0; axis < 3; axis++) {
        const component = this.axes[axis][i];
        rotation[4 * i + axis] = component;
        uniformData[RIGHT + 4 * axis + i] = component;
      }
    }
    mat4.multiply(viewProjection, viewProjection, rotation);
    this.frustum.set(viewProjection, eye);
    if (camera.cullingPlanes) this.frustum.planes.set(camera.cullingPlanes, NEAR_PLANE);
    return true;
  }

  /** Fills in the remaining uniforms, and uploads the block and the data tables. */
  #upload(): void {
    const { matrices, instanceState, directionalLights, seconds, ambient } = this.#world;
    const { uniformData, inputs, eye, viewProjection } = this;
    const flip = this.#target ? -1 : 1;
    uniformData[VIEWPORT + 2] = flip;
    uniformData[EYE + 3] = seconds;
    uniformData[EYE_OFFSET + 3] = isLinear(this.#target) ? 1 : 0;
    for (let i = 0; i < 16; i++) uniformData[i] = i % 4 === 1 ? flip * viewProjection[i] : viewProjection[i];
    for (let i = 0; i < 3; i++) {
      uniformData[EYE + i] = eye[i];
      uniformData[EYE_OFFSET + i] = eye[i] - matrices.origin[i];
      uniformData[AMBIENT + i] = ambient[i];
    }
    // A hidden light keeps its index and is written as black, so that the first light is always the same one.
    uniformData.fill(0, LIGHTS, LIGHTS + 8);
    uniformData[AMBIENT + 3] = directionalLights.length;
    for (let n = 0; n < directionalLights.length; n++) {
      const { slot, color, intensity } = directionalLights[n];
      const direction = directionToLight(matrices, slot);
      for (let i = 0; i < 3; i++) {
        uniformData[LIGHTS + 8 * n + i] = direction[i];
        uniformData[LIGHTS + 8 * n + 4 + i] = instanceState.isHidden(slot, true) ? 0 : color[i] * intensity;
      }
    }
    inputs.Frame ??= this.#device.createBuffer({ usage: 'uniform', size: uniformData.byteLength });
    this.#device.writeBuffer(inputs.Frame as GpuBuffer, 0, uniformData);
    inputs.uVisible = this.drawList.sync(this.#world.syncTables(inputs));
  }
}
