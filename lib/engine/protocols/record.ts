import type { Assets } from '../../resources/assets/assets.js';
import { callable } from '../../core/checks.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import type { Ports } from '../../gpu/ports.js';

/** @internal */
export const portsOf = (owner: Owner | Assets): Ports =>
  (owner as Assets | undefined)?.store?.ports ?? lifetimeOf(owner as Owner).context.runtime.ports;

/**
 * Makes a nondeterministic call, such as to the wall clock or a server, safe to replay. While a game is recorded, the
 * result is stored in the journal. A replay returns the stored results in order without making the call, and settles a
 * promise before the same tick as in the recording.
 *
 * @param owner - Any owner, or the assets of a `static load`.
 * @param name - The name under which the results are stored.
 * @param ask - The function that makes the call. It must return plain data, or a promise of plain data.
 * @returns The result of `ask`, or the stored result during a replay.
 * @throws {@link ProsceniumError} `bad-argument` if `ask` is not a function.
 * @example
 * ```ts
 * const today = recorded(this, 'today', () => new Date().getDay());
 * ```
 */
export function recorded<T>(owner: Owner | Assets, name: string, ask: () => T): T {
  const { replay } = portsOf(owner);
  callable('The callback of recorded()', ask);
  return replay ? replay.recordCall(String(name), ask) : ask();
}

/**
 * Adds values to this tick's state hash, so that a replay checks them too. It does nothing unless a game is being
 * recorded or replayed.
 *
 * @param owner - Any owner, which identifies the engine.
 * @param values - The values that must be the same in a replay.
 */
export function addToHash(owner: Owner, ...values: (number | string | boolean)[]): void {
  const { replay } = lifetimeOf(owner).context.runtime.ports;
  if (replay) for (const value of values) replay.hash(typeof value === 'number' ? value : String(value));
}
