import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import type { Owner } from './owner.js';

export const HOOKS = ['onReverse', 'onForward', 'onFrame'] as const;
export type Hook = (typeof HOOKS)[number];

export type HookTarget = Owner & Record<Hook, (dt: number) => void>;

/**
 * The members of a tick group that implement one hook, in creation order, which puts owners before what they own.
 * The list is flat, so a pass is a single loop. Removal leaves a hole, so it is safe in the middle of a pass.
 */
export class HookList {
  readonly #hook: Hook;
  readonly #members: (HookTarget | undefined)[] = [];
  readonly #orders: number[] = [];
  #holes = 0;

  constructor(hook: Hook) {
    this.#hook = hook;
  }

  /** Inserts a member after any others with the same order. Do not call it during a pass. */
  add(member: HookTarget, order: number): void {
    const orders = this.#orders;
    if (orders.length === 0 || orders[orders.length - 1] <= order) {
      this.#members.push(member);
      orders.push(order);
    } else {
      const index = this.#upperBound(order);
      this.#members.splice(index, 0, member);
      orders.splice(index, 0, order);
    }
  }

  remove(member: HookTarget, order: number): void {
    for (let index = this.#upperBound(order) - 1; index >= 0 && this.#orders[index] === order; index--) {
      if (this.#members[index] !== member) continue;
      this.#members[index] = undefined;
      this.#holes++;
    }
  }

  run(dt: number): void {
    const members = this.#members;
    if (members.length === 0) return;
    if (this.#holes * 4 > members.length) this.#compact();
    let member: HookTarget | undefined;
    try {
      // Three loops, so that each call site sees one property name and stays inlined.
      if (this.#hook === 'onForward') {
        for (let i = 0; i < members.length; i++) {
          member = members[i];
          member?.onForward(dt);
        }
      } else if (this.#hook === 'onFrame') {
        for (let i = 0; i < members.length; i++) {
          member = members[i];
          member?.onFrame(dt);
        }
      } else {
        for (let i = members.length - 1; i >= 0; i--) {
          member = members[i];
          member?.onReverse(dt);
        }
      }
    } catch (error) {
      throw withOwnerContext(error, (member as HookTarget)[LIFETIME], this.#hook);
    }
  }

  #upperBound(order: number): number {
    let low = 0;
    let high = this.#orders.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#orders[middle] <= order) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #compact(): void {
    const members = this.#members;
    const orders = this.#orders;
    let kept = 0;
    for (let i = 0; i < members.length; i++) {
      if (!members[i]) continue;
      members[kept] = members[i];
      orders[kept++] = orders[i];
    }
    members.length = kept;
    orders.length = kept;
    this.#holes = 0;
  }
}
