import { badArgument, ProsceniumError, formatValue } from '../../../core/errors.js';
import { checkOptions } from '../../../core/options.js';
import type { GpuTexture } from '../../../gpu/device.js';
import type { Texture } from '../../../resources/texture.js';
import { declarationsOf, erase, globalsOf, hasFunction, stripComments } from '../../../render/programs/shader-text.js';

/** The name and GLSL source of a full-screen shader. */
export interface ScreenShaderOptions {
  /** The name that error messages show. */
  name: string;
  /**
   * GLSL ES 3.00 that defines `vec4 apply(vec4 color)`. It may declare uniforms of the types `float`, `vec2`, `vec3`,
   * `vec4` and `sampler2D`. The manual's page "Render pipelines and passes" lists the built-in inputs.
   */
  fragment: string;
  /**
   * Whether the shader is part of the scene: it can call `shade()`, is fogged, and is depth tested. A lit shader is for
   * a render pipeline, and cannot be used in an effect.
   *
   * @defaultValue `false`
   */
  lit?: boolean;
}

const SCREEN_SHADER_OPTIONS = ['name', 'fragment', 'lit'] as const;

/**
 * A value for each of a screen shader's uniforms, by name. A string is a CSS color, which the shader receives in linear
 * color. A boolean is 0 or 1.
 */
export type ScreenInputs = Readonly<
  Record<string, number | boolean | string | ArrayLike<number> | GpuTexture | Texture | undefined>
>;

/** A full-screen fragment shader, created by {@link defineScreenShader}. */
export interface ScreenShader {
  /** The name that error messages show. */
  readonly name: string;
  /** @internal */
  readonly parts: {
    /** The source without its uniform declarations. */
    readonly source: string;
    readonly lit: boolean;
    readonly globals: readonly string[];
    readonly samplers: readonly string[];
    /** The name, type and component count of each uniform. */
    readonly uniforms: readonly (readonly [name: string, type: string, size: number])[];
    /** Whether the shader reads other pixels than its own, and so must start a new pass. */
    readonly readsNeighbors: boolean;
  };
}

const TYPES = ['sampler2D', 'float', 'vec2', 'vec3', 'vec4'];

/**
 * Defines a full-screen fragment shader, for a custom post-processing effect or a pass of a render pipeline. Its
 * uniform declarations are validated immediately, even in a headless test.
 *
 * @param options - The name and the GLSL source.
 * @returns A shader for {@link ShaderEffect}, {@link RenderFrame.drawScreen} or {@link RenderFrame.run}.
 * @throws {@link ProsceniumError} `bad-argument` if the GLSL has no function named `apply`.
 * @throws {@link ProsceniumError} `bad-shader` if the GLSL declares an `in` variable, a uniform array or a uniform of
 *   an unsupported type.
 * @example
 * ```ts
 * const tinted = defineScreenShader({
 *   name: 'tinted',
 *   fragment: 'uniform vec3 tint; vec4 apply(vec4 color) { return color * vec4(tint, 1.0); }',
 * });
 * ```
 */
export function defineScreenShader(options: ScreenShaderOptions): ScreenShader {
  checkOptions('defineScreenShader', options, SCREEN_SHADER_OPTIONS);
  const { name, fragment, lit = false } = options;
  const text = typeof fragment === 'string' ? stripComments(fragment) : '';
  if (!hasFunction(text, 'apply'))
    throw badArgument(
      `The screen shader ${formatValue(name)}`,
      'GLSL with a function vec4 apply(vec4 color)',
      fragment,
    );
  const declarations = declarationsOf(text).filter(({ storage }) => storage !== 'out');
  for (const { storage, type, name: variable, line } of declarations) {
    if (storage === 'uniform' && TYPES.includes(type) && /^\w+$/.test(variable) && variable !== 'uPicture') continue;
    const allowed = `vUv and uColor are built in. Declare only uniforms, not arrays, of the types ${TYPES.join(', ')}`;
    const location = `Line ${line} of the screen shader ${formatValue(name)}`;
    throw new ProsceniumError('bad-shader', `${location}: ${formatValue(variable)} cannot be supplied. ${allowed}.`);
  }
  const source = declarations.reduce((rest, { start, end }) => erase(rest, start, end), text);
  const sized = declarations.map(({ name, type }) => [name, type, TYPES.indexOf(type)] as const);
  const globals = [...globalsOf(source), ...sized.map(([uniform]) => uniform)];
  // The input's deprecated name is `uPicture`. A shader that uses it, or declares a `uColor`, keeps its own `uColor`.
  const hasOwnColor = globals.includes('uColor') || /\buPicture\b/.test(source);
  const resolved = source.replace(hasOwnColor ? /\buPicture\b/g : /\buColor\b/g, 'uInput_');
  return {
    name,
    parts: {
      source: resolved,
      lit,
      globals,
      samplers: sized.flatMap(([sampler, , size]) => (size ? [] : sampler)),
      uniforms: sized.filter(([, , size]) => size),
      readsNeighbors: resolved !== source,
    },
  };
}

/** Returns the texture among a shader's inputs that supplies its `color` argument, if there is one. */
export function colorInputOf({ parts }: ScreenShader, inputs: ScreenInputs): GpuTexture | undefined {
  const input = inputs.uPicture ?? (parts.globals.includes('uColor') ? undefined : inputs.uColor);
  return input as GpuTexture | undefined;
}
