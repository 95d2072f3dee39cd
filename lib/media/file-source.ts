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

/** The name of a {@link FileSource}, and how long it waits for a server. */
export interface FileSourceOptions extends MediaElementOptions {
  /**
   * How long a server may send no data before playback fails with a `network` error, in seconds. Greater than 0.
   *
   * @defaultValue 10
   */
  stallTimeout?: number;
}

const FILE_SOURCE_OPTIONS = ['stallTimeout', 'name'] as const;

/**
 * A pipeline source that reads the bytes of a file on demand. It streams from a server with HTTP range requests.
 *
 * @example
 * ```ts
 * const demuxer = new FileSource(pipeline, 'intro.webm').link(new Demuxer(pipeline));
 * ```
 */
export class FileSource extends MediaElement {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = FILE_SOURCE_OPTIONS;

  readonly #file: ReturnType<typeof locateMedia>;
  readonly #stallTimeout: number;

  /**
   * Creates the source. Nothing is read until the pipeline opens.
   *
   * @param owner - The owner, usually the pipeline. The source is destroyed with it.
   * @param file - A file name under the engine's `root`, a `URL`, a `Blob` or bytes.
   * @param options - The element's name and its stall timeout.
   * @throws {@link ProsceniumError} `bad-argument` if `file` or an option is invalid, which includes an absolute URL in
   *   a string. `missing-file` if a mounted folder does not have the file.
   */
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
