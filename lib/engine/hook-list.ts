import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import type { Owner } from './owner.js';

export const HOOKS = ['onReverse', 'onForward', 'onFrame'] as const;
export type Hook = (typeof HOOKS)[number];

export type Hooked = Owner & Record<Hook, (dt: number) => void>;

/**
 * Those of a layer that implement one hook, in order of creation, which puts every owner before what it owns.
 * It is flat, so a pass is one loop; leaving makes a hole, so it is safe in the middle of a pass.
 */
export class HookList {
  readonly #hook: Hook;
  readonly #members: (Hooked | undefined)[] = [];
  readonly #orders: number[] = [];
  #holes = 0;

  constructor(hook: Hook) {
    this.#hook = hook;
  }

  /** Goes after any other of the same order. Not for use during a pass. */
  add(member: Hooked, order: number): void {
    const orders = this.#orders;
    if (orders.length === 0 || orders[orders.length - 1] <= order) {
      this.#members.push(member);
      orders.push(order);
    } else {
      const at = this.#firstAfter(order);
      this.#members.splice(at, 0, member);
      orders.splice(at, 0, order);
    }
  }

  remove(member: Hooked, order: number): void {
    for (let at = this.#firstAfter(order) - 1; at >= 0 && this.#orders[at] === order; at--) {
      if (this.#members[at] !== member) continue;
      this.#members[at] = undefined;
      this.#holes++;
    }
  }

  run(dt: number): void {
    const members = this.#members;
    if (members.length === 0) return;
    if (this.#holes * 4 > members.length) this.#closeHoles();
    let member: Hooked | undefined;
    try {
      // Three loops, so that each call site sees one property name and stays inlined.
      if (this.#hook === 'onForward') for (let i = 0; i < members.length; i++) (member = members[i])?.onForward(dt);
      else if (this.#hook === 'onFrame') for (let i = 0; i < members.length; i++) (member = members[i])?.onFrame(dt);
      else for (let i = members.length - 1; i >= 0; i--) (member = members[i])?.onReverse(dt);
    } catch (error) {
      throw withOwnerContext(error, (member as Hooked)[LIFETIME], this.#hook);
    }
  }

  #firstAfter(order: number): number {
    let low = 0;
    for (let high = this.#orders.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#orders[middle] <= order) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #closeHoles(): void {
    const members = this.#members;
    const orders = this.#orders;
    let kept = 0;
    for (let i = 0; i < members.length; i++) {
      if (!members[i]) continue;
      members[kept] = members[i];
      orders[kept++] = orders[i];
    }
    members.length = orders.length = kept;
    this.#holes = 0;
  }
}
