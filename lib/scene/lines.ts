import fragment from '../../glsl/scene/line.frag.glsl';
import vertex from '../../glsl/scene/line.vert.glsl';
import { inRange, vector } from '../core/checks.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../core/math/color.js';
import type { Color } from '../core/math/color.js';
import type { Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../core/options.js';
import type { BatchRenderer } from '../resources/batch-renderer.js';
import {
  EXTENT_FLAGS,
  MARGIN_METERS,
  MARGIN_PIXELS,
  UNMIRRORED,
  TRANSLUCENT,
} from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import { defineRenderer } from '../render/programs/define-renderer.js';
import { isInPixels, PrimitiveList, PRIMITIVE_LIST_OPTIONS } from './primitive-list.js';
import type { PrimitiveListOptions } from './primitive-list.js';

/** One line segment of a {@link Lines} node. */
export interface Line {
  /** The start point in the node's space, in meters. */
  from: Vec3Like;
  /** The end point in the node's space, in meters. */
  to: Vec3Like;
  /** The color of the line or, with `endColor`, of its start. If omitted, the node's `color` option is used. */
  color?: Color;
  /** The color at the end point, for a gradient. If omitted, the line has one color. */
  endColor?: Color;
  /** The width in the node's `units`, 0 or more. If omitted, the node's `width` option is used. */
  width?: number;
}

const LINE_FIELDS = ['from', 'to', 'color', 'endColor', 'width'];

/** The initial segments of a {@link Lines} node, and their default style. */
export interface LinesOptions extends PrimitiveListOptions {
  /** The initial line segments. If omitted, the list starts empty. */
  lines?: readonly Line[];
  /** The color of lines that do not have their own. @defaultValue `'white'` */
  color?: Color;
  /** The width of lines that do not have their own, in `units`. @defaultValue 1 */
  width?: number;
  /** Whether the lines show through objects that are in front of them, as for a gizmo. @defaultValue `false` */
  onTop?: boolean;
}

const LINES_OPTIONS = [...PRIMITIVE_LIST_OPTIONS, 'lines', 'color', 'width', 'onTop'] as const;

/** The attributes of {@link lineRenderer}. */
export type LineLayout = {
  /** The start point in the node's space. */
  readonly from: 'vec3';
  /** The width, in CSS pixels or in meters. */
  readonly width: 'float';
  /** The end point in the node's space. */
  readonly to: 'vec3';
  /** 1 if the width is in CSS pixels, or 0 for meters. Add 2 to render the line on top of other objects. */
  readonly inPixels: 'float';
  /** The linear RGBA color at the start point. */
  readonly fromColor: 'vec4';
  /** The linear RGBA color at the end point. */
  readonly toColor: 'vec4';
};

const LAYOUT: LineLayout = {
  from: 'vec3',
  width: 'float',
  to: 'vec3',
  inPixels: 'float',
  fromColor: 'vec4',
  toColor: 'vec4',
};

/**
 * The batch renderer of {@link Lines}. It renders a line segment of any width, with round caps and a color at each end.
 * A model that uses it must have a `quad()` as its geometry.
 */
export const lineRenderer: BatchRenderer<LineLayout> = /* @__PURE__ */ defineRenderer({
  name: 'line',
  layout: LAYOUT,
  vertex,
  fragment,
});

// The offset of each attribute of `LAYOUT` in a record.
const FROM = 4;
const WIDTH = 7;
const TO = 8;
const IN_PIXELS = 11;
const FROM_COLOR = 12;
const TO_COLOR = 16;
/** Added to the `inPixels` attribute of a line that is drawn on top. */
const ON_TOP = 2;

const measure: Measure = (data, at, extent) => {
  for (let i = 0; i < 3; i++) {
    extent[i] = Math.min(data[at + FROM + i], data[at + TO + i]);
    extent[i + 3] = Math.max(data[at + FROM + i], data[at + TO + i]);
  }
  extent[MARGIN_METERS] = data[at + IN_PIXELS] % 2 ? 0 : data[at + WIDTH] / 2;
  extent[MARGIN_PIXELS] = data[at + IN_PIXELS] % 2 ? data[at + WIDTH] / 2 : 0;
  extent[EXTENT_FLAGS] =
    UNMIRRORED | (Math.min(data[at + FROM_COLOR + 3], data[at + TO_COLOR + 3]) < 1 ? TRANSLUCENT : 0);
};

function write(line: Partial<Line>, record: Float32Array): void {
  checkSpelling('A line', line, LINE_FIELDS);
  const { from, to, color, endColor = color, width } = line;
  if (from !== undefined) record.set(vector("A line's from", from), FROM);
  if (to !== undefined) record.set(vector("A line's to", to), TO);
  if (width !== undefined) record[WIDTH] = inRange("A line's width", width, 0);
  if (color !== undefined) record.set(toLinear("A line's color", color), FROM_COLOR);
  if (endColor !== undefined) record.set(toLinear("A line's endColor", endColor), TO_COLOR);
  record[3] = Number(record[WIDTH] > 0 && record[FROM_COLOR + 3] + record[TO_COLOR + 3] > 0);
}

/**
 * A scene node that renders any number of unlit line segments together. Lines can have any width, and have round caps.
 *
 * @example
 * ```ts
 * const lines = new Lines(this, { width: 3 });
 * lines.add({ from: [0, 0, 0], to: [0, 2, 0], color: 'red', endColor: 'gold' });
 * ```
 */
export class Lines extends PrimitiveList<Line> {
  static override readonly [OPTION_NAMES]: readonly string[] = LINES_OPTIONS;

  /**
   * Creates a list of lines in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The initial lines, their default style, and the node's own transform and appearance.
   * @throws {@link ProsceniumError} `bad-argument` if an option or a line is invalid, `limit` if there are too many
   *   lines, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, options: LinesOptions = {}) {
    checkConstructorOptions(new.target, options, LINES_OPTIONS, owner);
    const { lines = [], color = 'white', width = 1, onTop, ...rest } = options;
    const blank = new Float32Array(TO_COLOR + 4).fill(1, 0, 4);
    const inPixels = isInPixels(rest);
    blank[IN_PIXELS] = Number(inPixels) + (onTop ? ON_TOP : 0);
    write({ color, width }, blank);
    const format = { type: 'line', from: FROM, to: TO, width: WIDTH, inPixels, isOnTop: onTop } as const;
    super(owner, rest, { renderer: lineRenderer, measure, format, required: ['from', 'to'], blank, write }, lines);
  }
}
