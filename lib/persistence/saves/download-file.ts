import { badArgument } from '../../core/errors.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { offerFile } from '../../platform/browser/file-exchange.js';

/**
 * Offers a file to the player as a download. In a test, the file goes to `game.platform.downloads`.
 *
 * @param owner - Any owner, which identifies the engine.
 * @param name - The file name to suggest.
 * @param bytes - The contents of the file.
 * @throws {@link ProsceniumError} `bad-argument` if `bytes` is not a typed array.
 */
export function downloadFile(owner: Owner, name: string, bytes: Uint8Array): void {
  if (!ArrayBuffer.isView(bytes)) throw badArgument('The bytes to download', 'a Uint8Array', bytes);
  offerFile(lifetimeOf(owner).context.runtime.ports.platform, String(name), bytes);
}
