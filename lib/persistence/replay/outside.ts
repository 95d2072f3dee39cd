import type { Assets } from '../../resources/assets/assets.js';
import { callable } from '../../core/checks.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Ports } from '../../gpu/ports.js';

/** @internal */
export const portsOf = (owner: Owner | Assets): Ports =>
  (owner as Assets | undefined)?.store?.ports ?? lifetimeOf(owner as Owner).context.runtime.ports;

/**
 * Asks the outside world something, such as the date or a server, and lets a journal keep the answer. A replay gives the
 * same answers in turn without asking, and settles a promise before the same tick. The answer must be plain data.
 *
 * @example const today = recorded(this, 'today', () => new Date().getDay());
 */
export function recorded<T>(owner: Owner | Assets, name: string, ask: () => T): T {
  const { tape } = portsOf(owner);
  callable('What asks', ask);
  return tape ? tape.recordCall(String(name), ask) : ask();
}

/** Has a replay check these too, in this tick. With no journal it does nothing. */
export function addToHash(owner: Owner, ...values: (number | string | boolean)[]): void {
  const { tape } = lifetimeOf(owner).context.runtime.ports;
  if (tape) for (const value of values) tape.hash(typeof value === 'number' ? value : String(value));
}
