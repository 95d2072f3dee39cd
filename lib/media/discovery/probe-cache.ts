import type { ByteSource } from '../../formats/media/byte-source.js';
import type { Probe } from '../../formats/media/media-info.js';
import { probeMedia } from '../../formats/media/probe.js';
import { isUrl } from '../../platform/http/ranged-file.js';

type Kept = Pick<Probe, 'info' | 'configs' | 'warnings'>;

/** @internal What the files last looked at said. A file is kept only if there is a way to tell when it has changed. */
export class ProbeCache {
  readonly #capacity: number;
  /** The least lately used is first. */
  readonly #entries = new Map<string | symbol, Kept & { stamp: string }>();
  /** A Blob never changes, and must not be kept alive by being a key. */
  readonly #blobs = new WeakMap<Blob, symbol>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  async probe(source: URL | Blob, bytes: ByteSource): Promise<Kept> {
    const [key, stamp] = isUrl(source) ? [source.href, bytes.stamp] : [this.#keyOf(source), ''];
    const known = this.#entries.get(key);
    this.#entries.delete(key);
    const { info, configs, warnings } = known && known.stamp === stamp ? known : await probeMedia(bytes);
    if (stamp !== undefined) this.#entries.set(key, { info, configs, warnings, stamp });
    if (this.#entries.size > this.#capacity) this.#entries.delete(this.#entries.keys().next().value!);
    // A copy, so that what one caller does to it reaches no other.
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
