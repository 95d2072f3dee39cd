import type { Platform } from '../platform.js';

// Each of these is the browser's unless a platform has its own.

/** Hands the player a file, as a download. */
export function offerFile(platform: Platform, name: string, bytes: Uint8Array): void {
  if (platform.offerFile) return platform.offerFile(name, bytes);
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Safari reads it only once its own dialog has been answered.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Asks the player for a file. There is none if they cancel, or if they have not just clicked or pressed a key. */
export function askForFile(platform: Platform): Promise<Blob | undefined> {
  if (platform.askForFile) return platform.askForFile();
  return new Promise((resolve) => {
    if (navigator.userActivation?.isActive === false) return resolve(undefined);
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}
