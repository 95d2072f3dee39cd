import * as mat4 from 'gl-matrix/mat4';
import { BOX_SIZE, clearBox, growBox, transformBox } from '../../core/math/bvh/boxes.js';
import { Bvh } from '../../core/math/bvh/bvh.js';
import type { Model, Placement } from '../../resources/model.js';
import { ORIENT } from '../pickable.js';
import type { BillboardPicking, MeshPose } from '../pickable.js';
import { HIT_TYPE_OF } from './hits.js';
import type { HitType } from './hits.js';
import { intersectPart } from './intersect-part.js';
import type { HitSource, RayQuery } from './ray-query.js';
import { HAIRLINE_RADIUS } from './stroke-test.js';

// Scratch space. Nothing in it outlasts a call.
const PART_BOX = /* @__PURE__ */ new Float64Array(BOX_SIZE);
const PART_MATRIX = /* @__PURE__ */ new Float64Array(16);

/** The bounds of a model, and a tree of its parts. One scene's meshes and instances of the model share it. */
export class ModelIndex {
  readonly model: Model & BillboardPicking;
  /** The types of hit that its parts can give. */
  readonly types: readonly HitType[];
  /** The slots of the nodes that show the model. */
  readonly slots = new Set<number>();
  /** How far outside `box` a billboard can turn. It is 0 for other models. */
  readonly margin: number;
  readonly #box = new Float64Array(BOX_SIZE);
  readonly #unsubscribers: (() => void)[];
  /** It is unset while the geometries have yet to be measured. */
  #tree: Bvh | undefined;

  /** `onUpdate` is called when one of the model's geometries has been updated. */
  constructor(model: Model & BillboardPicking, onUpdate: (index: ModelIndex) => void) {
    this.model = model;
    const parts = model.placements.map(([part]) => part);
    const geometries = [...new Set(parts.map(({ geometry }) => geometry))];
    this.types = [...new Set(geometries.map(({ topology }) => HIT_TYPE_OF[topology]))];
    this.margin = model[ORIENT] ? Math.max(...parts.map(({ margin = 0 }) => margin)) : 0;
    this.#unsubscribers = geometries.map((geometry) => {
      let { shape } = geometry;
      return geometry.watch(() => {
        if (shape === geometry.shape) return;
        shape = geometry.shape;
        this.#tree = undefined;
        onUpdate(this);
      });
    });
  }

  /** The bounding box of the rest pose, in the model's space. */
  get box(): Float64Array {
    this.#tree ??= this.#measure();
    return this.#box;
  }

  /**
   * Tests one mesh or instance of the model.
   *
   * @param matrix - Its world matrix, which is overwritten for a billboard.
   * @param record - Its tint and attributes.
   * @param pose - Its pose, if that may differ from the rest pose.
   */
  intersect(
    query: RayQuery,
    { node, instance }: HitSource,
    matrix: Float64Array,
    record: ArrayLike<number>,
    pose?: MeshPose,
  ): void {
    this.model[ORIENT]?.(matrix, record, query.ray.axes);
    const placements: readonly Placement[] = (pose ?? this.model).placements;
    const visit = (placement: number): void => {
      const [part, local] = placements[placement];
      mat4.multiply(PART_MATRIX, matrix, local);
      intersectPart(query, { node, instance, part, placement }, PART_MATRIX);
    };
    if (pose || placements.length === 1) {
      for (let placement = 0; placement < placements.length; placement++) visit(placement);
      return;
    }
    this.#tree ??= this.#measure();
    this.#tree.query(query.coneIn(matrix, 0, HAIRLINE_RADIUS), visit);
  }

  release(): void {
    for (const unsubscribe of this.#unsubscribers) unsubscribe();
  }

  /** Sets the bounding box, and returns a new tree. */
  #measure(): Bvh {
    const { placements } = this.model;
    const boxes = new Float32Array(placements.length * BOX_SIZE);
    clearBox(this.#box);
    placements.forEach(([{ geometry }, matrix], placement) => {
      PART_BOX.set(geometry.bounds.min, 0);
      PART_BOX.set(geometry.bounds.max, 3);
      transformBox(matrix, PART_BOX, 0, boxes, placement * BOX_SIZE);
      growBox(this.#box, 0, boxes, placement * BOX_SIZE);
    });
    return new Bvh({ ids: Int32Array.from(placements.keys()), boxes });
  }
}
