/** A promise with its `resolve` and `reject` exposed, like `Promise.withResolvers`, which Node 20 lacks. */
export class Deferred<T> {
  resolve!: (value: T) => void;
  reject!: (error: unknown) => void;
  readonly promise = new Promise<T>((resolve, reject) => {
    this.resolve = resolve;
    this.reject = reject;
  });

  /** Suppresses the unhandled rejection report, for an error that reaches the user another way. */
  markHandled(): this {
    this.promise.catch(() => {});
    return this;
  }
}
