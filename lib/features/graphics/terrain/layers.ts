import { inRange, oneOf, positive } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color } from '../../../core/math/color.js';
import { checkOptions } from '../../../core/options.js';
import { Texture } from '../../../resources/texture.js';

/**
 * One texture layer of a terrain, such as grass or rock. Without a splat map, a layer covers the earlier layers
 * wherever both its `height` and its `slope` ranges match. The first layer is the base, and its ranges are ignored.
 */
export interface TerrainLayer {
  /** The base color, which multiplies `colorMap`. @defaultValue `'white'` */
  color?: Color;
  /** A repeating color texture, projected from above. If omitted, the layer is a plain color. */
  colorMap?: Texture;
  /** A repeating normal map, projected from above. If omitted, the layer is smooth. */
  normalMap?: Texture;
  /** The distance over which the maps repeat, in meters. Greater than 0. @defaultValue 10 */
  tile?: number;
  /** The roughness of the surface, from 0 to 1. @defaultValue 0.9 */
  roughness?: number;
  /**
   * The range of heightmap heights that the layer covers, in meters. Either end may be infinite. If omitted, the layer
   * covers every height.
   */
  height?: readonly [min: number, max: number];
  /**
   * The range of slopes that the layer covers, in radians, where 0 is level and π/2 is vertical. Either end may be
   * infinite. If omitted, the layer covers every slope.
   */
  slope?: readonly [min: number, max: number];
}

const LAYER_OPTIONS = ['color', 'colorMap', 'normalMap', 'tile', 'roughness', 'height', 'slope'] as const;

/** The texture layers of a {@link Terrain}, and how they are blended (texture splatting). */
export interface TerrainSplatOptions {
  /** From 1 to 4 texture layers. If omitted, the terrain has one white layer. */
  layers?: readonly TerrainLayer[];
  /**
   * A texture whose red, green, blue and alpha channels are the weights of the four layers. It is stretched over the
   * whole terrain, with its top at -Z. If omitted, the layers are placed by their `height` and `slope`.
   */
  splatMap?: Texture;
  /** Without a splat map, the width of the transition at the ends of a `height` range, in meters. @defaultValue 2 */
  heightBlend?: number;
  /** Without a splat map, the width of the transition at the ends of a `slope` range, in radians. @defaultValue 0.1 */
  slopeBlend?: number;
  /** Whether each triangle is lit as a flat face with one color, for a low-poly look. @defaultValue `false` */
  flatShading?: boolean;
}

export const SPLAT_OPTIONS = ['layers', 'splatMap', 'heightBlend', 'slopeBlend', 'flatShading'] as const;

export const SPLAT_UNIFORMS =
  'uTiles uPaint0 uPaint1 uPaint2 uPaint3 uMinHeights uMaxHeights uMinSlopes uMaxSlopes uBlendWidths'.split(' ');

/** The inputs of glsl/features/graphics/terrain/terrain.frag.glsl. */
export interface SplatUniforms {
  readonly defines: readonly string[];
  /** The textures, by sampler name. */
  readonly maps: readonly (readonly [name: string, texture: Texture, isColor: boolean])[];
  readonly uniforms: readonly Float32Array[];
}

const UNBOUNDED = 1e9;

/** Either end may be infinite. */
export function toClampedRange(what: string, range: readonly [number, number] = [-UNBOUNDED, UNBOUNDED]): number[] {
  if (range?.length !== 2 || !(range[0] <= range[1])) throw badArgument(what, '[min, max], in that order', range);
  return range.map((end) => Math.min(Math.max(end, -UNBOUNDED), UNBOUNDED));
}

export function toSlopeRange(what: string, range?: readonly [number, number]): number[] {
  const ends = toClampedRange(what, range);
  if (ends[0] > Math.PI / 2) throw badArgument(what, 'in radians, where a wall is π/2', range);
  return ends;
}

export function toSplatUniforms(options: TerrainSplatOptions): SplatUniforms {
  const { layers = [{}], splatMap, heightBlend = 2, slopeBlend = 0.1, flatShading = false } = options;
  if (!Array.isArray(layers) || layers.length < 1 || layers.length > 4)
    throw badArgument("A terrain's layers", 'a list of 1 to 4 layers', layers);
  for (const layer of layers as TerrainLayer[]) checkOptions('A terrain layer', layer, LAYER_OPTIONS);
  const maps: [string, Texture, boolean][] = [];
  const addMap = (what: string, name: string, texture: Texture | undefined, isColor = false): boolean => {
    if (texture !== undefined && !(texture instanceof Texture)) throw badArgument(what, 'a Texture', texture);
    if (texture === undefined) return false;
    maps.push([name, texture, isColor]);
    return true;
  };
  const defines = [`LAYERS ${layers.length}`, ...(addMap("A terrain's splatMap", 'uSplat', splatMap) ? ['SPLAT'] : [])];
  if (oneOf("A terrain's flatShading", flatShading, [true, false])) defines.push('FLAT_TERRAIN');
  const each = [0, 1, 2, 3].map((i) => {
    const {
      color = 'white',
      colorMap,
      normalMap,
      tile = 10,
      roughness = 0.9,
      height,
      slope,
    } = (layers[i] ?? {}) as TerrainLayer;
    const what = (name: string): string => `The ${name} of a terrain's layer ${i}`;
    const read = (name: string): string => `READ_(${name}${i}, ${i})`;
    defines.push(
      `COLOR${i} ${addMap(what('colorMap'), `uColor${i}`, colorMap, true) ? read('uColor') : 'vec4(1.0)'}`,
      `BUMPS${i} ${addMap(what('normalMap'), `uBumps${i}`, normalMap) ? read('uBumps') : 'vec3(0.5, 0.5, 1.0)'}`,
    );
    const [minSlope, maxSlope] = toSlopeRange(what('slope'), slope);
    return {
      paint: [...toLinear(what('color'), color).slice(0, 3), inRange(what('roughness'), roughness, 0, 1)],
      // Flat ground must be fully inside a slope range that starts at 0.
      numbers: [
        1 / positive(what('tile'), tile),
        ...toClampedRange(what('height'), height),
        minSlope > 0 ? minSlope : -UNBOUNDED,
        maxSlope,
      ],
    };
  });
  if (maps.some(([name]) => name.startsWith('uBumps'))) defines.push('LAYER_NORMAL_MAPS');
  const [tiles, ...bands] = [0, 1, 2, 3, 4].map((k) => each.map(({ numbers }) => numbers[k]));
  const blendWidths = [
    positive("A terrain's heightBlend", heightBlend),
    positive("A terrain's slopeBlend", slopeBlend),
    0,
    0,
  ];
  return {
    defines,
    maps,
    uniforms: [tiles, ...each.map(({ paint }) => paint), ...bands, blendWidths].map((values) =>
      Float32Array.from(values),
    ),
  };
}
