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

const LAYOUT = { region: 'vec4', extent: 'vec2', facing: 'float', spin: 'float' } as const;

/** Draws a region of a texture on a quad, which may be a billboard. */
export const spriteRenderer: BatchRenderer<typeof LAYOUT> = /* @__PURE__ */ defineRenderer({
  name: 'sprite',
  layout: LAYOUT,
  vertex,
  fragment,
});

// The offsets of these attributes of `LAYOUT` in a record.
const EXTENT = 8;
const FACING = 10;
const SPIN = 11;

const FACINGS = ['node', 'camera', 'upright'] as const;
const MAX_FRAMES = 65_536;

/** Options of {@link SpriteSheet}. */
export interface SpriteSheetOptions extends Pick<MaterialOptions, 'color' | 'opacity' | 'alphaCutoff' | 'castShadows'> {
  /** Cuts the texture into a grid of frames, numbered in reading order. Default 1 each. */
  columns?: number;
  rows?: number;
  /** Named frames, instead of a grid: `[x, y, width, height]` in pixels from the top left, numbered in this order. */
  regions?: Readonly<Record<string, ArrayLike<number>>>;
  /** The height of the tallest frame, in meters. The other frames are scaled in proportion. Default 1. */
  height?: number;
  /** The pivot: the point of a frame that is at the node, as fractions from its top left. Default `[0.5, 0.5]`. */
  anchor?: ArrayLike<number>;
  /** `'camera'`, the default, is a billboard. `'upright'` turns only about +Y, and `'node'` faces the node's +Z. */
  facing?: (typeof FACINGS)[number];
  /** `'mask'` has hard edges, and needs no sorting. Default `'blend'`. */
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

/** A frame's number, or the name of its region. */
export type SpriteFrame = number | string;

/** The values of `spriteRenderer`'s attributes that select one frame. */
export type FrameAttributes = { readonly region: readonly number[]; readonly extent: readonly number[] };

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
 * A model for sprites: a texture atlas and its frames. All the sprites of one texture are batched together.
 *
 * @example assets.models.add('coin', new SpriteSheet(await loadTexture(assets, 'coin.png'), { columns: 8 }));
 */
export class SpriteSheet extends Model {
  static readonly [OPTION_NAMES]: readonly string[] = SPRITE_SHEET_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: SpriteSheetOptions;
  readonly #frames: FrameAttributes[];
  readonly #names: Map<string, number>;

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

  get frameCount(): number {
    return this.#frames.length;
  }

  /** Returns the attributes that select a frame, for example for one instance of an `Instances`. */
  frame(frame: SpriteFrame): FrameAttributes {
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
