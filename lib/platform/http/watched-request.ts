import { messageOf, ProsceniumError } from '../../core/errors.js';
import { missingFile } from './fetch-file.js';

export interface RequestContext {
  readonly signal: AbortSignal;
  /** In seconds. */
  readonly stallTimeout: number;
  /** The requests in flight, which the listener on `signal` closes. */
  readonly requests: Set<WatchedRequest>;
}

export const networkError = (url: URL, reason: string, cause?: unknown): ProsceniumError =>
  new ProsceniumError('network', `Could not read ${url.href}: ${reason}. Check the connection.`, { cause });

/** One GET request, which fails if the server stalls for too long. The timer runs only while a caller is waiting. */
export class WatchedRequest {
  stalled = false;
  readonly #url: URL;
  readonly #context: RequestContext;
  readonly #controller = new AbortController();
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(url: URL, context: RequestContext) {
    this.#url = url;
    this.#context = context;
    context.requests.add(this);
    if (context.signal.aborted) this.close();
  }

  /** Resolves with a successful response, or with a 416 for a range past the end. */
  async send(range?: string, cache?: RequestCache): Promise<Response> {
    const headers = range ? { range: `bytes=${range}` } : undefined;
    const response = await this.#watch(fetch(this.#url.href, { headers, cache, signal: this.#controller.signal }));
    const { ok, status, body } = response;
    this.#reader = body?.getReader();
    if (ok || status === 416) return response;
    this.close();
    const isTransient = status >= 500 || status === 408 || status === 429;
    const createError = isTransient ? networkError : missingFile;
    throw createError(this.#url, `the server answered ${status}`);
  }

  /** Returns the next chunk of the body, or `undefined` at its end. */
  async pull(): Promise<Uint8Array | undefined> {
    return this.#reader && (await this.#watch(this.#reader.read())).value;
  }

  close(): void {
    this.#context.requests.delete(this);
    this.#controller.abort();
  }

  async #watch<T>(work: Promise<T>): Promise<T> {
    const { stallTimeout } = this.#context;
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
      throw networkError(this.#url, reason, cause);
    } finally {
      clearTimeout(timer);
    }
  }
}
