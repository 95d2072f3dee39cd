import fragment from '../../glsl/scene/point.frag.glsl';
import vertex from '../../glsl/scene/point.vert.glsl';
import { inRange, oneOf, vector } from '../core/checks.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../core/math/color.js';
import type { Color } from '../core/math/color.js';
import type { Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../core/options.js';
import type { BatchRenderer } from '../resources/batch-renderer.js';
import { EXTENT_FLAGS, MARGIN_METERS, MARGIN_PIXELS, UNMIRRORED } from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import { defineRenderer } from '../render/programs/define-renderer.js';
import { isInPixels, PrimitiveList, PRIMITIVE_LIST_OPTIONS } from './primitive-list.js';
import type { PrimitiveListOptions } from './primitive-list.js';

/** One point of a {@link Points} node. */
export interface Point {
  /** The position in the node's space, in meters. */
  position: Vec3Like;
  /** The color of the point. If omitted, the node's `color` option is used. */
  color?: Color;
  /** The diameter in the node's `units`, 0 or more. If omitted, the node's `size` option is used. */
  size?: number;
}

const POINT_FIELDS = ['position', 'color', 'size'];

/** The initial points of a {@link Points} node, and their default style. */
export interface PointsOptions extends PrimitiveListOptions {
  /** The initial points. If omitted, the list starts empty. */
  points?: readonly Point[];
  /** The color of points that do not have their own. @defaultValue `'white'` */
  color?: Color;
  /** The diameter of points that do not have their own, in `units`. @defaultValue 4 */
  size?: number;
  /** Whether each point is a disc or a square. @defaultValue `'round'` */
  shape?: 'round' | 'square';
}

const POINTS_OPTIONS = [...PRIMITIVE_LIST_OPTIONS, 'points', 'color', 'size', 'shape'] as const;

/** The attributes of {@link pointRenderer}. */
export type PointLayout = {
  /** The position in the node's space. */
  readonly center: 'vec3';
  /** The diameter, in CSS pixels or in meters. */
  readonly size: 'float';
  /** 1 if the size is in CSS pixels, or 0 for meters. */
  readonly inPixels: 'float';
  /** 1 for a disc, or 0 for a square. */
  readonly isRound: 'float';
};

const LAYOUT: PointLayout = { center: 'vec3', size: 'float', inPixels: 'float', isRound: 'float' };

/**
 * The batch renderer of {@link Points}. It renders a disc or a square that faces the screen, in the color of its tint.
 * A model that uses it must have a `quad()` as its geometry.
 */
export const pointRenderer: BatchRenderer<PointLayout> = /* @__PURE__ */ defineRenderer({
  name: 'point',
  layout: LAYOUT,
  vertex,
  fragment,
});

// The offset of each attribute of `LAYOUT` in a record.
const CENTER = 4;
const SIZE = 7;
const IN_PIXELS = 8;
const IS_ROUND = 9;
const RECORD_SIZE = 12;

const measure: Measure = (data, at, extent) => {
  for (let i = 0; i < 3; i++) {
    extent[i] = data[at + CENTER + i];
    extent[i + 3] = data[at + CENTER + i];
  }
  // The margin is the distance to the corner of a square point.
  extent[MARGIN_METERS] = data[at + IN_PIXELS] ? 0 : data[at + SIZE] * Math.SQRT1_2;
  extent[MARGIN_PIXELS] = data[at + IN_PIXELS] ? data[at + SIZE] / 2 : 0;
  extent[EXTENT_FLAGS] = UNMIRRORED;
};

function write(point: Partial<Point>, record: Float32Array): void {
  checkSpelling('A point', point, POINT_FIELDS);
  const { position, color, size } = point;
  if (position !== undefined) record.set(vector("A point's position", position), CENTER);
  if (size !== undefined) record[SIZE] = inRange("A point's size", size, 0);
  if (color !== undefined) record.set(toLinear("A point's color", color));
}

/**
 * A scene node that renders any number of unlit points together, such as a point cloud or a star field.
 *
 * @example
 * ```ts
 * new Points(this, { size: 6, points: [{ position: [0, 1, 0] }, { position: [1, 1, 0], color: 'gold' }] });
 * ```
 */
export class Points extends PrimitiveList<Point> {
  static override readonly [OPTION_NAMES]: readonly string[] = POINTS_OPTIONS;

  /**
   * Creates a list of points in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The initial points, their default style, and the node's own transform and appearance.
   * @throws {@link ProsceniumError} `bad-argument` if an option or a point is invalid, `limit` if there are too many
   *   points, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, options: PointsOptions = {}) {
    checkConstructorOptions(new.target, options, POINTS_OPTIONS, owner);
    const { points = [], color = 'white', size = 4, shape = 'round', ...rest } = options;
    const blank = new Float32Array(RECORD_SIZE);
    const inPixels = isInPixels(rest);
    const isSquare = oneOf("The points' shape", shape, ['round', 'square']) === 'square';
    blank[IN_PIXELS] = Number(inPixels);
    blank[IS_ROUND] = Number(!isSquare);
    write({ color, size }, blank);
    const format = { type: 'point', from: CENTER, to: CENTER, width: SIZE, inPixels, isSquare } as const;
    super(owner, rest, { renderer: pointRenderer, measure, format, required: ['position'], blank, write }, points);
  }
}
