import type { ByteSource } from '../../formats/media/byte-source.js';
import type { Probe } from '../../formats/media/media-info.js';
import { probeMedia } from '../../formats/media/probe.js';
import { isUrl } from '../../platform/http/ranged-file.js';

type CachedProbe = Pick<Probe, 'info' | 'configs' | 'warnings'>;

/** @internal An LRU cache of probe results. A file is cached only if there is a way to detect that it has changed. */
export class ProbeCache {
  readonly #capacity: number;
  /** The least recently used entry is first. */
  readonly #entries = new Map<string | symbol, CachedProbe & { stamp: string }>();
  /** The cache key of each Blob. A Blob is immutable, and must not be kept alive by the cache. */
  readonly #blobs = new WeakMap<Blob, symbol>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  async probe(source: URL | Blob, bytes: ByteSource): Promise<CachedProbe> {
    const key = isUrl(source) ? source.href : this.#keyOf(source);
    const stamp = isUrl(source) ? bytes.stamp : '';
    const known = this.#entries.get(key);
    this.#entries.delete(key);
    const { info, configs, warnings } = known && known.stamp === stamp ? known : await probeMedia(bytes);
    if (stamp !== undefined) this.#entries.set(key, { info, configs, warnings, stamp });
    if (this.#entries.size > this.#capacity) this.#entries.delete(this.#entries.keys().next().value!);
    // Return a copy, so that one caller's changes do not affect another caller.
    return { info: JSON.parse(JSON.stringify(info)) as Probe['info'], configs, warnings };
  }

  clear(): void {
    this.#entries.clear();
  }

  #keyOf(blob: Blob): symbol {
    if (!this.#blobs.has(blob)) this.#blobs.set(blob, Symbol());
    return this.#blobs.get(blob)!;
  }
}
