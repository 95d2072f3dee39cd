import { Deferred } from './deferred.js';

/** A condition variable. */
export class AsyncCondition {
  #next: Deferred<void> | undefined;

  /** Makes every waiter check its condition again. */
  notify(): void {
    this.#next?.resolve();
    this.#next = undefined;
  }

  /** Resolves once `isMet` returns true. It is checked now and after each `notify`. Rejects if `abort` fires first. */
  async until(isMet: () => boolean, abort?: AbortSignal): Promise<void> {
    const wake = (): void => this.notify();
    while (!abort?.aborted && !isMet()) {
      abort?.addEventListener('abort', wake);
      this.#next ??= new Deferred();
      await this.#next.promise;
      abort?.removeEventListener('abort', wake);
    }
    abort?.throwIfAborted();
  }
}
