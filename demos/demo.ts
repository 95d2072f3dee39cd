import type { Engine } from 'proscenium';

/** What the launcher gives a demo. It destroys the engine, and aborts the signal, when the visitor leaves. */
export interface DemoHost {
  readonly engine: Engine;
  /** For HTML controls of the demo's own. */
  readonly panel: HTMLElement;
  readonly signal: AbortSignal;
}
