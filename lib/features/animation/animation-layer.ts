import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { once } from '../../core/once.js';
import { Animator } from './animator.js';
import { LayerState } from './layer-state.js';
import type { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE, Playback } from './playback.js';
import type { Skeleton } from './skeleton.js';

/** What `new AnimationLayer` takes. */
export interface AnimationLayerOptions {
  /**
   * The bones that it moves, each with all that is below it. Or a weight from 0 to 1 for each, which holds down to the
   * next that has one. Default: all.
   */
  mask?: readonly string[] | Readonly<Record<string, number>>;
  /** From 0 to 1. Default 1. */
  weight?: number;
}

const checkWeight = (weight: number): number => inRange("A layer's weight", weight, 0, 1);

function toMask(given: NonNullable<AnimationLayerOptions['mask']>, whole: Skeleton): LayerState['mask'] {
  if (typeof given !== 'object') throw badArgument("A layer's mask", 'a list of the names of bones', given);
  const entries = Array.isArray(given)
    ? given.map((name: string) => [name, 1] as const)
    : Object.entries(given as Record<string, number>);
  for (const [name, weight] of entries)
    inRange(`The weight of ${whole.bones[whole.get(name)].name} in a mask`, weight, 0, 1);
  const weights = new Map(entries);
  return once(({ bones }: Skeleton) => {
    const mask = new Float64Array(bones.length);
    bones.forEach(({ name, parent }, bone) => (mask[bone] = weights.get(name) ?? mask[parent] ?? 0));
    return mask;
  });
}

/**
 * Plays a motion over an animator's own, and over its older layers.
 *
 * @example
 * readonly arms = new AnimationLayer(this.animator, { mask: ['spine'] });
 * this.arms.play('wave', { fade: 0.2 });
 */
export class AnimationLayer<Parameter extends string = string> extends Playback<Parameter> {
  readonly #performance: AnimatorState;
  readonly #deck: LayerState;

  constructor(animator: Animator<Parameter>, { mask, weight = 1 }: AnimationLayerOptions = {}) {
    if (!(animator instanceof Animator)) throw badArgument("A layer's owner", 'an Animator', animator);
    const performance = animator[ANIMATOR_STATE];
    const deck = new LayerState();
    deck.weight = checkWeight(weight);
    deck.mask = mask && toMask(mask, performance.subject.skeleton);
    super(animator, performance, deck);
    this.#performance = performance;
    performance.mixer.decks.push((this.#deck = deck));
  }

  get weight(): number {
    return this.#deck.weight;
  }

  set weight(weight: number) {
    const performance = this[ANIMATOR_STATE];
    this.#deck.weight = checkWeight(weight);
    performance.show(false);
  }

  [RELEASE](): void {
    const { decks } = this.#performance.mixer;
    decks.splice(decks.indexOf(this.#deck), 1);
    if (this[LIFETIME].parent?.alive) this.#performance.show(true);
  }
}
