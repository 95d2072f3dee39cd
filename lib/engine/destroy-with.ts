import { Component } from './component.js';
import type { Owner } from './owner.js';

/** Ends a component when something goes that it needs, and that does not own it. */
export class DestroyWith extends Component {
  readonly #dependant: Component;

  constructor(needed: Owner, dependant: Component) {
    super(needed);
    this.#dependant = dependant;
  }

  protected override onDestroy(): void {
    this.#dependant.destroy();
  }
}
