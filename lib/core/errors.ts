/** Each code has an entry in docs/errors.md. */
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

/** The class of every error that the engine throws. Branch on `code`; the message is for people and may be reworded. */
export class ProsceniumError extends Error {
  override readonly name = 'ProsceniumError';
  readonly code: ErrorCode;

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

/** Creates the error for an invalid argument: "`what` must be `allowed`, but got `given`". */
export function badArgument(what: string, allowed: string, given: unknown): ProsceniumError {
  return new ProsceniumError('bad-argument', `${what} must be ${allowed}, but got ${formatValue(given)}.`);
}
