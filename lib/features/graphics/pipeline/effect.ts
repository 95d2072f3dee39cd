import { finite } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { LIFETIME, RELEASE } from '../../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Camera } from '../../../scene/camera.js';
import { SLOT } from '../../../scene/transform-node.js';
import { Component } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { View } from '../../../render/view.js';
import { Composer } from './composer.js';
import type { EffectEntry } from './composer.js';
import type { RenderFrame } from './render-frame.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';

/** The options that all post-processing effects share. */
export interface EffectOptions {
  /** Whether the effect is applied. @defaultValue `true` */
  enabled?: boolean;
  /**
   * The only camera that the effect applies to. It must be in the same scene, and may have a render target. If omitted,
   * the effect applies to every camera that renders to the canvas.
   */
  camera?: Camera;
}

export const EFFECT_OPTIONS = ['enabled', 'camera'] as const;

/** The shader, uniform values and order of a custom post-processing effect. */
export interface ShaderEffectOptions extends EffectOptions {
  /** The full-screen shader, from {@link defineScreenShader}. It must not be `lit`. */
  shader: ScreenShader;
  /**
   * A value for each of the shader's uniforms, or a function that returns the values. The function is called for each
   * camera in each frame, and may run its own passes.
   *
   * @defaultValue `{}`
   */
  inputs?: ScreenInputs | ((frame: RenderFrame) => ScreenInputs);
  /**
   * The effect's position among the effects, which are applied in ascending order. The default is after {@link Bloom}
   * (30), and before {@link Vignette} (50) and {@link ToneMapping} (60).
   *
   * @defaultValue 40
   */
  order?: number;
}

const SHADER_EFFECT_OPTIONS = [...EFFECT_OPTIONS, 'shader', 'inputs', 'order'] as const;

/** The behavior of a type of effect. */
export interface EffectImplementation extends Omit<EffectEntry, 'appliesTo' | 'isEnabled'> {
  /** Whether setting the quality's `effectSamples` to 0 turns the effect off. */
  readonly isExpensive?: boolean;
}

/**
 * The base class of post-processing effects. An effect is applied to a camera's image until it is disabled or
 * destroyed. To write a custom effect, use {@link ShaderEffect}.
 */
export abstract class Effect extends Component {
  /**
   * Whether the effect is applied. To switch an effect during play, set this instead of destroying the effect, which
   * can make a frame wait for the shader compiler.
   *
   * @defaultValue `true`
   */
  enabled: boolean;
  /** The only camera that the effect applies to, or `undefined` for every camera that renders to the canvas. */
  readonly camera: Camera | undefined;
  readonly #effects: EffectEntry[];
  readonly #entry: EffectEntry;

  /** @internal */
  constructor(owner: Owner, { enabled = true, camera }: EffectOptions, implementation: EffectImplementation) {
    const sceneState = sceneStateOf(owner, new.target);
    if (camera && !(camera instanceof Camera && camera[LIFETIME].context.sceneState === sceneState))
      throw badArgument("An effect's camera", 'a Camera of the same scene', camera);
    super(owner);
    this.enabled = enabled;
    this.camera = camera;
    const appliesTo = ({ camera: lens }: View): boolean =>
      camera ? !camera[LIFETIME].released && camera[SLOT] === lens.slot : !lens.output;
    const isEnabled: EffectEntry['isEnabled'] = (quality) =>
      this.enabled && !(implementation.isExpensive && quality.effectSamples === 0);
    this.#effects = Composer.of(sceneState.world).effects;
    this.#entry = { ...implementation, appliesTo, isEnabled };
    this.#effects.push(this.#entry);
    this.#effects.sort((a, b) => a.order - b.order);
  }

  [RELEASE](): void {
    this.#effects.splice(this.#effects.indexOf(this.#entry), 1);
  }
}

/** Scales a sample count by the `effectSamples` quality setting. */
export const samplesFor = ({ quality }: RenderFrame, samples: number): number =>
  Math.max(4, Math.round(samples * quality.effectSamples));

/** Returns the implementation of an effect whose last step is one screen shader. */
export const singleShaderEffect = (
  order: number,
  shader: ScreenShader,
  inputs: (frame: RenderFrame) => ScreenInputs,
): EffectImplementation => ({
  order,
  afterScene: (frame) => frame.addStep(shader, inputs(frame)),
});

/**
 * A post-processing effect with a custom full-screen shader. Unless the shader reads `uColor`, it shares a pass with
 * the previous effect.
 *
 * @example
 * ```ts
 * const tinted = defineScreenShader({
 *   name: 'tinted',
 *   fragment: 'uniform vec3 tint; vec4 apply(vec4 color) { return color * vec4(tint, 1.0); }',
 * });
 * new ShaderEffect(this, { shader: tinted, inputs: { tint: [1, 0.8, 0.6] } });
 * ```
 */
export class ShaderEffect extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SHADER_EFFECT_OPTIONS;

  /** A value for each of the shader's uniforms, or a function that returns the values in each frame. */
  inputs: NonNullable<ShaderEffectOptions['inputs']>;

  /**
   * Adds a custom post-processing effect to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The shader, its uniform values and the effect's order.
   * @throws {@link ProsceniumError} `bad-argument` if the shader is missing or `lit`, the order is not finite, or the
   *   camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: ShaderEffectOptions) {
    checkConstructorOptions(new.target, options, SHADER_EFFECT_OPTIONS, owner);
    const { shader, inputs = {}, order = 40 } = options ?? {};
    if (!shader?.parts || shader.parts.lit)
      throw badArgument("An effect's shader", 'an unlit shader from defineScreenShader()', shader?.name ?? shader);
    const read = (frame: RenderFrame): ScreenInputs =>
      typeof this.inputs === 'function' ? this.inputs(frame) : this.inputs;
    const implementation = singleShaderEffect(finite("An effect's order", order), shader, read);
    super(owner, options, { ...implementation, runsUserPasses: () => typeof this.inputs === 'function' });
    this.inputs = inputs;
  }
}
