import { badArgument, ProsceniumError, formatValue } from '../../../core/errors.js';
import type { GpuTexture } from '../../../gpu/device.js';
import type { Texture } from '../../../resources/texture.js';
import { declarationsOf, erase, globalsOf, hasFunction, stripComments } from '../../../render/programs/shader-text.js';

/** What `defineScreenShader` takes. */
export interface ScreenShaderOptions {
  /** For errors. */
  name: string;
  /** GLSL ES 3.00 with a function `vec4 apply(vec4 color)`. docs/passes.md lists what it is given. */
  fragment: string;
  /** Makes it part of the scene: it is given `shade()`, is fogged, and is tested against the scene's depth. */
  lit?: boolean;
}

/** A value for each of a screen shader's uniforms, by name. A string is a CSS colour. */
export type ScreenInputs = Readonly<
  Record<string, number | boolean | string | ArrayLike<number> | GpuTexture | Texture | undefined>
>;

/** What runs for every pixel of a pass. `defineScreenShader` makes one. */
export interface ScreenShader {
  readonly name: string;
  /** @internal */
  readonly parts: {
    /** Less its uniforms. */
    readonly source: string;
    readonly lit: boolean;
    readonly globals: readonly string[];
    readonly samplers: readonly string[];
    /** Each with its type, and how many numbers that has. */
    readonly uniforms: readonly (readonly [name: string, type: string, size: number])[];
    /** Whether it reads pixels other than its own, and so must start a pass. */
    readonly looksAround: boolean;
  };
}

const TYPES = ['sampler2D', 'float', 'vec2', 'vec3', 'vec4'];

/**
 * Makes a shader for an `Effect` or a pass. Its uniforms are checked at once, in Jest too.
 *
 * @example
 * const tinted = defineScreenShader({
 *   name: 'tinted',
 *   fragment: 'uniform vec3 tint; vec4 apply(vec4 color) { return color * vec4(tint, 1.0); }',
 * });
 */
export function defineScreenShader({ name, fragment, lit = false }: ScreenShaderOptions): ScreenShader {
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
    const allowed = `vUv and uPicture are given already, and it may declare single uniforms of ${TYPES.join(', ')}`;
    const place = `Line ${line} of the screen shader ${formatValue(name)}`;
    throw new ProsceniumError('bad-shader', `${place}: ${formatValue(variable)} cannot be supplied. ${allowed}.`);
  }
  const source = declarations.reduce((rest, { start, end }) => erase(rest, start, end), text);
  const sized = declarations.map(({ name, type }) => [name, type, TYPES.indexOf(type)] as const);
  return {
    name,
    parts: {
      source,
      lit,
      globals: [...globalsOf(source), ...sized.map(([uniform]) => uniform)],
      samplers: sized.flatMap(([sampler, , size]) => (size ? [] : sampler)),
      uniforms: sized.filter(([, , size]) => size),
      looksAround: /\buPicture\b/.test(source),
    },
  };
}
