import { once } from '../../core/once.js';
import { DEFORMING, deforming } from '../../resources/deformable.js';
import type { DrawGroup } from '../../render/batching/batches.js';
import type { DrawGeometry, DrawSource } from '../../render/batching/draw-calls.js';
import { withOwnMaps } from '../../render/batching/own-run.js';
import type { RenderWorld } from '../../render/render-world.js';
import type { GpuModel, ResidentModels } from '../../render/resident-models.js';
import { rigOf } from './rig.js';
import type { RigPart, Rig } from './rig.js';
import { VertexTable } from './vertex-table.js';

const DITHERED = /* @__PURE__ */ Array.from({ length: 4 }, (_, kind) => deforming(kind, ['DITHER']));

/** The figures that show one piece in one state. Its entries are their slots. */
export interface Queue extends DrawSource {
  readonly slots: number[];
  length: number;
}

/** How a piece is drawn in one scene. */
export interface SkinnedPartDraw {
  readonly material: number;
  /** By `2 * blended + mirrored`. */
  readonly queues: readonly Queue[];
}

/** What all of a scene's figures of one model share on the GPU. It goes when that model does. */
export class SkinnedModelResources {
  readonly rig: Rig;
  /** By piece. */
  readonly roles: readonly SkinnedPartDraw[];
  readonly #world: RenderWorld;

  constructor(world: RenderWorld, plain: GpuModel, dithered: boolean) {
    this.#world = world;
    this.rig = rigOf(plain.source);
    const residentOf = once((kind: number): GpuModel => {
      const models: ResidentModels = world.modelsFor((dithered ? DITHERED : DEFORMING)[kind]);
      const resident = models.admit(plain.source, plain.name);
      models.addUser(resident);
      plain.holdings.push(() => models.removeUser(resident));
      return resident;
    });
    // Where several nodes show a part with no skin, they are drawn together.
    const unskinned = new Map<object, SkinnedPartDraw>();
    this.roles = this.rig.pieces.map((piece) => {
      const key = piece.entries ? piece : piece.part;
      const role = unskinned.get(key) ?? this.#roleOf(piece, piece.kind ? residentOf(piece.kind) : plain, plain);
      unskinned.set(key, role);
      return role;
    });
  }

  #roleOf({ part, kind, entries }: RigPart, resident: GpuModel, { holdings }: GpuModel): SkinnedPartDraw {
    const { batches, looks, cache } = this.#world;
    const number = resident.parts.get(part) as number;
    const own = batches.partRuns[number] as DrawGroup;
    const uniforms: Float32Array[] = [];
    let run: DrawGeometry = own;
    if (kind) {
      const table = new VertexTable(cache.device, part, entries);
      const { batch, geometry } = withOwnMaps(own);
      holdings.push(() => table.release());
      batch.maps.uVertices = table.sync();
      uniforms.push(table.range);
      // A vertex finds its own number from where its geometry lies, so that is one place, however few are drawn.
      const spanFor = (): ReturnType<typeof geometry.spanFor> => {
        const span = geometry.spanFor(Infinity);
        table.range[0] = span.firstVertex;
        return span;
      };
      run = { batch, geometry: { spanFor, triangles: geometry.triangles } };
    }
    const sizeOf = (count: number): number => count;
    const queues = [0, 1, 2, 3].map((state) => ({
      run,
      state,
      table: looks.records,
      uniforms,
      sizeOf,
      slots: [],
      length: 0,
    }));
    return { material: batches.partMaterials[number], queues };
  }
}
