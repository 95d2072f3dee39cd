import { memoize } from '../../core/memoize.js';
import { DEFORM_VARIANTS, deformVariant } from '../../resources/deformable-model.js';
import type { DrawGroup } from '../../render/batching/batches.js';
import type { DrawGeometry, DrawSource } from '../../render/batching/draw-calls.js';
import { withOwnMaps } from '../../render/batching/with-own-maps.js';
import type { RenderWorld } from '../../render/render-world.js';
import type { GpuModel, GpuModelCache } from '../../render/gpu-model-cache.js';
import { rigOf } from './rig.js';
import type { RigPart, Rig } from './rig.js';
import { VertexTable } from './vertex-table.js';

const DITHERED = /* @__PURE__ */ Array.from({ length: 4 }, (_, kind) => deformVariant(kind, ['DITHER']));

/** The instances that draw one part with one render state. The entries are their slots. */
export interface DrawQueue extends DrawSource {
  readonly slots: number[];
  length: number;
}

/** The material and draw queues of a rig's part in one scene. */
export interface SkinnedPartDraw {
  readonly material: number;
  /** By `2 * blended + mirrored`. */
  readonly queues: readonly DrawQueue[];
}

/** The GPU resources that a scene's skinned instances of one model share. They are released with the model. */
export class SkinnedModelResources {
  readonly rig: Rig;
  /** By part. */
  readonly partDraws: readonly SkinnedPartDraw[];
  readonly #world: RenderWorld;

  constructor(world: RenderWorld, plain: GpuModel, dithered: boolean) {
    this.#world = world;
    this.rig = rigOf(plain.source);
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
    const uniforms: Float32Array[] = [];
    let group: DrawGeometry = drawGroup;
    if (kind) {
      const table = new VertexTable(cache.device, part, paletteIndices);
      const { batch, geometry } = withOwnMaps(drawGroup);
      disposers.push(() => table.release());
      batch.maps.uVertices = table.sync();
      uniforms.push(table.range);
      // A vertex derives its index from the geometry's offset, so the same allocation is used for any instance count.
      const spanFor = (): ReturnType<typeof geometry.allocationFor> => {
        const span = geometry.allocationFor(Infinity);
        table.range[0] = span.firstVertex;
        return span;
      };
      group = { batch, geometry: { allocationFor: spanFor, triangles: geometry.triangles } };
    }
    const instanceCountOf = (count: number): number => count;
    const queues = [0, 1, 2, 3].map((state) => ({
      group,
      state,
      table: instanceState.records,
      uniforms,
      instanceCountOf,
      slots: [],
      length: 0,
    }));
    return { material: batches.partMaterials[partIndex], queues };
  }
}
