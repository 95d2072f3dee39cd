import { badArgument } from '../../core/errors.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { offerFile } from '../../platform/browser/file-exchange.js';

/** Offers the player a file to download. In a test, it goes to `game.platform.downloads`. */
export function downloadFile(owner: Owner, name: string, bytes: Uint8Array): void {
  if (!ArrayBuffer.isView(bytes)) throw badArgument('The bytes to download', 'a Uint8Array', bytes);
  offerFile(lifetimeOf(owner).context.runtime.ports.platform, String(name), bytes);
}
