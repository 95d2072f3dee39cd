import { END, LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import { Component } from './component.js';
import type { Owner } from './owner.js';
import type { Phase, System, SystemClass } from './system.js';

export const TICK = /* @__PURE__ */ Symbol('tick');

/** Ticks a group's components of one phase, oldest first. `components` maps each to the tick it was created in. */
abstract class TickedComponentSystem implements System {
  abstract readonly phase: Phase;
  readonly components = new Map<TickedComponent, number>();

  onTick(dt: number): void {
    this.components.forEach((createdTick, component) => {
      try {
        if (createdTick < component[LIFETIME].context.ticks) component[TICK](dt);
      } catch (error) {
        throw withOwnerContext(error, component[LIFETIME], `the ${this.phase} phase`);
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

/** A component that runs in one phase of every tick on its owner's clock, starting the tick after it is created. */
export abstract class TickedComponent extends Component {
  readonly #components: Map<TickedComponent, number>;

  /** @internal */
  constructor(owner: Owner, PhaseSystem: SystemClass<TickedComponentSystem>) {
    super(owner);
    const { context, alive } = this[LIFETIME];
    this.#components = context.use(PhaseSystem).components;
    if (alive) this.#components.set(this, context.ticks);
  }

  abstract [TICK](dt: number): void;

  [END](): void {
    this.#components.delete(this);
  }
}
