import type { Assets } from '../../resources/assets/assets.js';
import { callable } from '../../core/checks.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import type { Ports } from '../../gpu/ports.js';

/** @internal */
export const portsOf = (owner: Owner | Assets): Ports =>
  (owner as Assets | undefined)?.store?.ports ?? lifetimeOf(owner as Owner).context.runtime.ports;

/**
 * Calls the outside world, such as the clock or a server, and records the result in the journal. A replay returns the same
 * results in order without calling, and settles a promise before the same tick. The result must be plain data.
 *
 * @example const today = recorded(this, 'today', () => new Date().getDay());
 */
export function recorded<T>(owner: Owner | Assets, name: string, ask: () => T): T {
  const { replay } = portsOf(owner);
  callable('What asks', ask);
  return replay ? replay.recordCall(String(name), ask) : ask();
}

/** Adds values to this tick's state hash, so that a replay checks them too. With no journal it does nothing. */
export function addToHash(owner: Owner, ...values: (number | string | boolean)[]): void {
  const { replay } = lifetimeOf(owner).context.runtime.ports;
  if (replay) for (const value of values) replay.hash(typeof value === 'number' ? value : String(value));
}
