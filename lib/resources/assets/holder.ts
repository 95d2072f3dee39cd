import type { Ports } from '../../gpu/ports.js';
import type { AssetCache } from './cache.js';

/** @internal What all of one engine's holders have in common. */
export interface AssetStore {
  readonly ports: Ports;
  readonly root: URL;
  readonly warn: (message: string) => void;
  /** Made by the first load, so that a game with no files carries no code to read them. */
  cache?: AssetCache;
}

/** Holds assets, and lets them all go at once. */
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

  /** Runs `cleanup` when this holder lets go; at once, if it already has. */
  onRelease(cleanup: () => void): void {
    if (!this.#cleanups?.push(cleanup)) cleanup();
  }

  /** @internal */
  onClose(closer: () => void): void {
    if (!this.#closers?.push(closer)) closer();
  }

  /** @internal Stops waiting for what it has asked for, but keeps hold of it, for the next scene to take its share. */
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
