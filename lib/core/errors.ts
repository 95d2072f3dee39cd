/** The category of a {@link ProsceniumError}. The manual's "Errors and limits" page explains each code. */
export type ErrorCode =
  | 'bad-argument'
  | 'bad-file'
  | 'bad-flow'
  | 'bad-gpu-call'
  | 'bad-shader'
  | 'busy'
  | 'destroyed'
  | 'diverged'
  | 'duplicate-name'
  | 'game-error'
  | 'limit'
  | 'missing-file'
  | 'network'
  | 'no-scene'
  | 'no-webgl2'
  | 'parent-cycle'
  | 'unknown-name'
  | 'unrouted-exit'
  | 'unsupported'
  | 'web-page';

/**
 * The error that the engine throws for an invalid argument, file or state. `Engine.run` also wraps any error from game
 * code in this class, with the original error as its `cause`. Branch on `code`, because messages may be reworded.
 *
 * A call that violates the declared types can throw a plain `TypeError`, and a `StoragePort` that is called directly
 * rejects with the errors of its browser or file system.
 *
 * @example
 * ```ts
 * try {
 *   await engine.run(flow);
 * } catch (error) {
 *   if (error instanceof ProsceniumError && error.code === 'network') alert('Check your connection.');
 *   else throw error;
 * }
 * ```
 */
export class ProsceniumError extends Error {
  /** The error's name in stack traces, which is the same for subclasses. */
  override readonly name = 'ProsceniumError';
  /** The category of the error. Unlike the message, it is stable between releases. */
  readonly code: ErrorCode;

  /**
   * Creates an error, such as in a custom loader or port.
   *
   * @param code - The category of the error.
   * @param message - What was given, what is allowed and what to do.
   * @param options - The standard options of `Error`.
   * @param options.cause - The error that led to this error.
   */
  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Returns a short description of any value, for quoting it in an error message. */
export function formatValue(value: unknown, depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === 'function') return `the function ${value.name}`.trim();
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === 0 && (Array.isArray(value) || ArrayBuffer.isView(value))) {
    const list = value as ArrayLike<unknown>;
    const head = Array.from({ length: Math.min(list.length, 8) }, (_, i) => formatValue(list[i], 1));
    return `[${head.join(', ')}${list.length > 8 ? ', …' : ''}]`;
  }
  const kind = value.constructor?.name;
  return kind && kind !== 'Object' ? `an instance of ${kind}` : 'an object';
}

/** Returns the message of any thrown value. It avoids `instanceof Error`, which fails across Jest's realms. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return typeof thrown === 'string' ? thrown : formatValue(thrown);
}

/**
 * Creates the error for an invalid argument, with the message "`what` must be `allowed`, but got `given`."
 *
 * @param what - The argument's name at the start of a sentence, such as `"A spinner's speed"`.
 * @param allowed - The valid values, such as `'a number above 0'`.
 * @param given - The invalid value, of which the message quotes a short form.
 * @returns An error with the code `bad-argument`, for the caller to throw.
 */
export function badArgument(what: string, allowed: string, given: unknown): ProsceniumError {
  return new ProsceniumError('bad-argument', `${what} must be ${allowed}, but got ${formatValue(given)}.`);
}
