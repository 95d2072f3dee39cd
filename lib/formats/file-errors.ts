import { messageOf, ProsceniumError } from '../core/errors.js';

export const badFile = (problem: string): ProsceniumError => new ProsceniumError('bad-file', problem);

/** Whether an error means that there is no such file, as against one that is damaged or could not be reached. */
export const isAbsence = (error: unknown): boolean =>
  error instanceof ProsceniumError && (error.code === 'missing-file' || error.code === 'web-page');

/** An error from reading a file, with `where` in front. A value of the wrong type or range is the file's fault. */
export function faultAt(where: string, cause: unknown): ProsceniumError {
  const isOurs = cause instanceof ProsceniumError;
  const code = isOurs && cause.code !== 'bad-argument' ? cause.code : 'bad-file';
  const problem = isOurs ? cause.message : `Its data is damaged, or of the wrong type (${messageOf(cause)}).`;
  return new ProsceniumError(code, `${where} ${problem}`, { cause });
}

/** Runs `read`, and says in any error which part of the file it was reading. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw faultAt(`In ${place}:`, cause);
  }
}

const MAX_NUMBERS = 2 ** 28;

/**
 * Bounds the memory and the time that one file can claim, whatever it declares: 2²⁴ numbers, 256 more for each of its
 * bytes, which is beyond any real compression, and never over 2²⁸.
 */
export class DecodeBudget {
  readonly #limit: number;
  #spent = 0;

  constructor(fileBytes: number) {
    this.#limit = Math.min(2 ** 24 + 256 * fileBytes, MAX_NUMBERS);
  }

  spend(numbers: number): void {
    if ((this.#spent += numbers) <= this.#limit) return;
    const problem = `It would unpack to over ${this.#limit} numbers, the limit for a file of its size.`;
    throw new ProsceniumError('limit', `${problem} It is damaged, or must be split or simplified.`);
  }
}

const MAX_NODES = 1_000_000;

export function checkNodeCount(count: number): void {
  if (count > MAX_NODES)
    throw new ProsceniumError('limit', `It has over ${MAX_NODES} nodes, counting one for each part. Split it.`);
}

const MAX_PIXELS = 2 ** 28;

/** Refuses an image by its header, before any memory is taken. */
export function checkImageSize(width: number, height: number, maxSide: number): void {
  if (width < 1 || height < 1) throw badFile(`It is ${width}×${height}, so it has no pixels.`);
  if (Math.max(width, height) <= maxSide && width * height <= MAX_PIXELS) return;
  const limit =
    Math.max(width, height) > maxSide ? `texture size limit of ${maxSide}` : `limit of ${MAX_PIXELS} pixels`;
  throw new ProsceniumError('limit', `It is ${width}×${height}, over the ${limit}. Scale it down.`);
}
