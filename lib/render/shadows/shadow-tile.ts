import fragment from '../../../glsl/render/depth.frag.glsl';
import vertex from '../../../glsl/render/depth.vert.glsl';
import type { Vec3 } from '../../core/math/vectors.js';
import type { GpuTarget, Pass } from '../../gpu/device.js';
import { DrawList } from '../batching/draw-list.js';
import type { PassProgramKey } from '../programs/mesh-program.js';
import type { RenderWorld } from '../render-world.js';
import { View } from '../view.js';
import type { CameraData, RenderOutput } from '../view.js';
import { ShadowCasters } from './shadow-casters.js';
import type { CasterList } from './shadow-casters.js';

export const DEPTH_CHUNKS = [{ vertex, fragment }];
const SHADOW_PASS: PassProgramKey = {
  chunks: DEPTH_CHUNKS,
  unshaded: true,
  accepts: ({ casts }) => casts,
};

/** Where a tile is in its atlas, and what it shows. */
export interface TilePose {
  /** In texels: left, top, width and height. */
  readonly area: readonly number[];
  readonly eye: Vec3;
  readonly axes: readonly Vec3[];
  readonly camera: Pick<CameraData, 'projection' | 'near' | 'far' | 'mask'> &
    Partial<Pick<CameraData, 'fov' | 'height' | 'cullingPlanes'>>;
}

/** The atlas that a tile draws to. */
export interface TileTargets {
  readonly target: GpuTarget;
  /** Returns a second atlas, for the static casters alone, or `undefined` if the device cannot copy from one. */
  cache(): GpuTarget | undefined;
}

const numbersOf = ({ area, eye, axes, camera }: TilePose): number[] => [
  ...area,
  ...eye,
  ...axes.flat(),
  camera.fov ?? 0,
  camera.height ?? 0,
  camera.near,
  camera.far,
  camera.mask,
  ...(camera.cullingPlanes ?? []),
];

/**
 * One cascade, or one face of a point or spot light's shadow. It is not drawn at all while nothing in it changes. While
 * only some casters move, the depth of the static casters is copied from a cache, and the others are drawn over it.
 */
export class ShadowTile {
  readonly #world: RenderWorld;
  readonly #view: View;
  readonly #casters: ShadowCasters;
  readonly #staticList: DrawList;
  readonly #dynamicList: DrawList;
  #pose: number[] = [];
  #output: RenderOutput | undefined;
  #quality: object | undefined;
  #sceneVersion = -1;
  /** The checksum of the casters in the atlas, and that of the casters in the cache. NaN stands for unknown contents. */
  #drawn = NaN;
  #cached = NaN;
  /** The checksum of the static casters at the last call. */
  #lastStaticChecksum = NaN;

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#view = new View(world, { slot: 0 } as CameraData);
    this.#casters = new ShadowCasters(world);
    this.#staticList = this.#view.drawList;
    this.#dynamicList = new DrawList(world.cache.device, world, this.#view.autoLod);
  }

  /** Forgets what the atlas and the cache hold. */
  invalidate(): void {
    this.#drawn = NaN;
    this.#cached = NaN;
  }

  /** Brings the tile up to date. `wasOverwritten` is whether another camera's tile has been drawn in its place. */
  draw(pose: TilePose, targets: TileTargets, wasOverwritten: boolean): void {
    const { cache, programs } = this.#world;
    const { staticCasters, dynamicCasters } = this.#casters;
    const view = this.#view;
    const isComplete = programs
      .of(SHADOW_PASS)
      .withTables.every((program) => !program || cache.linking.canDraw(program));
    this.#findCasters(pose, targets.target);
    this.#build(this.#dynamicList, dynamicCasters);
    const isAnimated = this.#casters.hasAnimatedMeshes || this.#dynamicList.hasCastingDrawables;
    const checksum = isAnimated ? NaN : staticCasters.checksum + dynamicCasters.checksum;
    const isStaticUnchanged = staticCasters.checksum === this.#lastStaticChecksum;
    this.#lastStaticChecksum = staticCasters.checksum;
    if (checksum === this.#drawn && !wasOverwritten) return;

    // A cache pays off only if it will be used again, and the best sign of that is that nothing has just changed.
    const { viewport } = view.camera;
    const keepsChanging = isAnimated || dynamicCasters.count > 0 || wasOverwritten;
    const hasStatic = staticCasters.count + staticCasters.drawables.length > 0;
    const staticTarget = keepsChanging && hasStatic && isStaticUnchanged ? targets.cache() : undefined;
    if (!staticTarget || this.#cached !== staticCasters.checksum) this.#build(this.#staticList, staticCasters);
    if (staticTarget) {
      if (this.#cached !== staticCasters.checksum)
        this.#drawPass({ target: staticTarget, viewport, clearDepth: true }, this.#staticList);
      this.#cached = staticCasters.checksum;
      this.#drawPass({ target: targets.target, viewport, copyDepthFrom: staticTarget }, this.#dynamicList);
    } else this.#drawPass({ target: targets.target, viewport, clearDepth: true }, this.#staticList, this.#dynamicList);
    this.#drawn = checksum;
    // Casters whose shaders are still compiling have been left out.
    if (!isComplete || cache.linking.mode === 'dry-run') this.invalidate();
  }

  release(): void {
    this.#view.drawList = this.#staticList;
    this.#view.release();
    this.#dynamicList.release();
  }

  #findCasters(pose: TilePose, target: GpuTarget): void {
    const world = this.#world;
    const view = this.#view;
    const casters = this.#casters;
    const numbers = numbersOf(pose);
    const isNew = world.cache.quality !== this.#quality || numbers.some((value, i) => value !== this.#pose[i]);
    if (isNew) {
      const { width, height } = target.textures[0];
      const viewport = pose.area.map((texels, i) => texels / (i % 2 ? height : width));
      Object.assign(view.camera, pose.camera, { viewport });
      Object.assign(view.eye, pose.eye);
      view.axes = pose.axes;
      this.#output = { width, height, pixelRatio: 1 };
      this.#pose = numbers;
      this.#quality = world.cache.quality;
      this.#lastStaticChecksum = NaN;
      this.invalidate();
    }
    // The tables' version also covers opacity. Meshes that have stopped are checked until they count as static.
    const version = world.cullVersion + world.syncTables(view.inputs);
    if (isNew || version !== this.#sceneVersion || casters.dynamicCasters.count > 0) {
      view.findMeshes(this.#output!, true);
      casters.divideMeshes(view);
    }
    this.#sceneVersion = version;
    casters.divideDrawables();
  }

  #build(list: DrawList, { slots, count, drawables }: CasterList): void {
    list.group(slots, count, false);
    this.#view.drawList = list;
    this.#view.collect(drawables);
  }

  #drawPass(pass: Pass, ...lists: DrawList[]): void {
    const view = this.#view;
    view.begin(pass);
    try {
      for (const list of lists) {
        view.drawList = list;
        view.submit(SHADOW_PASS, false);
        view.submit(SHADOW_PASS, true);
      }
    } finally {
      view.end();
    }
  }
}
