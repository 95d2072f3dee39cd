import { memoize } from '../../core/memoize.js';
import { DEFORM_VARIANTS, deformVariant } from '../../resources/deformable-model.js';
import type { DrawGroup } from '../../render/batching/batches.js';
import type { DrawSource } from '../../render/batching/draw-calls.js';
import { withOwnMaps } from '../../render/batching/with-own-maps.js';
import type { DrawableGeometry, GpuGeometry, GpuLevel } from '../../render/gpu-geometry.js';
import { rendererOf } from '../../render/programs/batch-renderers.js';
import type { RenderWorld } from '../../render/render-world.js';
import type { GpuModel, GpuModelCache } from '../../render/gpu-model-cache.js';
import { rigOf } from './rig.js';
import type { RigPart, Rig } from './rig.js';
import { VertexTable } from './vertex-table.js';

const DITHERED = /* @__PURE__ */ Array.from({ length: 4 }, (_, kind) => ({
  ...deformVariant(kind, ['DITHER']),
  discards: true,
}));

/** The instances that draw one part with one render state. The entries are their slots. */
export interface DrawQueue extends DrawSource {
  readonly slots: number[];
  length: number;
}

/** The material and draw queues of a rig's part in one scene. */
export interface SkinnedPartDraw {
  readonly partIndex: number;
  readonly material: number;
  readonly geometry: GpuGeometry;
  /** Returns the queues of one level of detail, by `2 * blended + mirrored`. */
  readonly queuesOf: (level: GpuLevel) => readonly DrawQueue[];
}

/**
 * Adapts a level for a deformed part, whose vertices find their joints by their offset from the first. So the same
 * allocation is used for any instance count, and its first vertex is kept in `range`. The merged copies of a simplified
 * level have only some of the vertices, and cannot be used.
 */
function deformable(level: GpuLevel, isFullDetail: boolean, range: Float32Array): DrawableGeometry {
  return {
    triangles: level.triangles,
    allocationFor() {
      const allocation = isFullDetail ? level.allocationFor(Infinity) : level.single;
      range[0] = allocation.firstVertex;
      return allocation;
    },
  };
}

/** The GPU resources that a scene's skinned instances of one model share. They are released with the model. */
export class SkinnedModelResources {
  readonly rig: Rig;
  /** By part. */
  readonly partDraws: readonly SkinnedPartDraw[];
  /** The triangles that occlusion culling saves when it hides an instance, or 0 if it must not hide one. */
  readonly occludableTriangles: number;
  readonly #world: RenderWorld;

  constructor(world: RenderWorld, plain: GpuModel, dithered: boolean) {
    this.#world = world;
    this.rig = rigOf(plain.source);
    const isBuiltIn = this.rig.parts.every(({ part }) => rendererOf(part).shaders.mesh);
    const triangles = this.rig.parts.reduce((sum, { part }) => sum + part.geometry.triangleCount, 0);
    this.occludableTriangles = isBuiltIn ? triangles : 0;
    const gpuModelOf = memoize((kind: number): GpuModel => {
      const models: GpuModelCache = world.modelsFor((dithered ? DITHERED : DEFORM_VARIANTS)[kind]);
      const gpuModel = models.getOrUpload(plain.source, plain.name);
      models.addUser(gpuModel);
      plain.disposers.push(() => models.removeUser(gpuModel));
      return gpuModel;
    });
    // Nodes that use the same unskinned part are batched together.
    const unskinned = new Map<object, SkinnedPartDraw>();
    this.partDraws = this.rig.parts.map((rigPart) => {
      const key = rigPart.paletteIndices ? rigPart : rigPart.part;
      const partDraw =
        unskinned.get(key) ?? this.#createPartDraw(rigPart, rigPart.kind ? gpuModelOf(rigPart.kind) : plain, plain);
      unskinned.set(key, partDraw);
      return partDraw;
    });
  }

  #createPartDraw(
    { part, kind, paletteIndices }: RigPart,
    gpuModel: GpuModel,
    { disposers }: GpuModel,
  ): SkinnedPartDraw {
    const { batches, instanceState, cache } = this.#world;
    const partIndex = gpuModel.parts.get(part) as number;
    const drawGroup = batches.partGroups[partIndex] as DrawGroup;
    const table = kind ? new VertexTable(cache.device, part, paletteIndices) : undefined;
    const ownMaps = table && withOwnMaps(drawGroup);
    if (table && ownMaps) {
      disposers.push(() => table.release());
      ownMaps.batch.maps.uVertices = table.sync();
    }
    const { batch } = ownMaps ?? drawGroup;
    const createQueues = (level: GpuLevel): DrawQueue[] => {
      const range = table?.range.slice();
      const geometry = range ? deformable(level, level === drawGroup.geometry.levels[0], range) : level;
      return [0, 1, 2, 3].map((state) => ({
        group: { batch, geometry },
        state,
        table: instanceState.records,
        uniforms: range ? [range] : [],
        hasSlots: true,
        instanceCountOf: (count) => count,
        slots: [],
        length: 0,
      }));
    };
    // An updated geometry has new levels, and the old ones must not be kept.
    const queues = new WeakMap<GpuLevel, DrawQueue[]>();
    const queuesOf = (level: GpuLevel): DrawQueue[] => {
      if (!queues.has(level)) queues.set(level, createQueues(level));
      return queues.get(level) as DrawQueue[];
    };
    return { partIndex, material: batches.partMaterials[partIndex], geometry: drawGroup.geometry, queuesOf };
  }
}
