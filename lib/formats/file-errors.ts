import { messageOf, ProsceniumError } from '../core/errors.js';

export const badFile = (problem: string): ProsceniumError => new ProsceniumError('bad-file', problem);

/** Whether an error means that a file does not exist, as opposed to being damaged or unreachable. */
export const isMissingFile = (error: unknown): boolean =>
  error instanceof ProsceniumError && (error.code === 'missing-file' || error.code === 'web-page');

/** Wraps an error from reading a file, prefixed with `where`. A value of the wrong type or range is a `bad-file`. */
export function wrapFileError(where: string, cause: unknown): ProsceniumError {
  const isOurs = cause instanceof ProsceniumError;
  const code = isOurs && cause.code !== 'bad-argument' ? cause.code : 'bad-file';
  const problem = isOurs ? cause.message : `Its data is damaged, or of the wrong type (${messageOf(cause)}).`;
  return new ProsceniumError(code, `${where} ${problem}`, { cause });
}

/** Runs `read`, and adds to any error the part of the file that was being read. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw wrapFileError(`In ${place}:`, cause);
  }
}

const MAX_NUMBERS = 2 ** 28;

/**
 * Limits the memory and time that decoding one file can take, whatever the file declares. The budget is 2²⁴ numbers,
 * plus 256 for each byte of the file (which exceeds any real compression ratio), up to 2²⁸.
 */
export class DecodeBudget {
  readonly #limit: number;
  #spent = 0;

  constructor(fileBytes: number) {
    this.#limit = Math.min(2 ** 24 + 256 * fileBytes, MAX_NUMBERS);
  }

  get remaining(): number {
    return this.#limit - this.#spent;
  }

  spend(numbers: number): void {
    this.#spent += numbers;
    if (this.#spent <= this.#limit) return;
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

/** Throws if the size in an image's header is invalid or too large, before any memory is allocated. */
export function checkImageSize(width: number, height: number, maxSide: number): void {
  if (width < 1 || height < 1) throw badFile(`It is ${width}×${height}, so it has no pixels.`);
  if (Math.max(width, height) <= maxSide && width * height <= MAX_PIXELS) return;
  const limit =
    Math.max(width, height) > maxSide ? `texture size limit of ${maxSide}` : `limit of ${MAX_PIXELS} pixels`;
  throw new ProsceniumError('limit', `It is ${width}×${height}, over the ${limit}. Scale it down.`);
}
