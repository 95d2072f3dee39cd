import { positive } from '../core/checks.js';
import { LIFETIME } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { pendingTasksOf } from '../engine/pending-tasks.js';
import type { Owner } from '../engine/owner.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import { isUrl, openBytes, titleOf } from '../platform/http/ranged-file.js';
import { BYTES, MediaElement } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { PlaybackSession } from './stream-reader.js';
import { locateMedia } from './locate.js';
import type { MediaFile } from './locate.js';

/** Options of {@link FileSource}. */
export interface FileSourceOptions extends MediaElementOptions {
  /** The seconds that a server may send no data before that is an error. Default 10. */
  stallTimeout?: number;
}

const FILE_SOURCE_OPTIONS = ['stallTimeout', 'name'] as const;

/** A source that reads the bytes of a file on demand. It reads from a server with range requests. */
export class FileSource extends MediaElement {
  static readonly [OPTION_NAMES]: readonly string[] = FILE_SOURCE_OPTIONS;

  readonly #file: ReturnType<typeof locateMedia>;
  readonly #stallTimeout: number;

  /** A string is a file name under the engine's `root`. */
  constructor(owner: Owner, file: MediaFile, options: FileSourceOptions = {}) {
    checkConstructorOptions(new.target, options, FILE_SOURCE_OPTIONS, owner);
    const located = locateMedia(owner, file);
    const stallTimeout = positive('A stallTimeout', options.stallTimeout ?? 10);
    super(owner, options, undefined, [{ type: 'bytes' }]);
    this.#file = located;
    this.#stallTimeout = stallTimeout;
  }

  /** @internal */
  override async [BYTES]({ signal }: PlaybackSession): Promise<{ bytes: ByteSource; name: string }> {
    const pendingTasks = pendingTasksOf(this);
    const { runtime } = this[LIFETIME].context;
    const options = { signal, stallTimeout: this.#stallTimeout, warn: (message: string) => runtime.warn(message) };
    const file = await pendingTasks.track(openBytes(this.#file.source, options));
    const bytes: ByteSource = {
      get size() {
        return file.size;
      },
      seekable: file.seekable,
      keepsAll: file.keepsAll,
      read: (start, end) => pendingTasks.track(file.read(start, end)),
    };
    const { source, name } = this.#file;
    return { bytes, name: isUrl(source) ? name : titleOf(source) };
  }
}
