/** A promise with its two ends exposed: `Promise.withResolvers`, which Node 20 lacks. */
export class Deferred<T> {
  resolve!: (value: T) => void;
  reject!: (error: unknown) => void;
  readonly promise = new Promise<T>((resolve, reject) => {
    this.resolve = resolve;
    this.reject = reject;
  });

  /** Says that a rejection reaches the user another way, so the runtime need not report it as unhandled. */
  markHandled(): this {
    this.promise.catch(() => {});
    return this;
  }
}
