import { finite, inRange, oneOf, vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { MAP_NAMES } from '../formats/model-data.js';
import type { AlphaMode, MapName, Properties } from '../formats/model-data.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import type { ShaderChunk } from './shader-chunk.js';
import { Texture } from './texture.js';

/** A texture and its UV transform. Coordinates are scaled, then rotated, then offset, as in glTF. */
export interface TextureMap {
  texture: Texture;
  /** Default 0, the geometry's `uvs`; 1 is its `uvs1`. */
  uvSet?: 0 | 1;
  offset?: ArrayLike<number>;
  rotation?: number;
  scale?: ArrayLike<number>;
}

const TEXTURE_MAP_OPTIONS = ['texture', 'uvSet', 'offset', 'rotation', 'scale'] as const;

/** An addition to a material's shading, such as `clearcoat()`. `defineMaterialExtension` defines your own type. */
export interface MaterialExtension {
  /** The name of its extension type. */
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
 * Options of {@link Material}. The maps follow glTF: roughness is in green, metallic in blue and occlusion in red, and
 * normals are in tangent space.
 */
export interface MaterialOptions extends Partial<Record<MapName, Texture | TextureMap>> {
  name?: string;
  /** Default white. */
  color?: Color;
  /** From 0 (mirror-smooth) to 1. Default 0.8. */
  roughness?: number;
  /** From 0 to 1. Default 0. */
  metallic?: number;
  /** From 0 to 1. Default 1. */
  opacity?: number;
  /** The color of the light that the surface emits. Default black. */
  emissive?: Color;
  /** Multiplies `emissive`. Default 1. */
  emissiveIntensity?: number;
  /** Shows the color as it is, with no lighting. */
  unlit?: boolean;
  doubleSided?: boolean;
  /** Default: true, unless it is drawn unlit. */
  castShadows?: boolean;
  /**
   * How the alpha of maps and vertex colors is used. By default, the material is transparent if its own alpha is below
   * 1.
   */
  alphaMode?: AlphaMode;
  /** With `alphaMode: 'mask'`, pixels with less alpha than this are discarded. Default 0.5. */
  alphaCutoff?: number;
  normalScale?: number;
  occlusionStrength?: number;
  /** At most one extension of each type. Each is layered over the ones before it. */
  extensions?: readonly MaterialExtension[];
  /** Custom properties. */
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
 * A physically based (PBR) metallic-roughness material. Its numeric parameters can change at any time, and materials
 * that differ only in those are batched together. Its maps and flags select the shader, and cannot change.
 *
 * @example new Material({ color: '#c80', roughness: 0.4, metallic: 1 })
 */
export class Material {
  static readonly [OPTION_NAMES]: readonly string[] = MATERIAL_OPTIONS;

  readonly name: string;
  readonly extensions: readonly MaterialExtension[];
  readonly properties: Properties;
  readonly unlit: boolean;
  readonly doubleSided: boolean;
  readonly castShadows: boolean | undefined;
  readonly alphaMode: AlphaMode | undefined;
  readonly alphaCutoff: number;
  readonly normalScale: number;
  readonly occlusionStrength: number;
  readonly maps: Readonly<Partial<Record<MapName, Readonly<Required<TextureMap>>>>>;

  #color: Readonly<Rgba> = [1, 1, 1, 1];
  #emissive: Readonly<Rgba> = [0, 0, 0, 1];
  #emissiveIntensity = 1;
  #roughness = 0.8;
  #metallic = 0;
  #opacity = 1;
  #version = 0;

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

  /** The base color, read back as linear RGBA. To change it, assign a whole color. */
  get color(): Readonly<Rgba> {
    return this.#color;
  }

  set color(color: Color) {
    this.#color = this.#changed(Object.freeze(toLinear("A material's color", color)));
  }

  get emissive(): Readonly<Rgba> {
    return this.#emissive;
  }

  set emissive(color: Color) {
    this.#emissive = this.#changed(Object.freeze(toLinear("A material's emissive", color)));
  }

  get emissiveIntensity(): number {
    return this.#emissiveIntensity;
  }

  set emissiveIntensity(value: number) {
    this.#emissiveIntensity = this.#changed(inRange("A material's emissiveIntensity", value, 0));
  }

  get roughness(): number {
    return this.#roughness;
  }

  set roughness(value: number) {
    this.#roughness = this.#changed(inRange("A material's roughness", value, 0, 1));
  }

  get metallic(): number {
    return this.#metallic;
  }

  set metallic(value: number) {
    this.#metallic = this.#changed(inRange("A material's metallic", value, 0, 1));
  }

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
