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
import type { StrokeOptions } from './primitive-list.js';

/** One dot of a `Points`. */
export interface Point {
  /** In the space of its `Points` node. */
  position: Vec3Like;
  /** Default: the color of its `Points`. */
  color?: Color;
  /** The diameter. Default: the size of its `Points`. */
  size?: number;
}

const POINT_FIELDS = ['position', 'color', 'size'];

/** Options of {@link Points}. */
export interface PointsOptions extends StrokeOptions {
  points?: readonly Point[];
  /** The color and size of points that do not set their own. Default white, and 4. */
  color?: Color;
  size?: number;
  /** Default `'round'`. */
  shape?: 'round' | 'square';
}

const POINTS_OPTIONS = [...PRIMITIVE_LIST_OPTIONS, 'points', 'color', 'size', 'shape'] as const;

const LAYOUT = { center: 'vec3', size: 'float', inPixels: 'float', isRound: 'float' } as const;

/** Draws a screen-facing disc or square of any size, in its tint. Its geometry must be a `quad()`. */
export const pointRenderer: BatchRenderer<typeof LAYOUT> = /* @__PURE__ */ defineRenderer({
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
 * Any number of unlit points, in one draw call.
 *
 * @example new Points(this, { size: 2, points: stars.map((position) => ({ position })) });
 */
export class Points extends PrimitiveList<Point> {
  static override readonly [OPTION_NAMES]: readonly string[] = POINTS_OPTIONS;

  constructor(owner: Owner, options: PointsOptions = {}) {
    checkConstructorOptions(new.target, options, POINTS_OPTIONS, owner);
    const { points = [], color = 'white', size = 4, shape = 'round', ...rest } = options;
    const blank = new Float32Array(RECORD_SIZE);
    blank[IN_PIXELS] = isInPixels(rest);
    blank[IS_ROUND] = Number(oneOf("The points' shape", shape, ['round', 'square']) === 'round');
    write({ color, size }, blank);
    super(owner, rest, { renderer: pointRenderer, measure, required: ['position'], blank, write }, points);
  }
}
