import { LIFETIME } from '../../core/lifetime.js';
import { invokeHook } from '../../engine/error-context.js';
import type { System } from '../../engine/system.js';
import type { BodyHandlers } from './body-options.js';
import type { Body } from './body.js';
import type { Pair } from './collision/pair.js';
import { contactOf } from './contact.js';
import type { Contact } from './contact.js';
import type { RigidBodyState } from './rigid-body-state.js';

type ContactPhase = 'Enter' | 'Stay' | 'Exit';

interface Call {
  readonly self: Body;
  readonly other: Body;
  readonly name: keyof BodyHandlers;
  readonly contact: Contact | undefined;
}

const bodyOf = (rigid: RigidBodyState): Body => rigid.handle as Body;

const olderBodyOf = ({ a, b }: Pair): RigidBodyState => (a.id < b.id ? a : b);
const byAge = (x: Pair, y: Pair): number =>
  olderBodyOf(x).id - olderBodyOf(y).id || x.other(olderBodyOf(x)).id - y.other(olderBodyOf(y)).id;

/** @internal Dispatches enter, stay and exit events after the step, oldest bodies first. */
export class ContactEvents implements System {
  readonly phase = 'contacts';
  /** The bodies that have a stay handler. */
  readonly stayListeners = new Set<RigidBodyState>();
  readonly #changed = new Set<Pair>();

  markChanged(pair: Pair): void {
    if (this.#hasHandlers(pair.a) || this.#hasHandlers(pair.b) || this.#changed.has(pair)) this.#changed.add(pair);
    else pair.wasReportedTouching = pair.isTouching;
  }

  onTick(): void {
    for (const rigid of this.stayListeners)
      for (const pair of rigid.pairs) if (pair.isTouching) this.#changed.add(pair);
    // A handler that destroys a body separates it from other bodies, which are notified in a further round.
    for (let isFirst = true; this.#changed.size > 0; isFirst = false) {
      const pairs = [...this.#changed]
        .sort(byAge)
        .filter((pair) => (pair.isTouching ? isFirst : pair.wasReportedTouching));
      this.#changed.clear();
      // Contacts are read before any handler can move a body.
      for (const [pair, calls] of pairs.map((each) => [each, this.#callsFor(each)] as const))
        this.#dispatch(pair, calls);
    }
  }

  #hasHandlers(rigid: RigidBodyState): boolean {
    const { onCollisionEnter, onCollisionExit, onTriggerEnter, onTriggerExit } = bodyOf(rigid);
    return !!(onCollisionEnter ?? onCollisionExit ?? onTriggerEnter ?? onTriggerExit) || this.stayListeners.has(rigid);
  }

  #callsFor(pair: Pair): { phase: ContactPhase; list: Call[] } {
    const isTrigger = pair.a.isTrigger || pair.b.isTrigger;
    let phase: ContactPhase = 'Exit';
    if (pair.isTouching) phase = pair.wasReportedTouching ? 'Stay' : 'Enter';
    const name = `on${isTrigger ? 'Trigger' : 'Collision'}${phase}` as const;
    const listeners = [olderBodyOf(pair), pair.other(olderBodyOf(pair))].filter((rigid) => bodyOf(rigid)[name]);
    const list = listeners.map((rigid) => {
      const contact = isTrigger || phase === 'Exit' ? undefined : contactOf(pair, rigid);
      return { self: bodyOf(rigid), other: bodyOf(pair.other(rigid)), name, contact };
    });
    return { phase, list };
  }

  #dispatch(pair: Pair, { phase, list }: { phase: ContactPhase; list: Call[] }): void {
    if (phase !== 'Exit' && !pair.isTouching) return;
    pair.wasReportedTouching = phase !== 'Exit';
    for (const { self, other, name, contact } of list) {
      // Both bodies get the enter event even if the first handler destroys the second, as for a bullet and its target.
      if (phase !== 'Enter' && !self[LIFETIME].alive) continue;
      const handler = self[name] as ((other: Body, contact?: Contact) => void) | undefined;
      invokeHook(self[LIFETIME], name, () => (contact ? handler?.(other, contact) : handler?.(other)));
    }
  }
}
