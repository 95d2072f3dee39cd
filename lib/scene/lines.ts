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
import type { StrokeOptions } from './primitive-list.js';

/** One segment of a `Lines`. */
export interface Line {
  /** In the space of its `Lines` node. */
  from: Vec3Like;
  to: Vec3Like;
  /** The color of the whole line or, with `endColor`, of its start. Default: the color of its `Lines`. */
  color?: Color;
  endColor?: Color;
  width?: number;
}

const LINE_FIELDS = ['from', 'to', 'color', 'endColor', 'width'];

/** Options of {@link Lines}. */
export interface LinesOptions extends StrokeOptions {
  lines?: readonly Line[];
  /** The color and width of lines that do not set their own. Default white, and 1. */
  color?: Color;
  width?: number;
  /** Draws the lines on top of whatever is in front of them, as for a gizmo. */
  onTop?: boolean;
}

const LINES_OPTIONS = [...PRIMITIVE_LIST_OPTIONS, 'lines', 'color', 'width', 'onTop'] as const;

const LAYOUT = {
  from: 'vec3',
  width: 'float',
  to: 'vec3',
  inPixels: 'float',
  fromColor: 'vec4',
  toColor: 'vec4',
} as const;

/** Draws a line segment of any width, with round caps and a color at each end. Its geometry must be a `quad()`. */
export const lineRenderer: BatchRenderer<typeof LAYOUT> = /* @__PURE__ */ defineRenderer({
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
 * Any number of unlit line segments, in one draw call.
 *
 * @example new Lines(this, { width: 3 }).add({ from: [0, 0, 0], to: [0, 2, 0], color: 'red', endColor: 'gold' });
 */
export class Lines extends PrimitiveList<Line> {
  static override readonly [OPTION_NAMES]: readonly string[] = LINES_OPTIONS;

  constructor(owner: Owner, options: LinesOptions = {}) {
    checkConstructorOptions(new.target, options, LINES_OPTIONS, owner);
    const { lines = [], color = 'white', width = 1, onTop, ...rest } = options;
    const blank = new Float32Array(TO_COLOR + 4).fill(1, 0, 4);
    blank[IN_PIXELS] = isInPixels(rest) + (onTop ? ON_TOP : 0);
    write({ color, width }, blank);
    super(owner, rest, { renderer: lineRenderer, measure, required: ['from', 'to'], blank, write }, lines);
  }
}
