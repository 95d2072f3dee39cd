import type { ParseContext } from '../model-data.js';

interface FileTask<Result> {
  readonly isLarge: boolean;
  readonly inWorker: (movable: Uint8Array | undefined) => Promise<Result | undefined>;
  readonly here: (bytes: Uint8Array) => Result;
}

/** Parses a model's file, in a worker if it is large. The bytes are moved there if they can be read again. */
export async function offloadFile<Result>(
  bytes: Uint8Array,
  { reread, runner }: ParseContext,
  { isLarge, inWorker, here }: FileTask<Result>,
): Promise<Result> {
  const result = isLarge ? await inWorker(reread && bytes) : undefined;
  if (result) return result;
  const wereMoved = reread && bytes.length === 0;
  const file = wereMoved ? await reread() : bytes;
  return runner.run(() => here(file));
}
