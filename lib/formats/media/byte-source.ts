/** A file that is read a piece at a time, wherever it is. */
export interface ByteSource {
  /** Unknown for a stream, until its end has been read. */
  readonly size: number | undefined;
  /** False for a stream, where reading far ahead means waiting for all that lies between, and may lose the start. */
  readonly seekable: boolean;
  /** Set for a stream of known size that never loses its start, so that any part can be read by waiting for it. */
  readonly keepsAll?: boolean;
  /** Text that changes when the file does, where its disk or its server gives a way to tell. */
  readonly stamp?: string;
  /** The bytes from `start` up to `end`, or fewer if the file ends first. They must not be written to. */
  read(start: number, end: number): Promise<Uint8Array>;
}

export const bytesInMemory = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  seekable: true,
  read: (start, end) => Promise.resolve(bytes.subarray(start, end)),
});

/** Pieces as one array. A single piece is not copied. */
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
