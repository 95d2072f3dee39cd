/** Without a byte order mark, UTF-16 has a zero byte in its first character, which is ASCII in all formats here. */
function utf16Of([a, b]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? 'utf-16be' : undefined;
}

/** Decodes bytes as UTF-8 if they are valid UTF-8, and otherwise as Windows-1252, as for accented Latin-1 text. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it is streaming, Node 20 decodes 0x80 to 0x9F as control codes, and loses the euro sign and curly quotes.
    return new TextDecoder('latin1').decode(bytes, { stream: true });
  }
}

/**
 * Decodes a text file, and detects its encoding: UTF-8 or UTF-16, with or without a byte order mark, or Windows-1252.
 * UTF-16 without a byte order mark is recognized only if its first character is in the Latin-1 range.
 *
 * @param bytes - The contents of the file.
 * @returns The text, without a byte order mark. Line endings are unchanged.
 */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(withoutBom(bytes));
}

const withoutBom = (bytes: Uint8Array): Uint8Array => (hasMagic(bytes, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes);

/** Returns text with one byte per ASCII character and no byte order mark, for a parser that works on bytes. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  return utf16Of(bytes) ? new TextEncoder().encode(decodeText(bytes)) : withoutBom(bytes);
}

/** Whether `bytes` contain `signature` at `offset`, with one byte per character. */
export function hasMagic(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
