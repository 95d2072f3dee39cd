import { Deferred } from './deferred.js';

/** A condition variable. */
export class AsyncCondition {
  #next: Deferred<void> | undefined;

  /** Has everything that waits look again. */
  notify(): void {
    this.#next?.resolve();
    this.#next = undefined;
  }

  /** Resolves once `isMet` says so, asking now and after each `notify`. It rejects if `abort` fires first. */
  async until(isMet: () => boolean, abort?: AbortSignal): Promise<void> {
    const wake = (): void => this.notify();
    while (!abort?.aborted && !isMet()) {
      abort?.addEventListener('abort', wake);
      await (this.#next ??= new Deferred()).promise;
      abort?.removeEventListener('abort', wake);
    }
    abort?.throwIfAborted();
  }
}
