import type { ErrorCode } from '../../core/errors.js';

export interface TaskRequest {
  readonly name: string;
  readonly args: unknown[];
  /** It is sent only with a worker's first task. */
  readonly wasm?: string;
}

/** A worker says `ready` once its script runs, and then answers each request with one of the other replies. */
export type TaskReply =
  | { readonly type: 'ready' }
  | { readonly type: 'result'; readonly result: unknown }
  | { readonly type: 'error'; readonly code: ErrorCode; readonly message: string }
  | { readonly type: 'failure' };

/** Smaller buffers are cloned, because a transfer list of many thousands is slower than copying them. */
const MIN_TRANSFER_BYTES = 1 << 14;

/** Returns the buffers that are worth transferring with a message. */
export function transferListOf(message: object): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const objects = new Set([message]);
  for (const object of objects) {
    if (ArrayBuffer.isView(object)) {
      if (object.buffer.byteLength >= MIN_TRANSFER_BYTES) buffers.add(object.buffer as ArrayBuffer);
      continue;
    }
    const values: Iterable<unknown> = object instanceof Map ? object.values() : Object.values(object);
    for (const value of values) if (typeof value === 'object' && value !== null) objects.add(value);
  }
  return [...buffers];
}
