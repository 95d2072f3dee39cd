import type { Assets } from '../../resources/assets/assets.js';
import type { Owner } from '../../engine/owner.js';
import type { Ports } from '../../gpu/ports.js';
import { browserStorage } from '../../platform/browser/browser-storage.js';
import { portsOf, recorded } from '../../engine/protocols/record.js';

/** Each engine's request, whether answered or pending. */
const requests = /* @__PURE__ */ new WeakMap<Ports, Promise<boolean>>();

/** @internal Asks once for each engine, since Firefox prompts the player. */
export function requestPersistence(ports: Ports): Promise<boolean> {
  const storage = ports.platform.storage ?? browserStorage;
  const ask = async (): Promise<boolean> => (await storage.persist?.()) ?? false;
  const request = requests.get(ports) ?? ask().catch(() => false);
  requests.set(ports, request);
  return request;
}

/**
 * Asks the browser not to delete the site's storage when space is low, through `navigator.storage.persist()`. It asks
 * once for each engine. Firefox prompts the player, and other browsers decide by themselves.
 *
 * @param owner - Any owner, or the assets of a `static load`.
 * @returns Whether the browser agreed. It is false where there is no way to ask, as on plain HTTP. It never rejects.
 * @example
 * ```ts
 * if (!(await persistStorage(this))) this.note.text = 'Export your save to keep it safe.';
 * ```
 */
export function persistStorage(owner: Owner | Assets): Promise<boolean> {
  return recorded(owner, 'persist storage', () => requestPersistence(portsOf(owner)));
}
