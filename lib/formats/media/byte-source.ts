/** A file that is read a piece at a time, wherever it is. */
export interface ByteSource {
  /** Unknown for a stream, until its end has been read. */
  readonly size: number | undefined;
  /** False for a stream, where reading far ahead means waiting for all that lies between, and may lose the start. */
  readonly seekable: boolean;
  /** The bytes from `start` up to `end`, or fewer if the file ends first. They must not be written to. */
  read(start: number, end: number): Promise<Uint8Array>;
}

export const bytesInMemory = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  seekable: true,
  read: (start, end) => Promise.resolve(bytes.subarray(start, end)),
});
