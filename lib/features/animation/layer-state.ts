import { ROUNDING } from './action.js';
import type { Action, Parameters } from './action.js';
import type { Skeleton } from './skeleton.js';

/** An action that fades out from less than this weight is dropped, so that switching in every tick accumulates none. */
const MIN_WEIGHT = 1e-4;

/** The playback state of one layer: the current action, and the actions that it is crossfading from. */
export class LayerState {
  /** The actions that are fading out, followed by `current` if there is one. */
  actions: Action[] = [];
  current: Action | undefined;
  weight = 1;
  speed = 1;
  paused = false;
  /** Returns the layer's weight for each bone. If unset, every bone has full weight. */
  mask: ((skeleton: Skeleton) => Float64Array) | undefined;
  /** The progress of the fade from 0 to 1, and its duration in seconds. */
  faded = 1;
  fade = 0;

  /** Crossfades to an action, or with none to the layers below. With `sync`, outgoing actions follow its phase. */
  switchTo(action: Action | undefined, fade: number, sync = false): void {
    const weights = this.actions.map((each) => this.#weightOf(each));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const kept = weights.reduce((sum, weight) => sum + (weight < MIN_WEIGHT ? 0 : weight), 0);
    this.actions = this.actions.filter((each, i) => {
      each.remainder = (weights[i] * total) / kept;
      each.follows = sync && (each.follows || each === this.current);
      return fade > 0 && weights[i] >= MIN_WEIGHT;
    });
    if (action) this.actions.push(action);
    this.current = action;
    this.fade = fade;
    this.faded = fade > 0 ? 0 : 1;
  }

  /** Computes each clip's weight. With `immediate`, the weights are not interpolated from their previous values. */
  updateWeights(immediate: boolean): void {
    for (const action of this.actions) {
      const weight = this.#weightOf(action);
      for (const clipState of action.clipStates) {
        clipState.weight = weight * clipState.blendWeight;
        if (immediate) clipState.oldWeight = clipState.weight;
      }
    }
  }

  updateBlendWeights(parameters: Parameters, immediate: boolean): void {
    for (const action of this.actions) action.computeWeights(parameters);
    this.updateWeights(immediate);
  }

  /** Starts a tick by saving the current weights as the values to interpolate from. */
  begin(): void {
    if (this.faded === 1 && this.actions.length > (this.current ? 1 : 0))
      this.actions = this.current ? [this.current] : [];
    for (const action of this.actions)
      for (const clipState of action.clipStates) clipState.oldWeight = clipState.weight;
  }

  /** Returns whether the current action has just ended. The speed does not affect the duration of a fade. */
  advance(dt: number): boolean {
    const { actions, current } = this;
    const seconds = this.paused ? 0 : dt * this.speed;
    const ended = current?.advance(seconds) ?? false;
    for (const action of actions) {
      if (action === current) continue;
      if (action.follows && current) {
        action.phase = current.phase;
        action.step = current.step;
      } else action.advance(seconds);
    }
    if (this.faded < 1 && !this.paused) {
      const faded = this.faded + dt / this.fade;
      this.faded = faded > 1 - ROUNDING ? 1 : faded;
      this.updateWeights(false);
    }
    return ended;
  }

  /** Whether the latest tick changed the layer's pose. */
  get isMoving(): boolean {
    for (const action of this.actions) {
      if (action.step !== 0) return true;
      for (const clipState of action.clipStates) if (clipState.weight !== clipState.oldWeight) return true;
    }
    return false;
  }

  #weightOf(action: Action): number {
    return action === this.current ? this.faded : action.remainder * (1 - this.faded);
  }
}
