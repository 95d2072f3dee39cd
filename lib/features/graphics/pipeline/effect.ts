import { finite } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { LIFETIME, RELEASE } from '../../../core/lifetime.js';
import { Camera } from '../../../scene/camera.js';
import { SLOT } from '../../../scene/transform-node.js';
import { Component } from '../../../engine/component.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { View } from '../../../render/view.js';
import { Composer } from './composer.js';
import type { EffectEntry } from './composer.js';
import type { RenderFrame } from './render-frame.js';
import type { ScreenInputs, ScreenShader } from './screen-shader.js';

/** What every effect takes. */
export interface EffectOptions {
  /** Default true. */
  enabled?: boolean;
  /** The one camera that it is for. Default: each that draws to the canvas. */
  camera?: Camera;
}

/** What `new ShaderEffect` takes. */
export interface ShaderEffectOptions extends EffectOptions {
  shader: ScreenShader;
  /** For the shader's uniforms. A function is called for each picture, and may run passes of its own. */
  inputs?: ScreenInputs | ((frame: RenderFrame) => ScreenInputs);
  /** Effects are applied from the lowest. Default 40, which is after bloom and before tone mapping. */
  order?: number;
}

/** What a kind of effect does. */
export interface EffectImplementation extends Omit<EffectEntry, 'covers' | 'isOn'> {
  /** Whether the quality setting `effectSamples` turns it off. */
  readonly costly?: boolean;
}

/** Something done to a camera's picture, for as long as it lives and is enabled. */
export abstract class Effect extends Component {
  enabled: boolean;
  /** The one that it is for, if it was given one. */
  readonly camera: Camera | undefined;
  readonly #effects: EffectEntry[];
  readonly #treatment: EffectEntry;

  /** @internal */
  constructor(owner: Owner, { enabled = true, camera }: EffectOptions, method: EffectImplementation) {
    const stage = stageOf(owner, new.target);
    if (camera && !(camera instanceof Camera && camera[LIFETIME].context.stage === stage))
      throw badArgument("An effect's camera", 'a Camera of the same scene', camera);
    super(owner);
    this.enabled = enabled;
    this.camera = camera;
    const covers = ({ lens }: View): boolean =>
      camera ? !camera[LIFETIME].released && camera[SLOT] === lens.slot : !lens.output;
    const isOn: EffectEntry['isOn'] = (quality) => this.enabled && !(method.costly && quality.effectSamples === 0);
    this.#effects = Composer.of(stage.world).effects;
    this.#effects.push((this.#treatment = { ...method, covers, isOn }));
    this.#effects.sort((a, b) => a.order - b.order);
  }

  [RELEASE](): void {
    this.#effects.splice(this.#effects.indexOf(this.#treatment), 1);
  }
}

/** Some samples, times the quality setting for them. */
export const samplesFor = ({ quality }: RenderFrame, samples: number): number =>
  Math.max(4, Math.round(samples * quality.effectSamples));

/** The method of an effect that ends in one shader. */
export const shaded = (
  order: number,
  shader: ScreenShader,
  inputs: (frame: RenderFrame) => ScreenInputs,
): EffectImplementation => ({
  order,
  afterScene: (frame) => frame.addStep(shader, inputs(frame)),
});

/**
 * An effect of your own. Unless its shader reads `uPicture`, it shares a pass with the effects around it.
 *
 * @example new ShaderEffect(this, { shader: tinted, inputs: { tint: [1, 0.8, 0.6] } });
 */
export class ShaderEffect extends Effect {
  inputs: NonNullable<ShaderEffectOptions['inputs']>;

  constructor(owner: Owner, options: ShaderEffectOptions) {
    const { shader, inputs = {}, order = 40 } = options ?? {};
    if (!shader?.parts || shader.parts.lit)
      throw badArgument("An effect's shader", 'one from defineScreenShader() that is not lit', shader?.name ?? shader);
    const read = (frame: RenderFrame): ScreenInputs =>
      typeof this.inputs === 'function' ? this.inputs(frame) : this.inputs;
    const method = shaded(finite("An effect's order", order), shader, read);
    super(owner, options, { ...method, runsUserPasses: () => typeof this.inputs === 'function' });
    this.inputs = inputs;
  }
}
