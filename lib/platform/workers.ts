/** A handle to a worker thread. */
export interface WorkerHandle {
  /** Throws if the message cannot be cloned. */
  post(message: unknown): void;
  stop(): void;
}

export const coreCount = (): number => globalThis.navigator?.hardwareConcurrency ?? 1;

/** Returns whether memory can be shared with workers. */
export const canShareMemory = (): boolean => globalThis.crossOriginIsolated === true;

/** Runs a script in a worker, if workers exist. `onFailure` is called if it dies or a security policy forbids it. */
export function startWorker(
  source: string,
  onMessage: (message: unknown) => void,
  onFailure: () => void,
): WorkerHandle | undefined {
  if (typeof Worker !== 'function') return undefined;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onFailure();
    };
    return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
}
