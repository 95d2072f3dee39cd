import { finite, inRange, oneOf, vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { MAP_NAMES } from '../formats/model-data.js';
import type { AlphaMode, MapName, Properties } from '../formats/model-data.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import type { ShaderChunk } from './shader-chunk.js';
import { Texture } from './texture.js';

/** A texture with a UV transform, for tiling. As in glTF, the coordinates are scaled, then rotated, then offset. */
export interface TextureMap {
  /** The texture to sample. */
  texture: Texture;
  /** The texture coordinates to use: 0 for the geometry's `uvs`, or 1 for its `uvs1`. @defaultValue 0 */
  uvSet?: 0 | 1;
  /** The offset that is added to u and v. @defaultValue `[0, 0]` */
  offset?: ArrayLike<number>;
  /** The counterclockwise rotation of the coordinates about (0, 0), in radians. @defaultValue 0 */
  rotation?: number;
  /** The factors for u and v. `[4, 4]` repeats the texture four times in each direction. @defaultValue `[1, 1]` */
  scale?: ArrayLike<number>;
}

const TEXTURE_MAP_OPTIONS = ['texture', 'uvSet', 'offset', 'rotation', 'scale'] as const;

/** An addition to a material's shading, such as `clearcoat()`. Define new types with `defineMaterialExtension`. */
export interface MaterialExtension {
  /** The name of the extension's type, such as `'clearcoat'`. */
  readonly name: string;
  /** @internal */
  readonly parts: {
    readonly chunks: readonly ShaderChunk[];
    /** Its maps, by sampler name. */
    readonly maps: Readonly<Record<string, Readonly<Required<TextureMap>>>>;
    /** Its parameters, as a whole number of texels. */
    readonly values: number[];
    /** Incremented with every change to `values`. */
    version: number;
  };
}

/**
 * The colors, surface properties, texture maps and transparency of a {@link Material}.
 *
 * The maps are `colorMap`, `emissiveMap`, `normalMap`, `metallicRoughnessMap` and `occlusionMap`. They follow glTF:
 * roughness is in the green channel, metallic in blue and occlusion in red, and normals are in tangent space.
 */
export interface MaterialOptions extends Partial<Record<MapName, Texture | TextureMap>> {
  /** A name by which your code can recognize the material. @defaultValue `''` */
  name?: string;
  /** The base color (albedo). Its alpha multiplies `opacity`. @defaultValue `'white'` */
  color?: Color;
  /** From 0 (as smooth as a mirror) to 1 (matte). @defaultValue 0.8 */
  roughness?: number;
  /** From 0 (a dielectric, such as plastic or wood) to 1 (a metal). @defaultValue 0 */
  metallic?: number;
  /** From 0 (invisible) to 1 (opaque). It has no effect with `alphaMode: 'opaque'`. @defaultValue 1 */
  opacity?: number;
  /**
   * The color of the light that the surface emits. It multiplies `emissiveMap`, and does not light other objects.
   *
   * @defaultValue `'black'`
   */
  emissive?: Color;
  /** A multiplier for `emissive`, 0 or more. @defaultValue 1 */
  emissiveIntensity?: number;
  /** Whether the base color is shown as it is, with no lighting and no emission. @defaultValue `false` */
  unlit?: boolean;
  /** Whether back faces are rendered too, instead of being culled. @defaultValue `false` */
  doubleSided?: boolean;
  /**
   * Whether meshes with this material cast shadows. If omitted, lit triangles cast shadows, and unlit meshes, sprites,
   * lines and points do not.
   */
  castShadows?: boolean;
  /**
   * How alpha is used: `'opaque'` ignores it, `'mask'` discards pixels below `alphaCutoff`, and `'blend'` makes the
   * surface transparent. If omitted, the material blends while `opacity` or the alpha of `color` is below 1, and is
   * otherwise opaque, whatever the alpha of its color map.
   */
  alphaMode?: AlphaMode;
  /** With `alphaMode: 'mask'`, pixels whose alpha is below this value are discarded. @defaultValue 0.5 */
  alphaCutoff?: number;
  /** A multiplier for the strength of `normalMap`. At 0, the map has no effect. @defaultValue 1 */
  normalScale?: number;
  /** How much `occlusionMap` darkens ambient and environment light, from 0 to 1. @defaultValue 1 */
  occlusionStrength?: number;
  /**
   * Additions to the shading, such as `clearcoat()`, with at most one of each type. Each is layered over the extensions
   * before it.
   *
   * @defaultValue `[]`
   */
  extensions?: readonly MaterialExtension[];
  /** Custom data for your own code, like the `extras` of a glTF material. @defaultValue `{}` */
  properties?: Properties;
}

const MATERIAL_OPTIONS = [
  'name',
  'color',
  'roughness',
  'metallic',
  'opacity',
  'emissive',
  'emissiveIntensity',
  'unlit',
  'doubleSided',
  'castShadows',
  'alphaMode',
  'alphaCutoff',
  'normalScale',
  'occlusionStrength',
  'extensions',
  'properties',
  'colorMap',
  'emissiveMap',
  'metallicRoughnessMap',
  'normalMap',
  'occlusionMap',
] as const;

export function toMap(name: string, given: Texture | TextureMap): Required<TextureMap> {
  const map: TextureMap = given instanceof Texture ? { texture: given } : given;
  const { texture, uvSet = 0, offset = [0, 0], rotation = 0, scale = [1, 1] } = map;
  if (!(texture instanceof Texture)) throw badArgument(`A material's ${name}`, 'a Texture, or { texture }', given);
  checkOptions('A texture map', map, TEXTURE_MAP_OPTIONS);
  return {
    texture,
    uvSet: oneOf(`${name}.uvSet`, uvSet, [0, 1]),
    offset: Array.from(vector(`${name}.offset`, offset, 2)),
    rotation: finite(`${name}.rotation`, rotation),
    scale: Array.from(vector(`${name}.scale`, scale, 2)),
  };
}

/**
 * A physically based (PBR) material, in the metallic-roughness workflow of glTF.
 *
 * Its colors, `roughness`, `metallic`, `opacity` and `emissiveIntensity` can change at any time, and materials that
 * differ only in those values are batched together. Its maps and other settings cannot change.
 *
 * @example
 * ```ts
 * const gold = new Material({ color: '#c80', roughness: 0.4, metallic: 1 });
 * ```
 */
export class Material {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = MATERIAL_OPTIONS;

  /** The name from the options or from the model file, or `''`. */
  readonly name: string;
  /** The additions to the shading, from the innermost layer to the outermost. */
  readonly extensions: readonly MaterialExtension[];
  /** Custom data from the options, or from the `extras` of a glTF material. */
  readonly properties: Properties;
  /** Whether the base color is shown as it is, with no lighting. */
  readonly unlit: boolean;
  /** Whether back faces are rendered too. */
  readonly doubleSided: boolean;
  /** Whether meshes with this material cast shadows. `undefined` means that only lit triangles do. */
  readonly castShadows: boolean | undefined;
  /** How alpha is used. `undefined` means blending while `opacity` or the alpha of `color` is below 1. */
  readonly alphaMode: AlphaMode | undefined;
  /** With `alphaMode: 'mask'`, the alpha below which pixels are discarded. */
  readonly alphaCutoff: number;
  /** The multiplier for the strength of the normal map. */
  readonly normalScale: number;
  /** How much the occlusion map darkens ambient and environment light, from 0 to 1. */
  readonly occlusionStrength: number;
  /** The material's texture maps with their UV transforms, by option name, such as `maps.colorMap`. */
  readonly maps: Readonly<Partial<Record<MapName, Readonly<Required<TextureMap>>>>>;

  #color: Readonly<Rgba> = [1, 1, 1, 1];
  #emissive: Readonly<Rgba> = [0, 0, 0, 1];
  #emissiveIntensity = 1;
  #roughness = 0.8;
  #metallic = 0;
  #opacity = 1;
  #version = 0;

  /**
   * Creates a material. Any number of models and scenes can share it.
   *
   * @param options - The colors, surface properties, maps and transparency. By default, the material is matte white.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if two extensions have the same type.
   */
  constructor(options: MaterialOptions = {}) {
    checkConstructorOptions(new.target, options, MATERIAL_OPTIONS);
    const { alphaMode, extensions = [] } = options;
    this.name = options.name ?? '';
    const kinds = new Set(extensions.map?.((each) => each?.parts && each.name));
    if (kinds.size !== extensions.length || kinds.has(undefined!))
      throw badArgument("A material's extensions", 'a list such as [clearcoat()], with one of each kind', extensions);
    this.extensions = [...extensions];
    this.properties = options.properties ?? {};
    this.color = options.color ?? this.#color;
    this.emissive = options.emissive ?? this.#emissive;
    this.emissiveIntensity = options.emissiveIntensity ?? 1;
    this.roughness = options.roughness ?? this.#roughness;
    this.metallic = options.metallic ?? this.#metallic;
    this.opacity = options.opacity ?? this.#opacity;
    this.unlit = options.unlit ?? false;
    this.doubleSided = options.doubleSided ?? false;
    this.castShadows = options.castShadows;
    this.alphaMode = alphaMode && oneOf("A material's alphaMode", alphaMode, ['opaque', 'mask', 'blend']);
    this.alphaCutoff = inRange("A material's alphaCutoff", options.alphaCutoff ?? 0.5, 0);
    this.normalScale = finite("A material's normalScale", options.normalScale ?? 1);
    this.occlusionStrength = inRange("A material's occlusionStrength", options.occlusionStrength ?? 1, 0, 1);
    this.maps = Object.fromEntries(
      MAP_NAMES.flatMap((name) => (options[name] ? [[name, toMap(name, options[name])]] : [])),
    );
  }

  /** The base color (albedo). It reads back as a frozen array of linear RGBA, so assign a whole color to change it. */
  get color(): Readonly<Rgba> {
    return this.#color;
  }

  set color(color: Color) {
    this.#color = this.#changed(Object.freeze(toLinear("A material's color", color)));
  }

  /** The color of the light that the surface emits. It reads back as a frozen array of linear RGBA. */
  get emissive(): Readonly<Rgba> {
    return this.#emissive;
  }

  set emissive(color: Color) {
    this.#emissive = this.#changed(Object.freeze(toLinear("A material's emissive", color)));
  }

  /** The multiplier for `emissive`, 0 or more. */
  get emissiveIntensity(): number {
    return this.#emissiveIntensity;
  }

  set emissiveIntensity(value: number) {
    this.#emissiveIntensity = this.#changed(inRange("A material's emissiveIntensity", value, 0));
  }

  /** From 0 (as smooth as a mirror) to 1 (matte). */
  get roughness(): number {
    return this.#roughness;
  }

  set roughness(value: number) {
    this.#roughness = this.#changed(inRange("A material's roughness", value, 0, 1));
  }

  /** From 0 (a dielectric, such as plastic or wood) to 1 (a metal). */
  get metallic(): number {
    return this.#metallic;
  }

  set metallic(value: number) {
    this.#metallic = this.#changed(inRange("A material's metallic", value, 0, 1));
  }

  /** From 0 (invisible) to 1 (opaque). It has no effect with `alphaMode: 'opaque'`. */
  get opacity(): number {
    return this.#opacity;
  }

  set opacity(value: number) {
    this.#opacity = this.#changed(inRange("A material's opacity", value, 0, 1));
  }

  /** @internal Whether the material is transparent, and so is alpha-blended. */
  get blended(): boolean {
    return this.alphaMode ? this.alphaMode === 'blend' : this.#opacity * this.#color[3] < 1;
  }

  /** @internal Incremented with every change. */
  get version(): number {
    let version = this.#version;
    for (let i = 0; i < this.extensions.length; i++) version += this.extensions[i].parts.version;
    return version;
  }

  #changed<T>(value: T): T {
    this.#version++;
    return value;
  }
}
