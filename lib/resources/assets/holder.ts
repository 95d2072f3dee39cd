import type { Ports } from '../../gpu/ports.js';
import type { AssetCache } from './cache.js';

/** @internal The state that all of one engine's asset holders share. */
export interface AssetStore {
  readonly ports: Ports;
  readonly root: URL;
  readonly warn: (message: string) => void;
  /** The engine's `GpuCache`, for the loaders. This layer is below the renderer, and so cannot name the type. */
  readonly gpu: object;
  /** Created by the first load, so that a game with no files does not bundle the code that reads them. */
  cache?: AssetCache;
}

/** An object that keeps assets loaded, and releases them all at once. {@link Assets} and {@link AssetJob} extend it. */
export class AssetHolder {
  /** @internal */
  readonly store: AssetStore;
  #closers: (() => void)[] | undefined = [];
  #cleanups: (() => void)[] | undefined = [];

  /** @internal */
  constructor(store: AssetStore) {
    this.store = store;
  }

  /** @internal */
  get closed(): boolean {
    return !this.#closers;
  }

  /**
   * Registers a function that frees a resource when this holder is released. The newest function runs first.
   *
   * @param cleanup - The function to call. It is called immediately if the holder has already been released.
   */
  onRelease(cleanup: () => void): void {
    if (this.#cleanups) this.#cleanups.push(cleanup);
    else cleanup();
  }

  /** @internal */
  onClose(closer: () => void): void {
    if (this.#closers) this.#closers.push(closer);
    else closer();
  }

  /** @internal Stops waiting for its pending loads, but keeps its references, so that the next scene can reuse them. */
  close(): void {
    const closers = this.#closers;
    this.#closers = undefined;
    closers?.forEach((closer) => closer());
  }

  /** @internal */
  release(): void {
    this.close();
    const cleanups = this.#cleanups;
    this.#cleanups = undefined;
    cleanups?.reverse().forEach((cleanup) => cleanup());
  }
}
