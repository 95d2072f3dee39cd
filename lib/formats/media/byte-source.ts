/** A file that is read in ranges, whether from memory, a disk, a server or a stream. */
export interface ByteSource {
  /** Unknown for a stream, until its end has been read. */
  readonly size: number | undefined;
  /** False for a stream, where reading far ahead waits for all the data in between, and may discard the start. */
  readonly seekable: boolean;
  /** Set for a stream of known size that discards nothing, so that any range can be read by waiting for it. */
  readonly keepsAll?: boolean;
  /** A string that changes when the file does, if the disk or the server provides one. */
  readonly stamp?: string;
  /** Returns the bytes from `start` up to `end`, or fewer if the file ends first. They must not be modified. */
  read(start: number, end: number): Promise<Uint8Array>;
}

export const bytesInMemory = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  seekable: true,
  read: (start, end) => Promise.resolve(bytes.subarray(start, end)),
});

/** Concatenates byte arrays. A single array is returned without copying. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
