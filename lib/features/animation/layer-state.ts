import { ROUNDING } from './action.js';
import type { Action, Parameters } from './action.js';
import type { Skeleton } from './skeleton.js';

/** What fades out with less than this is dropped, so that switching in every tick does not pile actions up. */
const NEGLIGIBLE = 1e-4;

/** What one layer plays: an action, and those that it is taking over from. */
export class LayerState {
  /** Those that are fading out, and then `current`, if there is one. */
  actions: Action[] = [];
  current: Action | undefined;
  weight = 1;
  speed = 1;
  paused = false;
  /** How much of it each bone takes. Unset for all of it. */
  mask: ((skeleton: Skeleton) => Float64Array) | undefined;
  /** From 0 to 1, and the seconds that that takes. */
  faded = 1;
  fade = 0;

  /** With no action, it fades to whatever lies beneath it. With `follow`, what is left keeps in step with what comes. */
  switchTo(action: Action | undefined, fade: number, follow = false): void {
    const weights = this.actions.map((each) => this.#weightOf(each));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const kept = weights.reduce((sum, weight) => sum + (weight < NEGLIGIBLE ? 0 : weight), 0);
    this.actions = this.actions.filter((each, i) => {
      each.remainder = (weights[i] * total) / kept;
      each.follows = follow && (each.follows || each === this.current);
      return fade > 0 && weights[i] >= NEGLIGIBLE;
    });
    if (action) this.actions.push(action);
    this.current = action;
    this.fade = fade;
    this.faded = fade > 0 ? 0 : 1;
  }

  /** Works out each strand's weight. With `atOnce`, there is nothing to interpolate from. */
  weigh(atOnce: boolean): void {
    for (const action of this.actions) {
      const weight = this.#weightOf(action);
      for (const strand of action.strands) {
        strand.weight = weight * strand.share;
        if (atOnce) strand.oldWeight = strand.weight;
      }
    }
  }

  reweigh(parameters: Parameters, atOnce: boolean): void {
    for (const action of this.actions) action.weigh(parameters);
    this.weigh(atOnce);
  }

  /** Starts a tick: the weights so far are what it moves from. */
  begin(): void {
    if (this.faded === 1 && this.actions.length > (this.current ? 1 : 0))
      this.actions = this.current ? [this.current] : [];
    for (const action of this.actions) for (const strand of action.strands) strand.oldWeight = strand.weight;
  }

  /** Returns whether the current action has just ended. A fade takes its time whatever the speed. */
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
      this.weigh(false);
    }
    return ended;
  }

  /** Whether the latest tick changed what it shows. */
  get isMoving(): boolean {
    for (const action of this.actions) {
      if (action.step !== 0) return true;
      for (const strand of action.strands) if (strand.weight !== strand.oldWeight) return true;
    }
    return false;
  }

  #weightOf(action: Action): number {
    return action === this.current ? this.faded : action.remainder * (1 - this.faded);
  }
}
