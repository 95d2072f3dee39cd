import { messageOf, ProsceniumError } from '../../core/errors.js';
import { missingFile } from './fetch-file.js';

export interface Patience {
  readonly signal: AbortSignal;
  /** In seconds. */
  readonly stallTimeout: number;
  /** The requests under way, for whoever hears `signal` to close. */
  readonly requests: Set<WatchedRequest>;
}

export const unreachable = (url: URL, reason: string, cause?: unknown): ProsceniumError =>
  new ProsceniumError('network', `Could not read ${url.href}: ${reason}. Check the connection.`, { cause });

/** One GET request, which fails if the server keeps it waiting for too long. No timer runs while nothing waits. */
export class WatchedRequest {
  stalled = false;
  readonly #url: URL;
  readonly #patience: Patience;
  readonly #controller = new AbortController();
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(url: URL, patience: Patience) {
    this.#url = url;
    this.#patience = patience;
    patience.requests.add(this);
    if (patience.signal.aborted) this.close();
  }

  /** Resolves with a success, or with the 416 that says that a range is past the end. */
  async send(range?: string, cache?: RequestCache): Promise<Response> {
    const headers = range ? { range: `bytes=${range}` } : undefined;
    const response = await this.#watch(fetch(this.#url.href, { headers, cache, signal: this.#controller.signal }));
    const { ok, status, body } = response;
    this.#reader = body?.getReader();
    if (ok || status === 416) return response;
    this.close();
    const mayPass = status >= 500 || status === 408 || status === 429;
    throw (mayPass ? unreachable : missingFile)(this.#url, `the server answered ${status}`);
  }

  /** The next piece of the body, or `undefined` at its end. */
  async pull(): Promise<Uint8Array | undefined> {
    return this.#reader && (await this.#watch(this.#reader.read())).value;
  }

  close(): void {
    this.#patience.requests.delete(this);
    this.#controller.abort();
  }

  async #watch<T>(work: Promise<T>): Promise<T> {
    const { stallTimeout } = this.#patience;
    const giveUp = (): void => {
      this.stalled = true;
      this.close();
    };
    const timer = setTimeout(giveUp, Math.min(1000 * stallTimeout, 2 ** 31 - 1));
    try {
      return await work;
    } catch (cause) {
      this.close();
      const reason = this.stalled
        ? `the server stalled, and sent nothing for ${stallTimeout} s`
        : `the connection failed (${messageOf(cause)})`;
      throw unreachable(this.#url, reason, cause);
    } finally {
      clearTimeout(timer);
    }
  }
}
