import type { Assets } from '../../resources/assets/assets.js';
import type { Owner } from '../../engine/owner.js';
import type { Ports } from '../../gpu/ports.js';
import { browserStorage } from '../../platform/browser/browser-storage.js';
import { portsOf, recorded } from '../replay/outside.js';

/** The answer that each engine has had, or is waiting for. */
const requests = /* @__PURE__ */ new WeakMap<Ports, Promise<boolean>>();

/** @internal Asks once for each engine, since Firefox puts the question to the player. */
export function requestPersistence(ports: Ports): Promise<boolean> {
  const storage = ports.platform.storage ?? browserStorage;
  const ask = async (): Promise<boolean> => (await storage.persist?.()) ?? false;
  if (!requests.has(ports))
    requests.set(
      ports,
      ask().catch(() => false),
    );
  return requests.get(ports)!;
}

/**
 * Asks the browser not to delete the site's storage to make room. It asks once for each engine. Firefox asks the player,
 * and other browsers decide by themselves.
 *
 * @param owner Anything of the engine's, or the assets that a `static load` is given.
 * @returns Whether the browser agreed. It is false where there is no way to ask, as on plain HTTP. It never rejects.
 * @example if (!(await persistStorage(this))) this.note.text = 'Export your save to keep it safe.';
 */
export function persistStorage(owner: Owner | Assets): Promise<boolean> {
  return recorded(owner, 'persist storage', () => requestPersistence(portsOf(owner)));
}
