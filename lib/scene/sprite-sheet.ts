import * as vec3 from 'gl-matrix/vec3';
import fragment from '../../glsl/scene/sprite.frag.glsl';
import vertex from '../../glsl/scene/sprite.vert.glsl';
import { inRange, integer, oneOf, positive, vector } from '../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { SOURCE_OPTIONS } from '../engine/component.js';
import { cos, sin } from '../core/math/portable.js';
import { cross, length, unit } from '../core/math/vectors.js';
import type { Vec3 } from '../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { BatchRenderer } from '../resources/batch-renderer.js';
import { Material } from '../resources/material.js';
import type { MaterialOptions } from '../resources/material.js';
import { Model } from '../resources/model.js';
import { quad } from '../resources/shapes.js';
import { Texture } from '../resources/texture.js';
import { defineRenderer } from '../render/programs/define-renderer.js';
import { ORIENT } from './pickable.js';

/** The attributes of {@link spriteRenderer}. */
export type SpriteLayout = {
  /** The frame's left, top, width and height, as fractions of the texture. */
  readonly region: 'vec4';
  /** The frame's width and height, as fractions of the quad. */
  readonly extent: 'vec2';
  /** 0 to rotate with the node, 1 for a billboard, or 2 for an upright billboard. */
  readonly facing: 'float';
  /** The counterclockwise rotation in the sprite's own plane, in radians. */
  readonly spin: 'float';
};

const LAYOUT: SpriteLayout = { region: 'vec4', extent: 'vec2', facing: 'float', spin: 'float' };

/** The batch renderer of sprites. It renders a region of a texture on an unlit quad, which can be a billboard. */
export const spriteRenderer: BatchRenderer<SpriteLayout> = /* @__PURE__ */ defineRenderer({
  name: 'sprite',
  layout: LAYOUT,
  vertex,
  fragment,
});

// The offsets of these attributes of `LAYOUT` in a record.
const EXTENT = 8;
const FACING = 10;
const SPIN = 11;

/** In the order of the values of the `facing` attribute. */
const FACINGS: readonly SpriteSheetOptions['facing'][] = ['node', 'camera', 'upright'];
const MAX_FRAMES = 65_536;

/** How a {@link SpriteSheet} divides its texture into frames, and how its sprites are sized, oriented and blended. */
export interface SpriteSheetOptions extends Pick<MaterialOptions, 'color' | 'opacity' | 'alphaCutoff' | 'castShadows'> {
  /**
   * The number of columns in a grid of frames. Frames are numbered left to right, then top to bottom.
   *
   * @defaultValue 1
   */
  columns?: number;
  /** The number of rows in a grid of frames. A sheet can have up to 65,536 frames. @defaultValue 1 */
  rows?: number;
  /**
   * Named frames, each as `[x, y, width, height]` in pixels from the top left. They are also numbered, in the order of
   * the object's keys. If omitted, the frames are the grid of `columns` and `rows`.
   */
  regions?: Readonly<Record<string, ArrayLike<number>>>;
  /** The height of the tallest frame, in meters. The other frames are scaled in proportion. @defaultValue 1 */
  height?: number;
  /**
   * The pivot: the point of a frame that is at the node's position, as fractions from the frame's top left.
   *
   * @defaultValue `[0.5, 0.5]`
   */
  anchor?: ArrayLike<number>;
  /**
   * How sprites are oriented. `'camera'` is a billboard. `'upright'` is a billboard that turns only about the world's Y
   * axis. `'node'` rotates with the node, and faces its +Z axis.
   *
   * @defaultValue `'camera'`
   */
  facing?: 'node' | 'camera' | 'upright';
  /**
   * `'blend'` gives soft edges. `'mask'` gives hard edges at `alphaCutoff`, and needs no depth sorting.
   *
   * @defaultValue `'blend'`
   */
  alphaMode?: 'blend' | 'mask';
}

const SPRITE_SHEET_OPTIONS = [
  'columns',
  'rows',
  'regions',
  'height',
  'anchor',
  'facing',
  'alphaMode',
  'color',
  'opacity',
  'alphaCutoff',
  'castShadows',
] as const;

/** Identifies a frame of a sprite sheet: its number, starting at 0, or the name of its region. */
export type SpriteFrame = number | string;

/** The values of the attributes of {@link spriteRenderer} that select one frame of a sprite sheet. */
export type SpriteFrameAttributes = {
  /** The frame's left, top, width and height, as fractions of the texture. */
  readonly region: readonly number[];
  /** The frame's width and height, as fractions of the widest and the tallest frame. */
  readonly extent: readonly number[];
};

function regionsOf(
  { width, height }: Texture['image'],
  { columns = 1, rows = 1, regions }: SpriteSheetOptions,
): number[][] {
  if (!regions) {
    const across = width / integer('columns', columns, 1);
    const down = height / integer('rows', rows, 1);
    const count = integer('The number of frames', columns * rows, 1, MAX_FRAMES);
    return Array.from({ length: count }, (_, i) => [
      (i % columns) * across,
      Math.floor(i / columns) * down,
      across,
      down,
    ]);
  }
  integer('The number of regions', Object.keys(regions).length, 1, MAX_FRAMES);
  return Object.entries(regions).map(([name, region]) => {
    const [x, y, across, down] = Array.from(vector(`The region ${formatValue(name)}`, region, 4));
    if (x >= 0 && y >= 0 && across > 0 && down > 0 && x + across <= width && y + down <= height)
      return [x, y, across, down];
    throw badArgument(
      `The region ${formatValue(name)}`,
      `[x, y, width, height] within the texture's ${width}×${height}`,
      region,
    );
  });
}

/**
 * The model of a {@link Sprite}: a texture atlas that is divided into frames. The sprites of one sheet are batched
 * together, whichever frames they show.
 *
 * @example
 * ```ts
 * // In a scene's static load:
 * const texture = await loadTexture(assets, 'coin.png');
 * assets.models.add('coin', new SpriteSheet(texture, { columns: 8 }));
 * ```
 */
export class SpriteSheet extends Model {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SPRITE_SHEET_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: SpriteSheetOptions;
  readonly #frames: SpriteFrameAttributes[];
  readonly #names: Map<string, number>;

  /**
   * Creates a sprite sheet. Add it to `scene.models` to use it in sprites.
   *
   * @param texture - The texture that contains the frames.
   * @param options - The frames, size, orientation and blending. By default, the whole texture is one frame.
   * @throws {@link ProsceniumError} `bad-argument` if `texture` is not a `Texture`, a region is outside it, or an
   *   option is invalid.
   */
  constructor(texture: Texture, options: SpriteSheetOptions = {}) {
    checkConstructorOptions(new.target, options, SPRITE_SHEET_OPTIONS);
    if (!(texture instanceof Texture)) throw badArgument("A sprite sheet's texture", 'a Texture', texture);
    const { height = 1, anchor = [0.5, 0.5], facing = 'camera', alphaMode = 'blend' } = options;
    const { color, opacity, alphaCutoff, castShadows } = options;
    const surface = { alphaMode, color, opacity, alphaCutoff, castShadows };
    const { image } = texture;
    const regions = regionsOf(image, options);
    const widest = regions.reduce((most, region) => Math.max(most, region[2]), 0);
    const tallest = regions.reduce((most, region) => Math.max(most, region[3]), 0);
    const frames = regions.map((region) => ({
      region: region.map((value, i) => value / (i % 2 ? image.height : image.width)),
      extent: [region[2] / widest, region[3] / tallest],
    }));
    const width = (positive("A sprite sheet's height", height) * widest) / tallest;
    const [left, top] = Array.from(vector('An anchor', anchor, 2), (part) =>
      inRange('Each part of an anchor', part, 0, 1),
    );
    const shift = [(0.5 - left) * width, (top - 0.5) * height, 0];
    const geometry = quad({ width, height });
    geometry.update({ positions: geometry.positions.map((value, i) => value + shift[i % 3]) });
    const part = {
      geometry,
      material: new Material({ colorMap: texture, doubleSided: true, ...surface }),
      renderer: spriteRenderer,
      attributes: { ...frames[0], facing: FACINGS.indexOf(oneOf("A sprite sheet's facing", facing, FACINGS)) },
      // However the quad rotates, it stays within its furthest corner's distance of the node, which is inside its box.
      margin: length(width / 2 + Math.abs(shift[0]), height / 2 + Math.abs(shift[1]), 0),
    };
    super([{ parts: [part] }]);
    this[SOURCE_OPTIONS] = { ...options };
    this.#frames = frames;
    this.#names = new Map(Object.keys(options.regions ?? {}).map((name, i) => [name, i]));
  }

  /** The number of frames in the sheet. */
  get frameCount(): number {
    return this.#frames.length;
  }

  /**
   * Returns the attribute values that select a frame, for example for one instance of an {@link Instances} node.
   *
   * @param frame - The number of the frame, or the name of its region.
   * @returns Values for the `region` and `extent` attributes.
   * @throws {@link ProsceniumError} `bad-argument` if the number is out of range, or `unknown-name` if no region has
   *   that name.
   */
  frame(frame: SpriteFrame): SpriteFrameAttributes {
    if (typeof frame !== 'string') return this.#frames[integer('A frame', frame, 0, this.frameCount - 1)];
    const index = this.#names.get(frame);
    if (index !== undefined) return this.#frames[index];
    throw new ProsceniumError(
      'unknown-name',
      `No region is named ${formatValue(frame)}. ${suggest(frame, this.#names.keys())}`,
    );
  }

  /** @internal Applies the same transform as glsl/scene/facing.glsl and glsl/scene/sprite.vert.glsl. */
  [ORIENT](matrix: Float64Array, record: ArrayLike<number>, [screenRight, screenUp]: readonly Vec3[]): void {
    const x: Vec3 = [matrix[0], matrix[1], matrix[2]];
    const y: Vec3 = [matrix[4], matrix[5], matrix[6]];
    const z: Vec3 = [matrix[8], matrix[9], matrix[10]];
    let right: number[] = x;
    let up: number[] = y;
    if (record[FACING] > 0.5) {
      const upright = record[FACING] > 1.5;
      const width = length(...x) * (vec3.dot(cross(x, y), z) < 0 ? -1 : 1);
      right = ((upright && unit([screenRight[0], 0, screenRight[2]])) || screenRight).map((value) => value * width);
      up = (upright ? [0, 1, 0] : screenUp).map((value) => value * length(...y));
    }
    const c = cos(record[SPIN]);
    const s = sin(record[SPIN]);
    matrix.set(
      right.map((value, i) => (value * c + up[i] * s) * record[EXTENT]),
      0,
    );
    matrix.set(
      up.map((value, i) => (value * c - right[i] * s) * record[EXTENT + 1]),
      4,
    );
    matrix.set(cross(right, up), 8);
  }
}
