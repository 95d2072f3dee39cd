import { inRange, oneOf, positive } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color } from '../../../core/math/color.js';
import { Texture } from '../../../resources/texture.js';

/** One kind of ground. */
export interface TerrainLayer {
  /** Default white. */
  color?: Color;
  colorMap?: Texture;
  normalMap?: Texture;
  /** The metres across which its maps repeat. Default 10. */
  tile?: number;
  /** Default 0.9. */
  roughness?: number;
  /** Without a splat map, it lies over the layers before it between these heights, and these radians from level. */
  height?: readonly [min: number, max: number];
  slope?: readonly [min: number, max: number];
}

export interface SplatOptions {
  /** From 1 to 4. Default: one, of white. */
  layers?: readonly TerrainLayer[];
  /** Stretched over the whole, with its top at -z. Red, green, blue and alpha are how much there is of each layer. */
  splatMap?: Texture;
  /** Without one: over how many metres and how many radians a layer gives way. Default 2 and 0.1. */
  heightBlend?: number;
  slopeBlend?: number;
  /** Lights each triangle as the flat facet that it is, and paints all of it as its centre would be. Default false. */
  flatShading?: boolean;
}

export const PAINT_UNIFORMS =
  'uTiles uPaint0 uPaint1 uPaint2 uPaint3 uLowest uHighest uFlattest uSteepest uEdges'.split(' ');

/** What glsl/features/graphics/terrain/terrain.frag.glsl needs. */
export interface SplatUniforms {
  readonly defines: readonly string[];
  /** By sampler. */
  readonly maps: readonly (readonly [name: string, texture: Texture, isColor: boolean])[];
  readonly uniforms: readonly Float32Array[];
}

const FAR = 1e9;

/** Either end may be infinite. */
export function toBand(what: string, band: readonly [number, number] = [-FAR, FAR]): number[] {
  if (band?.length !== 2 || !(band[0] <= band[1])) throw badArgument(what, '[min, max], in that order', band);
  return band.map((end) => Math.min(Math.max(end, -FAR), FAR));
}

export function toSlopes(what: string, band?: readonly [number, number]): number[] {
  const ends = toBand(what, band);
  if (ends[0] > Math.PI / 2) throw badArgument(what, 'in radians, where a wall is π/2', band);
  return ends;
}

export function toPaints(painting: SplatOptions): SplatUniforms {
  const { layers = [{}], splatMap, heightBlend = 2, slopeBlend = 0.1, flatShading = false } = painting;
  if (!Array.isArray(layers) || layers.length < 1 || layers.length > 4)
    throw badArgument("A terrain's layers", 'a list of 1 to 4', layers);
  const maps: [string, Texture, boolean][] = [];
  const has = (what: string, name: string, texture: Texture | undefined, isColor = false): boolean => {
    if (texture !== undefined && !(texture instanceof Texture)) throw badArgument(what, 'a Texture', texture);
    return texture !== undefined && maps.push([name, texture, isColor]) > 0;
  };
  const defines = [`LAYERS ${layers.length}`, ...(has("A terrain's splatMap", 'uSplat', splatMap) ? ['SPLAT'] : [])];
  if (oneOf("A terrain's flatShading", flatShading, [true, false])) defines.push('FACETS');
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
      `COLOR${i} ${has(what('colorMap'), `uColor${i}`, colorMap, true) ? read('uColor') : 'vec4(1.0)'}`,
      `BUMPS${i} ${has(what('normalMap'), `uBumps${i}`, normalMap) ? read('uBumps') : 'vec3(0.5, 0.5, 1.0)'}`,
    );
    const [flattest, steepest] = toSlopes(what('slope'), slope);
    return {
      paint: [...toLinear(what('color'), color).slice(0, 3), inRange(what('roughness'), roughness, 0, 1)],
      // Level ground is wholly within a band that starts at 0.
      numbers: [
        1 / positive(what('tile'), tile),
        ...toBand(what('height'), height),
        flattest > 0 ? flattest : -FAR,
        steepest,
      ],
    };
  });
  if (maps.some(([name]) => name.startsWith('uBumps'))) defines.push('BUMPY');
  const [tiles, ...bands] = [0, 1, 2, 3, 4].map((k) => each.map(({ numbers }) => numbers[k]));
  const edges = [
    positive("A terrain's heightBlend", heightBlend),
    positive("A terrain's slopeBlend", slopeBlend),
    0,
    0,
  ];
  return {
    defines,
    maps,
    uniforms: [tiles, ...each.map(({ paint }) => paint), ...bands, edges].map((values) => Float32Array.from(values)),
  };
}
