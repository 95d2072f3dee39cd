import { vector } from '../../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../../core/errors.js';
import { memoize } from '../../../core/memoize.js';
import type { Color } from '../../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import type { Rules } from '../../../core/validated-properties.js';
import { checkOptions } from '../../../core/options.js';
import type { AttributeType } from '../../../resources/batch-renderer.js';
import { toMap } from '../../../resources/material.js';
import type { MaterialExtension, TextureMap } from '../../../resources/material.js';
import type { ShaderChunk } from '../../../resources/shader-chunk.js';
import type { Texture } from '../../../resources/texture.js';
import { pack } from '../../../render/buffers/packing.js';
import { declarationsOf, hasFunction, stripComments } from '../../../render/programs/shader-text.js';
import { chunkOf, PRELUDE, samplerOf } from './extension-chunk.js';
import type { ExtensionType } from './extension-chunk.js';

/**
 * The parameters of a material extension, with their default values. A default sets the GLSL type: a number is a
 * `float`, a CSS color is a linear `vec3`, and 2 to 4 numbers are a vector.
 */
export type ExtensionParams = Readonly<Record<string, number | string | readonly number[]>>;

/** The types of the values that a material extension's parameters accept, by name. */
export type ExtensionValues<Params extends ExtensionParams> = {
  -readonly [Name in keyof Params]: Params[Name] extends number
    ? number
    : Params[Name] extends string
      ? Color
      : ArrayLike<number>;
};

/** The GLSL of a material extension, and the parameters and texture maps that the GLSL reads. */
export interface ExtensionDefinition<Params extends ExtensionParams, Maps extends string> {
  /** The extension's name, in letters and digits. A material may have one extension of each name. */
  name: string;
  /**
   * Up to 16 values that the GLSL reads as `params.name`, with their defaults. They can change at any time, and never
   * split a batch. If omitted, the extension has no parameters.
   */
  params?: Params;
  /** The minimum and maximum of each numeric parameter. If omitted, any finite number is allowed. */
  ranges?: { readonly [Name in keyof Params]?: readonly [min: number, max?: number] };
  /**
   * The names of the textures that the GLSL reads as `maps.name`. Each is `map` or ends in `Map`. `colorMap` and names
   * that end in `ColorMap` are read as sRGB. If omitted, the extension has no textures.
   */
  maps?: readonly Maps[];
  /** GLSL ES 3.00 that defines `void vertex(inout Vertex v)`. If omitted, vertices are not changed. */
  vertex?: string;
  /**
   * GLSL ES 3.00 that defines `void surface(inout Surface s)`, or one of the functions `shift`, `direct` and
   * `indirect`. The manual's page "Custom shaders" describes them. If omitted, the surface is not changed.
   */
  fragment?: string;
  /** @internal What the extension requires from the scene, besides its own maps. */
  needs?: ShaderChunk;
}

const EXTENSION_DEFINITION_OPTIONS = ['name', 'params', 'ranges', 'maps', 'vertex', 'fragment', 'needs'] as const;

/**
 * A function that creates an extension for a material's `extensions`, from parameter values and texture maps. The
 * parameters are also properties of the extension.
 */
export type ExtensionMaker<Params extends ExtensionParams, Maps extends string = never> = (
  options?: Partial<ExtensionValues<Params> & Record<Maps, Texture | TextureMap>>,
) => MaterialExtension & ExtensionValues<Params>;

const STAGE_FUNCTIONS = { vertex: ['vertex'], fragment: ['surface', 'direct', 'indirect', 'shift'] };
const MAX_PARAMS = 16;

function checkSource(
  title: string,
  stage: 'vertex' | 'fragment',
  given: string | undefined,
  supplied: readonly string[],
): string {
  if (given === undefined) return '';
  const source = typeof given === 'string' ? stripComments(given) : '';
  if (!STAGE_FUNCTIONS[stage].some((name) => hasFunction(source, name)))
    throw badArgument(
      `The ${stage} shader of ${title}`,
      `GLSL with a function named ${STAGE_FUNCTIONS[stage].join(' or ')}`,
      given,
    );
  for (const { storage, name, line } of declarationsOf(source)) {
    if (supplied.includes(name) || (storage === 'out' && stage === 'vertex')) continue;
    const advice = 'Read numbers as params.name and textures as maps.name, and pass other values as vertex outputs.';
    throw new ProsceniumError(
      'bad-shader',
      `Line ${line} of the ${stage} shader of ${title}: nothing supplies ${formatValue(name)}. ${advice}`,
    );
  }
  return source;
}

function checkDefinition(definition: ExtensionDefinition<ExtensionParams, string>): {
  kind: ExtensionType;
  rules: Rules;
} {
  const { name, params = {}, ranges = {}, maps = [], needs } = definition;
  const title = `the extension ${formatValue(name)}`;
  if (typeof name !== 'string' || !/^[a-z][a-z\d]*$/i.test(name))
    throw badArgument("An extension's name", 'letters and digits, such as "wobble"', name);
  if (!maps.every((map) => /^(map|[a-z][a-zA-Z\d]*Map)$/.test(map)))
    throw badArgument(`The maps of ${title}`, 'named "map", or end in "Map"', maps);
  const entries = Object.entries(params);
  if (entries.length > MAX_PARAMS || !entries.every(([param]) => /^(?!(name|parts)$)[a-z][a-z\d]*$/i.test(param)))
    throw badArgument(
      `The params of ${title}`,
      `at most ${MAX_PARAMS}, named in letters and digits, and not "name" or "parts"`,
      params,
    );

  const layout: Record<string, AttributeType> = {};
  const rules: Record<string, Rules[string]> = {};
  for (const [param, initial] of entries) {
    if (typeof initial === 'number') {
      layout[param] = 'float';
      rules[param] = numberRule(initial, ...(ranges[param] ?? [-Infinity]));
    } else if (typeof initial === 'string') {
      layout[param] = 'vec3';
      rules[param] = colorRule(initial);
    } else if ([2, 3, 4].includes(initial?.length)) {
      layout[param] = `vec${initial.length}` as AttributeType;
      rules[param] = [
        initial,
        (what: string, value: number[]) => Object.freeze(Array.from(vector(what, value, initial.length))),
      ];
    } else throw badArgument(`The default ${param} of ${title}`, 'a number, a CSS color, or 2 to 4 numbers', initial);
  }
  const vertex = checkSource(title, 'vertex', definition.vertex, []);
  const outputs = declarationsOf(vertex).map((output) => output.name);
  const fragment = checkSource(title, 'fragment', definition.fragment, [...outputs, ...(needs?.textures ?? [])]);
  return { kind: { name, layout, packing: pack(name, layout), maps, vertex, fragment }, rules };
}

/**
 * Defines a custom shader for materials: GLSL that moves a mesh's vertices, or changes its surface or lighting. Meshes
 * that use it keep their lighting, shadows, fog and batching, in both render pipelines. The shader's inputs are
 * validated immediately, even in a headless test.
 *
 * @param definition - The GLSL, and the parameters and texture maps that it reads.
 * @returns A function that creates the extension, for a material's `extensions`.
 * @throws {@link ProsceniumError} `bad-argument` if a name or a default is invalid, or the GLSL defines none of its
 *   stage's functions.
 * @throws {@link ProsceniumError} `bad-shader` if the GLSL reads a parameter, map, uniform or input that nothing
 *   supplies.
 * @example
 * ```ts
 * const wobble = defineMaterialExtension({
 *   name: 'wobble',
 *   params: { amplitude: 0.1 },
 *   vertex: 'void vertex(inout Vertex v) { v.position.x += params.amplitude * sin(uTime + v.position.y); }',
 * });
 * new Material({ color: 'lime', extensions: [wobble({ amplitude: 0.2 })] });
 * ```
 */
export function defineMaterialExtension<
  Params extends ExtensionParams = Record<never, never>,
  const Maps extends string = never,
>(definition: ExtensionDefinition<Params, Maps>): ExtensionMaker<Params, Maps> {
  checkOptions('defineMaterialExtension', definition, EXTENSION_DEFINITION_OPTIONS);
  const { kind, rules } = checkDefinition(definition);
  const { name, layout, packing } = kind;
  const chunkFor = memoize((present: string) => ({
    ...chunkOf(kind, present.split(',').filter(Boolean)),
    ...definition.needs,
  }));
  chunkFor('');
  const optionNames = [...Object.keys(layout), ...kind.maps];

  return (options = {}) => {
    checkOptions<object, string[]>(`The extension ${formatValue(name)}`, options, optionNames);
    const settings = new ValidatedProperties(`the extension ${formatValue(name)}`, rules, options);
    const given = options as Record<string, Texture | undefined>;
    const present = kind.maps.filter((map) => given[map]);
    const maps = Object.fromEntries(
      present.map((map) => [samplerOf(name, map), toMap(samplerOf(name, map), given[map]!)]),
    );
    const parts = {
      chunks: [PRELUDE, chunkFor(present.join())],
      maps,
      values: Array<number>(packing.size - 4).fill(0),
      version: 0,
    };
    settings.onChange = () => {
      for (const param in layout) {
        const [offset, size] = packing.locate(param);
        parts.values.splice(offset - 4, size, ...[settings.values[param] as number[]].flat().slice(0, size));
      }
      parts.version++;
    };
    settings.onChange();
    const extension = Object.defineProperty({ name }, 'parts', { value: parts });
    settings.defineOn(extension);
    return extension as MaterialExtension & ExtensionValues<Params>;
  };
}
