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

/** Options of {@link AnimationLayer}. */
export interface AnimationLayerOptions {
  /**
   * The bones that the layer animates, each with its descendants. Or a weight from 0 to 1 for each bone, which its
   * descendants inherit unless they have their own. Default: all bones.
   */
  mask?: readonly string[] | Readonly<Record<string, number>>;
  /** From 0 to 1. Default 1. */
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
 * An animation layer: plays a motion over an animator's base motion and over its older layers.
 *
 * @example
 * readonly arms = new AnimationLayer(this.animator, { mask: ['spine'] });
 * this.arms.play('wave', { fade: 0.2 });
 */
export class AnimationLayer<Parameter extends string = string> extends Playback<Parameter> {
  static readonly [OPTION_NAMES]: readonly string[] = ANIMATION_LAYER_OPTIONS;

  readonly #state: AnimatorState;
  readonly #layer: LayerState;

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
