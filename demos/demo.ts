import type { Engine } from 'proscenium';

/** What the launcher gives a demo. It destroys the engine, and aborts the signal, when the visitor leaves. */
export interface DemoHost {
  readonly engine: Engine;
  /** Beside the canvas, for what only HTML can do. */
  readonly panel: HTMLElement;
  readonly signal: AbortSignal;
}
