import { integer, positive } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { readFile } from '../../platform/browser/browser-files.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import type { Platform } from '../../platform/platform.js';

/** What `configureDownloads` takes. */
export interface DownloadOptions {
  /** How many files are read at once, from 1 to 64. Preloading takes at most half as many. Default 6. */
  concurrency?: number;
  /** How many more times a file is asked for after a `network` error, from 0 to 10. Default 3. */
  retries?: number;
  /** Seconds before the first retry. Each later one waits three times as long, up to 30. Default 0.2. */
  retryDelay?: number;
  /** Seconds with nothing arriving, after which the network is taken to have failed. Default 30. */
  stallTimeout?: number;
}

/** @internal Whoever wants a file. */
export interface DownloadRequester {
  /** False while no scene is waiting for it. */
  readonly urgent: boolean;
  readonly closed: boolean;
  onClose(closer: () => void): void;
}

const MAX_FILE_BYTES = 2 ** 30;
const MAX_DELAY = 30;

export function checkFileSize(url: URL, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new ProsceniumError('limit', `${nameOf(url)} has ${bytes} bytes, over the limit of 1 GiB. Split it.`);
}

interface QueuedDownload {
  readonly customer: DownloadRequester;
  readonly start: () => void;
}

/** @internal Reads files a few at a time, the urgent first, and tries again when the network fails. */
export class Downloads {
  #settings: Required<DownloadOptions> = { concurrency: 6, retries: 3, retryDelay: 0.2, stallTimeout: 30 };
  readonly #waiting = new Set<QueuedDownload>();
  readonly #active = new Set<QueuedDownload>();

  configure(changes: DownloadOptions): void {
    const old = this.#settings;
    this.#settings = {
      concurrency: integer('The concurrency of downloads', changes.concurrency ?? old.concurrency, 1, 64),
      retries: integer('The retries of a download', changes.retries ?? old.retries, 0, 10),
      retryDelay: positive('The retryDelay of a download', changes.retryDelay ?? old.retryDelay),
      stallTimeout: positive('The stallTimeout of a download', changes.stallTimeout ?? old.stallTimeout),
    };
    this.review();
  }

  /**
   * Starts what there is room for. Only urgent reads can keep an urgent one waiting, so a scene is never held up by
   * what the last one left unfinished.
   */
  review(): void {
    const { concurrency } = this.#settings;
    let room = concurrency;
    for (const { customer } of this.#active) if (customer.urgent) room--;
    for (const turn of this.#waiting) {
      if (room <= 0) return;
      if (!turn.customer.urgent) continue;
      this.#start(turn);
      room--;
    }
    for (const turn of this.#waiting) {
      if (this.#active.size >= Math.ceil(concurrency / 2)) return;
      this.#start(turn);
    }
  }

  async read(
    platform: Platform,
    url: URL,
    customer: DownloadRequester,
    onProgress: (loaded: number, total: number) => void,
  ): Promise<Uint8Array> {
    let abort = (): void => {};
    let timer = undefined as ReturnType<typeof setTimeout> | undefined;
    let turn!: QueuedDownload;
    const wait = (begin: (resolve: () => void) => void): Promise<void> =>
      new Promise((resolve) => (customer.closed ? resolve() : begin((abort = resolve))));

    const attempt = async (): Promise<Uint8Array> => {
      const controller = new AbortController();
      const { stallTimeout } = this.#settings;
      const watch = (): void => {
        clearTimeout(timer);
        timer = setTimeout(abort, Math.min(stallTimeout * 1000, 2 ** 31 - 1));
      };
      const hear = (loaded: number, total: number): void => {
        checkFileSize(url, Math.max(loaded, total));
        if (controller.signal.aborted) return;
        watch();
        onProgress(loaded, total);
      };
      abort = () => controller.abort();
      watch();
      try {
        return await readFile(platform, url, { signal: controller.signal, onProgress: hear });
      } catch (cause) {
        if (!controller.signal.aborted) throw cause;
        throw new ProsceniumError('network', `Nothing of ${nameOf(url)} arrived for ${stallTimeout} s.`, { cause });
      } finally {
        controller.abort();
        clearTimeout(timer);
      }
    };

    customer.onClose(() => abort());
    try {
      await wait((start) => {
        this.#waiting.add((turn = { customer, start }));
        this.review();
      });
      for (let retry = 0; !customer.closed; retry++) {
        try {
          return await attempt();
        } catch (error) {
          const { retries, retryDelay } = this.#settings;
          if ((error as ProsceniumError)?.code !== 'network' || retry >= retries) throw error;
          await wait((resume) => (timer = setTimeout(resume, 1000 * Math.min(retryDelay * 3 ** retry, MAX_DELAY))));
        }
      }
      throw calledOff(url);
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(turn);
      if (this.#active.delete(turn)) this.review();
    }
  }

  #start(turn: QueuedDownload): void {
    this.#waiting.delete(turn);
    this.#active.add(turn);
    turn.start();
  }
}

export function calledOff(url: URL): ProsceniumError {
  return new ProsceniumError('destroyed', `${nameOf(url)} was not loaded, because its scene or engine has gone.`);
}
