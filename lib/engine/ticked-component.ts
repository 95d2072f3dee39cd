import { END, LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import { Component } from './component.js';
import type { Owner } from './owner.js';
import type { Phase, System, SystemClass } from './system.js';

export const TICK = /* @__PURE__ */ Symbol('tick');

/** A layer's processes of one phase, oldest first, each with the tick that it was made in. */
abstract class TickedComponentSystem implements System {
  abstract readonly phase: Phase;
  readonly all = new Map<TickedComponent, number>();

  onTick(dt: number): void {
    this.all.forEach((born, process) => {
      try {
        if (born < process[LIFETIME].context.ticks) process[TICK](dt);
      } catch (error) {
        throw withOwnerContext(error, process[LIFETIME], `the ${this.phase} phase`);
      }
    });
  }
}

export class BehaviorPhaseSystem extends TickedComponentSystem {
  readonly phase = 'behavior';
}

export class AnimationPhaseSystem extends TickedComponentSystem {
  readonly phase = 'animation';
}

/** A component that runs in one phase of each tick after the one that it was made in, on its owner's clock. */
export abstract class TickedComponent extends Component {
  readonly #all: Map<TickedComponent, number>;

  /** @internal */
  constructor(owner: Owner, Phased: SystemClass<TickedComponentSystem>) {
    super(owner);
    const { context, alive } = this[LIFETIME];
    this.#all = context.use(Phased).all;
    if (alive) this.#all.set(this, context.ticks);
  }

  abstract [TICK](dt: number): void;

  [END](): void {
    this.#all.delete(this);
  }
}
