import { decodeBytes } from '../text.js';
import type { Chapter, MediaContainer, MediaStreamInfo, MediaTags, Probe } from './media-info.js';
import { checkCount, MAX_STREAMS } from './bit-reader.js';

const MAX_TAGS = 1000;
const MAX_CHAPTERS = 10_000;
/** The maximum length of a tag, in characters. */
const MAX_TEXT = 2 ** 16;
const TAG_NAMES = new Map([
  ['tracknumber', 'track'],
  ['part_number', 'track'],
  ['discnumber', 'disc'],
  ['albumartist', 'album_artist'],
  ['date_released', 'date'],
]);

/** Decodes text up to its first zero byte, as UTF-8 or else Windows-1252. */
export function textOf(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeBytes(end < 0 ? bytes : bytes.subarray(0, end));
}

/** Collects tags. Several values for one name are joined. */
export class Tags {
  readonly #values = new Map<string, string>();

  add(name: string, value: string | undefined): this {
    const lower = name.slice(0, 256).toLowerCase();
    const key = TAG_NAMES.get(lower) ?? lower;
    const old = this.#values.get(key);
    const text = value?.trim();
    if (!text || text === old || !key || key === '__proto__') return this;
    if (old === undefined ? this.#values.size < MAX_TAGS : old.length < MAX_TEXT)
      this.#values.set(key, (old ? `${old}; ${text}` : text).slice(0, MAX_TEXT));
    return this;
  }

  /** Adds a tag unless it is already set. Use it for a less reliable source of the same tag. */
  addIfNew(name: string, value: string | undefined): this {
    return this.#values.has(name) ? this : this.add(name, value);
  }

  get all(): MediaTags {
    return Object.fromEntries(this.#values);
  }
}

/** Returns a copy of an object without the fields that JSON would lose or change. */
export function defined<T extends object>(object: T): T {
  const isKept = (value: unknown): boolean =>
    value !== undefined && (typeof value !== 'number' || Number.isFinite(value));
  return Object.fromEntries(Object.entries(object).filter(([, value]) => isKept(value))) as T;
}

/** Rounds to a number of decimal places. Returns `undefined` unless the result is finite and above 0. */
export function rounded(value: number | undefined, places = 0): number | undefined {
  const result = Number(value?.toFixed(places));
  return result > 0 && result < Infinity ? result : undefined;
}

/** Accumulates the information about a file while it is being probed. */
export class MediaInfoBuilder {
  duration: number | undefined;
  durationEstimated = false;
  truncated = false;
  attachedPictures = 0;
  dataStreams = 0;
  readonly tags = new Tags();
  readonly streams: MediaStreamInfo[] = [];
  readonly chapters: Chapter[] = [];
  readonly #configs = new Map<number, Uint8Array>();

  addStream(stream: MediaStreamInfo, config?: Uint8Array): void {
    checkCount(this.streams.push(defined(stream)), MAX_STREAMS, 'streams');
    if (config?.length) this.#configs.set(stream.id, new Uint8Array(config));
  }

  addChapter(title: string, start: number, end?: number): void {
    if (!(start >= 0 && start < Infinity)) return;
    const chapter = { title: title.slice(0, MAX_TEXT), start, end: end !== undefined && end > start ? end : undefined };
    checkCount(this.chapters.push(defined(chapter)), MAX_CHAPTERS, 'chapters');
  }

  finish(container: MediaContainer, cues?: Probe['cues']): Probe {
    const { streams, attachedPictures, dataStreams } = this;
    const duration = this.duration === 0 ? 0 : (rounded(this.duration, 6) ?? null);
    const info = {
      container,
      duration,
      ...(this.durationEstimated && duration !== null && { durationEstimated: true as const }),
      ...(this.truncated && { truncated: true as const }),
      tags: this.tags.all,
      chapters: this.chapters.sort((a, b) => a.start - b.start),
      streams,
      attachedPictures,
      dataStreams,
    };
    return { info, configs: this.#configs, ...(cues && { cues }) };
  }
}
