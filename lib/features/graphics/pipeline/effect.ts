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

/** Options shared by all effects. */
export interface EffectOptions {
  /** Default true. */
  enabled?: boolean;
  /** The camera that the effect applies to. Default: every camera that draws to the canvas. */
  camera?: Camera;
}

export const EFFECT_OPTIONS = ['enabled', 'camera'] as const;

/** Options of {@link ShaderEffect}. */
export interface ShaderEffectOptions extends EffectOptions {
  shader: ScreenShader;
  /** The shader's uniform values. A function is called for each camera in each frame, and may run its own passes. */
  inputs?: ScreenInputs | ((frame: RenderFrame) => ScreenInputs);
  /** Effects are applied in ascending order. Default 40, which is after bloom and before tone mapping. */
  order?: number;
}

const SHADER_EFFECT_OPTIONS = [...EFFECT_OPTIONS, 'shader', 'inputs', 'order'] as const;

/** The behavior of a type of effect. */
export interface EffectImplementation extends Omit<EffectEntry, 'appliesTo' | 'isEnabled'> {
  /** Whether setting the quality's `effectSamples` to 0 turns the effect off. */
  readonly isExpensive?: boolean;
}

/** A post-processing effect, applied to a camera's output while the effect is alive and enabled. */
export abstract class Effect extends Component {
  enabled: boolean;
  /** The camera that the effect applies to, if one was given. */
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
 * A post-processing effect with a custom shader. Unless the shader reads `uColor`, it shares a pass with the adjacent
 * effects.
 *
 * @example new ShaderEffect(this, { shader: tinted, inputs: { tint: [1, 0.8, 0.6] } });
 */
export class ShaderEffect extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = SHADER_EFFECT_OPTIONS;

  inputs: NonNullable<ShaderEffectOptions['inputs']>;

  constructor(owner: Owner, options: ShaderEffectOptions) {
    checkConstructorOptions(new.target, options, SHADER_EFFECT_OPTIONS, owner);
    const { shader, inputs = {}, order = 40 } = options ?? {};
    if (!shader?.parts || shader.parts.lit)
      throw badArgument("An effect's shader", 'one from defineScreenShader() that is not lit', shader?.name ?? shader);
    const read = (frame: RenderFrame): ScreenInputs =>
      typeof this.inputs === 'function' ? this.inputs(frame) : this.inputs;
    const implementation = singleShaderEffect(finite("An effect's order", order), shader, read);
    super(owner, options, { ...implementation, runsUserPasses: () => typeof this.inputs === 'function' });
    this.inputs = inputs;
  }
}
