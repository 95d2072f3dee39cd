import { Component } from './component.js';
import type { Owner } from './owner.js';

/** Destroys a component when an object that it depends on, but that is not its owner, is destroyed. */
export class DestroyWith extends Component {
  readonly #dependent: Component;

  constructor(dependency: Owner, dependent: Component) {
    super(dependency);
    this.#dependent = dependent;
  }

  protected override onDestroy(): void {
    this.#dependent.destroy();
  }
}
