import { ProsceniumError } from '../core/errors.js';
import { decodeText } from './text.js';

const WEB_PAGE =
  /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^]*?-->\s*)?<(?:!doctype\s+html|html|head|body|meta|title|script|h1)\b/i;

/** Throws for an HTML page or a Git LFS pointer, which commonly arrive in place of an asset without any error. */
export function rejectPlaceholderFile(bytes: Uint8Array, source: string, isInMemory = false): void {
  const start = decodeText(bytes.subarray(0, 1024));
  if (WEB_PAGE.test(start)) {
    if (isInMemory)
      throw new ProsceniumError('web-page', `${source} is a web page (HTML), not the file itself. Download it again.`);
    const cause = "Many servers answer a missing file with their index page: check the path and the engine's root.";
    throw new ProsceniumError('web-page', `A web page (HTML) came back in place of ${source}. ${cause}`);
  }
  if (start.startsWith('version https://git-lfs.')) {
    throw new ProsceniumError('bad-file', `${source} is a Git LFS pointer, not the file itself. Run "git lfs pull".`);
  }
}
