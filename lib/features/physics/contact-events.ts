import { LIFETIME } from '../../core/lifetime.js';
import { invokeHook } from '../../engine/error-context.js';
import type { System } from '../../engine/system.js';
import type { BodyHandlers } from './body-options.js';
import type { Body } from './body.js';
import type { Pair } from './collision/pair.js';
import { contactOf } from './contact.js';
import type { Contact } from './contact.js';
import type { RigidBodyState } from './rigid-body-state.js';

type Moment = 'Enter' | 'Stay' | 'Exit';

interface Call {
  readonly self: Body;
  readonly other: Body;
  readonly name: keyof BodyHandlers;
  readonly contact: Contact | undefined;
}

const bodyOf = (rigid: RigidBodyState): Body => rigid.handle as Body;

const lower = ({ a, b }: Pair): RigidBodyState => (a.id < b.id ? a : b);
const byAge = (x: Pair, y: Pair): number => lower(x).id - lower(y).id || x.other(lower(x)).id - y.other(lower(y)).id;

/** @internal Tells bodies of each pair that has met, stayed or parted: after the step, and oldest bodies first. */
export class ContactEvents implements System {
  readonly phase = 'contacts';
  /** The bodies that want to hear of every step. */
  readonly staying = new Set<RigidBodyState>();
  readonly #changed = new Set<Pair>();

  note(pair: Pair): void {
    if (this.#hears(pair.a) || this.#hears(pair.b) || this.#changed.has(pair)) this.#changed.add(pair);
    else pair.isKnown = pair.isTouching;
  }

  onTick(): void {
    for (const rigid of this.staying) for (const pair of rigid.pairs) if (pair.isTouching) this.#changed.add(pair);
    // A handler that destroys a body parts it from others, who are told in a further round.
    for (let isFirst = true; this.#changed.size > 0; isFirst = false) {
      const pairs = [...this.#changed].sort(byAge).filter((pair) => (pair.isTouching ? isFirst : pair.isKnown));
      this.#changed.clear();
      // Contacts are read before any handler can move a body.
      for (const [pair, calls] of pairs.map((each) => [each, this.#callsFor(each)] as const)) this.#tell(pair, calls);
    }
  }

  #hears(rigid: RigidBodyState): boolean {
    const { onCollisionEnter, onCollisionExit, onTriggerEnter, onTriggerExit } = bodyOf(rigid);
    return !!(onCollisionEnter ?? onCollisionExit ?? onTriggerEnter ?? onTriggerExit) || this.staying.has(rigid);
  }

  #callsFor(pair: Pair): { moment: Moment; list: Call[] } {
    const isTrigger = pair.a.isTrigger || pair.b.isTrigger;
    const moment = !pair.isTouching ? 'Exit' : pair.isKnown ? 'Stay' : 'Enter';
    const name = `on${isTrigger ? 'Trigger' : 'Collision'}${moment}` as const;
    const listeners = [lower(pair), pair.other(lower(pair))].filter((rigid) => bodyOf(rigid)[name]);
    const list = listeners.map((rigid) => {
      const contact = isTrigger || moment === 'Exit' ? undefined : contactOf(pair, rigid);
      return { self: bodyOf(rigid), other: bodyOf(pair.other(rigid)), name, contact };
    });
    return { moment, list };
  }

  #tell(pair: Pair, { moment, list }: { moment: Moment; list: Call[] }): void {
    if (moment !== 'Exit' && !pair.isTouching) return;
    pair.isKnown = moment !== 'Exit';
    for (const { self, other, name, contact } of list) {
      // Both hear of a meeting, even if the first handler destroys the second body: a bullet and its target both act.
      if (moment !== 'Enter' && !self[LIFETIME].alive) continue;
      const handler = self[name] as ((other: Body, contact?: Contact) => void) | undefined;
      invokeHook(self[LIFETIME], name, () => (contact ? handler?.(other, contact) : handler?.(other)));
    }
  }
}
