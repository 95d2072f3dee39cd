/** A handle to a worker thread. */
export interface WorkerHandle {
  /** Throws if the message cannot be cloned. The buffers in `transfer` are moved to the worker, and left empty. */
  post(message: unknown, transfer?: Transferable[]): void;
  stop(): void;
}

export const coreCount = (): number => globalThis.navigator?.hardwareConcurrency ?? 1;

export const hasWorkers = (): boolean => typeof Worker === 'function';

/** Returns whether memory can be shared with workers. */
export const canShareMemory = (): boolean => globalThis.crossOriginIsolated === true;

/** Runs a script in a worker, if workers exist. `onFailure` is called if it dies or a security policy forbids it. */
export function startWorker(
  source: string,
  onMessage: (message: unknown) => void,
  onFailure: () => void,
): WorkerHandle | undefined {
  if (!hasWorkers()) return undefined;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    const worker = new Worker(url);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onmessageerror = () => onFailure();
    worker.onerror = (event) => {
      event.preventDefault();
      onFailure();
    };
    return { post: (message, transfer = []) => worker.postMessage(message, transfer), stop: () => worker.terminate() };
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
}
