/** Decodes text however an editor saved it: UTF-8 with or without a byte order mark, or UTF-16 in either order. */
export function decodeText(bytes: Uint8Array): string {
  const [a, b] = bytes;
  // Without a mark, UTF-16 shows as a zero byte in the first character, which is ASCII in every format read here.
  const little = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b !== 0);
  return new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Whether `bytes` spell `signature` at `offset`, a byte to a character. */
export function spells(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
