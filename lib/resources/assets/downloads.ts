import { integer, positive } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { readFile } from '../../platform/browser/browser-files.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import type { Platform } from '../../platform/platform.js';

/** The concurrency, retries and timeout of an engine's downloads, for {@link configureDownloads}. */
export interface DownloadOptions {
  /**
   * How many files are downloaded at once, from 1 to 64. Preloading uses at most half as many, rounded up.
   *
   * @defaultValue 6
   */
  concurrency?: number;
  /** How many times a download is retried after a `network` error, from 0 to 10. @defaultValue 3 */
  retries?: number;
  /**
   * The delay before the first retry, in seconds. Each later retry waits three times as long, up to 30 seconds.
   *
   * @defaultValue 0.2
   */
  retryDelay?: number;
  /** How long a download may receive no data before it fails with a `network` error, in seconds. @defaultValue 30 */
  stallTimeout?: number;
}

export const DOWNLOAD_OPTIONS = ['concurrency', 'retries', 'retryDelay', 'stallTimeout'] as const;

/** @internal The object that requests a download. */
export interface DownloadRequester {
  /** False while no scene is waiting for it. */
  readonly urgent: boolean;
  readonly closed: boolean;
  onClose(closer: () => void): void;
}

const MAX_FILE_BYTES = 2 ** 30;
const MAX_DELAY = 30;
/** The longest delay that `setTimeout` accepts, in milliseconds. */
const MAX_TIMEOUT = 2 ** 31 - 1;

export function checkFileSize(url: URL, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new ProsceniumError('limit', `${nameOf(url)} has ${bytes} bytes, over the limit of 1 GiB. Split it.`);
}

interface QueuedDownload {
  readonly requester: DownloadRequester;
  readonly start: () => void;
}

/** @internal A download queue. It limits concurrency, starts urgent downloads first, and retries network failures. */
export class Downloads {
  #settings: Required<DownloadOptions> = { concurrency: 6, retries: 3, retryDelay: 0.2, stallTimeout: 30 };
  readonly #waiting = new Set<QueuedDownload>();
  readonly #active = new Set<QueuedDownload>();

  get isBusy(): boolean {
    return this.#active.size > 0;
  }

  configure(changes: DownloadOptions): void {
    const old = this.#settings;
    this.#settings = {
      concurrency: integer('The concurrency of downloads', changes.concurrency ?? old.concurrency, 1, 64),
      retries: integer('The retries of a download', changes.retries ?? old.retries, 0, 10),
      retryDelay: positive('The retryDelay of a download', changes.retryDelay ?? old.retryDelay),
      stallTimeout: positive('The stallTimeout of a download', changes.stallTimeout ?? old.stallTimeout),
    };
    this.startWaiting();
  }

  /**
   * Starts as many waiting downloads as the limit allows. Only urgent downloads can delay an urgent download, so a
   * scene is never held up by downloads that the previous scene left unfinished.
   */
  startWaiting(): void {
    const { concurrency } = this.#settings;
    let available = concurrency;
    for (const { requester } of this.#active) if (requester.urgent) available--;
    for (const download of this.#waiting) {
      if (available <= 0) return;
      if (!download.requester.urgent) continue;
      this.#start(download);
      available--;
    }
    for (const download of this.#waiting) {
      if (this.#active.size >= Math.ceil(concurrency / 2)) return;
      this.#start(download);
    }
  }

  async read(
    platform: Platform,
    url: URL,
    requester: DownloadRequester,
    onProgress: (loaded: number, total: number) => void,
  ): Promise<Uint8Array> {
    let abort = (): void => {};
    let timer = undefined as ReturnType<typeof setTimeout> | undefined;
    let download!: QueuedDownload;
    const wait = (begin: (resolve: () => void) => void): Promise<void> =>
      new Promise((resolve) => {
        if (requester.closed) return resolve();
        abort = resolve;
        begin(resolve);
      });

    const attempt = async (): Promise<Uint8Array> => {
      const controller = new AbortController();
      const { stallTimeout } = this.#settings;
      const resetStallTimer = (): void => {
        clearTimeout(timer);
        timer = setTimeout(abort, Math.min(stallTimeout * 1000, MAX_TIMEOUT));
      };
      const handleProgress = (loaded: number, total: number): void => {
        checkFileSize(url, Math.max(loaded, total));
        if (controller.signal.aborted) return;
        resetStallTimer();
        onProgress(loaded, total);
      };
      abort = () => controller.abort();
      resetStallTimer();
      try {
        return await readFile(platform, url, { signal: controller.signal, onProgress: handleProgress });
      } catch (cause) {
        if (!controller.signal.aborted) throw cause;
        throw new ProsceniumError('network', `No data arrived from ${nameOf(url)} for ${stallTimeout} s.`, { cause });
      } finally {
        controller.abort();
        clearTimeout(timer);
      }
    };

    requester.onClose(() => abort());
    try {
      await wait((start) => {
        download = { requester, start };
        this.#waiting.add(download);
        this.startWaiting();
      });
      for (let retry = 0; !requester.closed; retry++) {
        try {
          return await attempt();
        } catch (error) {
          const { retries, retryDelay } = this.#settings;
          if ((error as ProsceniumError)?.code !== 'network' || retry >= retries) throw error;
          await wait((resume) => {
            timer = setTimeout(resume, 1000 * Math.min(retryDelay * 3 ** retry, MAX_DELAY));
          });
        }
      }
      throw canceledError(url);
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(download);
      if (this.#active.delete(download)) this.startWaiting();
    }
  }

  #start(download: QueuedDownload): void {
    this.#waiting.delete(download);
    this.#active.add(download);
    download.start();
  }
}

export function canceledError(url: URL): ProsceniumError {
  return new ProsceniumError('destroyed', `${nameOf(url)} was not loaded, because its scene or engine was destroyed.`);
}
