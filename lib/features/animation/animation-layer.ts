import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { memoize } from '../../core/memoize.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Animator } from './animator.js';
import { LayerState } from './layer-state.js';
import type { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE, Playback } from './playback.js';
import type { Skeleton } from './skeleton.js';

/** Which bones an {@link AnimationLayer} animates, and how strongly. */
export interface AnimationLayerOptions {
  /**
   * The bone mask. It is a list of the bones that the layer animates, each with its descendants, or an object with a
   * weight from 0 to 1 for each named bone. Descendants inherit a weight unless they have their own. If omitted, the
   * layer animates every bone.
   */
  mask?: readonly string[] | Readonly<Record<string, number>>;
  /** How strongly the layer overrides the layers below it, from 0 to 1. @defaultValue 1 */
  weight?: number;
}

const ANIMATION_LAYER_OPTIONS = ['mask', 'weight'] as const;

const checkWeight = (weight: number): number => inRange("A layer's weight", weight, 0, 1);

function toMask(given: NonNullable<AnimationLayerOptions['mask']>, skeleton: Skeleton): LayerState['mask'] {
  if (typeof given !== 'object') throw badArgument("A layer's mask", 'a list of the names of bones', given);
  const entries = Array.isArray(given)
    ? given.map((name: string) => [name, 1] as const)
    : Object.entries(given as Record<string, number>);
  for (const [name, weight] of entries)
    inRange(`The weight of ${skeleton.bones[skeleton.get(name)].name} in a mask`, weight, 0, 1);
  const weights = new Map(entries);
  return memoize(({ bones }: Skeleton) => {
    const mask = new Float64Array(bones.length);
    bones.forEach(({ name, parent }, bone) => {
      mask[bone] = weights.get(name) ?? mask[parent] ?? 0;
    });
    return mask;
  });
}

/**
 * An animation layer, which plays a motion over an animator's base motion and over its older layers. Use a bone mask to
 * animate part of a body, such as waving while walking.
 *
 * @example
 * ```ts
 * const arms = new AnimationLayer(animator, { mask: ['spine'] });
 * arms.play('wave', { fade: 0.2 });
 * ```
 */
export class AnimationLayer<Parameter extends string = string> extends Playback<Parameter> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ANIMATION_LAYER_OPTIONS;

  readonly #state: AnimatorState;
  readonly #layer: LayerState;

  /**
   * Adds a layer on top of an animator's existing layers.
   *
   * @param animator - The animator, which owns the layer.
   * @param options - The bone mask and the weight.
   * @throws {@link ProsceniumError} `bad-argument` if `animator` is not an `Animator`, or a weight is out of range.
   * @throws {@link ProsceniumError} `unknown-name` if the mask names a bone that does not exist.
   * @throws {@link ProsceniumError} `destroyed` if the animator has been destroyed.
   */
  constructor(animator: Animator<Parameter>, options: AnimationLayerOptions = {}) {
    checkConstructorOptions(new.target, options, ANIMATION_LAYER_OPTIONS, animator);
    const { mask, weight = 1 } = options;
    if (!(animator instanceof Animator)) throw badArgument("A layer's owner", 'an Animator', animator);
    const state = animator[ANIMATOR_STATE];
    const layer = new LayerState();
    layer.weight = checkWeight(weight);
    layer.mask = mask && toMask(mask, state.target.skeleton);
    super(animator, state, layer);
    this.#state = state;
    this.#layer = layer;
    state.mixer.layers.push(layer);
  }

  /** How strongly the layer overrides the layers below it, from 0 to 1. @defaultValue 1 */
  get weight(): number {
    return this.#layer.weight;
  }

  set weight(weight: number) {
    const state = this[ANIMATOR_STATE];
    this.#layer.weight = checkWeight(weight);
    state.invalidatePose(false);
  }

  [RELEASE](): void {
    const { layers } = this.#state.mixer;
    layers.splice(layers.indexOf(this.#layer), 1);
    if (this[LIFETIME].parent?.alive) this.#state.invalidatePose(true);
  }
}
