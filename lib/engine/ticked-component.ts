import { END, LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import { Component } from './component.js';
import type { Owner } from './owner.js';
import type { Phase, System } from './system.js';
import { oneOf } from '../core/checks.js';

/** The key of a `TickedComponent`'s method. It is a symbol, so that it cannot collide with a subclass's members. */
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

class BehaviorPhaseSystem extends TickedComponentSystem {
  readonly phase = 'behavior';
}

class AnimationPhaseSystem extends TickedComponentSystem {
  readonly phase = 'animation';
}

/** A component that runs in one phase of every tick on its owner's clock, starting the tick after it is created. */
export abstract class TickedComponent extends Component {
  readonly #components: Map<TickedComponent, number>;

  /**
   * Creates a component that ticks until it or its owner is destroyed.
   *
   * @param owner - The owner, whose clock the component runs on.
   * @param phase - The part of the tick in which the component runs.
   * @throws {@link ProsceniumError} `bad-argument` if the phase or the owner is invalid, or `destroyed` if the owner
   * has been destroyed.
   */
  constructor(owner: Owner, phase: 'behavior' | 'animation') {
    oneOf("A ticked component's phase", phase, ['behavior', 'animation']);
    super(owner);
    const { context, alive } = this[LIFETIME];
    this.#components = context.use<TickedComponentSystem>(
      phase === 'behavior' ? BehaviorPhaseSystem : AnimationPhaseSystem,
    ).components;
    if (alive) this.#components.set(this, context.ticks);
  }

  /**
   * Runs once in each tick, after the older components of the same phase.
   *
   * @param dt - The length of a tick, in seconds.
   */
  abstract [TICK](dt: number): void;

  [END](): void {
    this.#components.delete(this);
  }
}
