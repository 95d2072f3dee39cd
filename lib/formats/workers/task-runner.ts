/** The functions that a worker's script offers, by name. Their arguments and results are plain data. */
export type Tasks = Record<string, (...args: never[]) => unknown>;

export type ResultOf<Task extends Tasks[string]> = Awaited<ReturnType<Task>>;

export interface ScriptSource {
  readonly source: string;
  /** The packed WebAssembly that the script runs. It is sent to the worker, so that a game ships only one copy. */
  readonly wasm?: string;
}

/** A worker's script, which is downloaded only when it is needed. */
export interface WorkerScript<Offered extends Tasks = Tasks> {
  readonly load: () => Promise<ScriptSource>;
  /** It only carries a type. */
  readonly tasks?: Offered;
}

/** The most workers that an engine decodes files with. Each needs memory for a whole file. */
export const MAX_WORKERS = 4;

/** Keeps the decoding of one asset from blocking the page. Its promises reject with `destroyed` if that is released. */
export interface TaskRunner {
  /** False if workers do not exist, or if the page has refused to start one. */
  readonly hasWorkers: boolean;
  /** Starts to download a script that will soon be needed. */
  prefetch(script: WorkerScript): void;
  /**
   * Runs a task in a worker. Resolves with `undefined` if no worker could finish it, and the caller must then do the
   * work itself. The typed arrays in `args` are copied, except `movable`, which may be left detached and empty.
   */
  offload<Offered extends Tasks, Name extends keyof Offered & string>(
    script: WorkerScript<Offered>,
    name: Name,
    args: Parameters<Offered[Name]>,
    movable?: Uint8Array,
  ): Promise<ResultOf<Offered[Name]> | undefined>;
  /** Does work on the main thread, after letting the page draw and take input if that is overdue. */
  run<Result>(work: () => Result): Promise<Result>;
  /** Does the same as `run` for each item in turn. */
  map<Item, Result>(items: Iterable<Item>, work: (item: Item) => Result): Promise<Result[]>;
}
