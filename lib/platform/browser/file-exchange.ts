import type { Platform } from '../platform.js';

// Each function uses the platform's implementation if it has one, and otherwise the browser's.

/** Offers the player a file as a download. */
export function offerFile(platform: Platform, name: string, bytes: Uint8Array): void {
  if (platform.offerFile) return platform.offerFile(name, bytes);
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Safari reads the blob only after the player has answered its download dialog.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Asks the player for a file. Resolves to undefined if they cancel, or have not just clicked or pressed a key. */
export function askForFile(platform: Platform): Promise<Blob | undefined> {
  if (platform.askForFile) return platform.askForFile();
  return new Promise((resolve) => {
    if (navigator.userActivation?.isActive === false) return resolve(undefined);
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    const onDone = (): void => resolve(input.files?.[0]);
    input.oncancel = onDone;
    input.onchange = onDone;
    input.click();
  });
}
