/** Without a mark, UTF-16 shows as a zero byte in the first character, which is ASCII in every format read here. */
function utf16Of([a, b]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? 'utf-16be' : undefined;
}

/** Bytes as UTF-8 if they are valid as that, which Latin-1 text with any accent in it never is. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it is streaming, Node 20 takes 0x80 to 0x9F for control codes, and loses the euro and the curly quotes.
    return new TextDecoder('latin1').decode(bytes, { stream: true });
  }
}

/** Decodes text however an editor saved it: UTF-8 or UTF-16, with or without a byte order mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(withoutMark(bytes));
}

const withoutMark = (bytes: Uint8Array): Uint8Array => (hasMagic(bytes, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes);

/** Text with a byte for each ASCII character, and no byte order mark, for a parser that works on bytes. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  return utf16Of(bytes) ? new TextEncoder().encode(decodeText(bytes)) : withoutMark(bytes);
}

/** Whether `bytes` spell `signature` at `offset`, a byte to a character. */
export function hasMagic(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
