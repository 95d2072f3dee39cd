import source from 'worker:kits/graph-viewer/forces.worker.ts';
import { callable, integer, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity, pow } from '../../index.js';
import { ForceSimulation } from './forces.js';
import type { ForceProblem, ForceReport, Pins } from './forces.js';
import { ACTIVE_LAYOUT, GraphView, DRAGGED_NODES } from './graph-view.js';
import { spacingOf } from './layouts.js';

/** The length, spacing and callbacks of a {@link ForceLayout} simulation. */
export interface ForceLayoutOptions {
  /** The number of simulation steps, from 1 to 10,000. @defaultValue 200 */
  iterations?: number;
  /**
   * The rest length of a link, in world units. Greater than 0. If omitted, it is the typical distance between the
   * nodes' own positions, or 30 if they have none.
   */
  spacing?: number;
  /**
   * Whether to simulate in a web worker. If `false`, or if workers are unavailable, the layout runs on the main thread
   * at one iteration per tick. Only then is it deterministic in a replay.
   *
   * @defaultValue `true`
   */
  worker?: boolean;
  /** Called in each tick in which the nodes have moved, with the progress from 0 to 1. */
  onProgress?: (progress: number) => void;
  /** Called after the last iteration. It is not called if the layout is destroyed or replaced early. */
  onEnd?: () => void;
}

/** The simulation's alpha (its temperature, which starts at 1) after the last iteration. */
const FINAL_ALPHA = 0.005;

/**
 * An animated force-directed layout. It moves a view's nodes from their current positions until linked nodes are close
 * together and other nodes are apart. Link weights are ignored. A dragged node pulls its neighbors along.
 *
 * It destroys itself after its last iteration, or when the view gets other positions or another layout.
 *
 * @example
 * ```ts
 * new ForceLayout(view, { onEnd: () => view.fit() });
 * ```
 */
export class ForceLayout extends Entity {
  readonly #view: GraphView;
  readonly #options: ForceLayoutOptions;
  readonly #problem: ForceProblem;
  #worker: Worker | undefined;
  #forces: ForceSimulation | undefined;
  #report: ForceReport | undefined;
  #done = 0;
  #wasPinned = false;

  /**
   * Starts the layout, and ends any layout that the view already has.
   *
   * @param view - The view whose nodes are moved. It owns the layout.
   * @param options - The length, spacing and callbacks of the simulation.
   * @throws {@link ProsceniumError} `bad-argument` if `view` is not a `GraphView` or an option is invalid, or
   *   `unknown-name` if an option is unknown.
   */
  constructor(view: GraphView, options: ForceLayoutOptions = {}) {
    if (!(view instanceof GraphView)) throw badArgument('The owner of a ForceLayout', 'a GraphView', view);
    checkFields("A ForceLayout's options", options, ['iterations', 'spacing', 'worker', 'onProgress', 'onEnd']);
    const { graph, dimensions } = view;
    const iterations = integer('The iterations of a layout', options.iterations ?? 200, 1, 10_000);
    const spacing = positive('The spacing of a layout', options.spacing ?? spacingOf(graph));
    for (const name of ['onProgress', 'onEnd'] as const) if (options[name]) callable(name, options[name]);
    super(view);
    const ends = new Uint32Array(2 * graph.links.length);
    for (const { index, source, target } of graph.links) ends.set([source.index, target.index], 2 * index);
    const cooling = 1 - pow(FINAL_ALPHA, 1 / iterations);
    this.#view = view;
    this.#options = options;
    this.#problem = { positions: view.positions, ends, dimensions, iterations, cooling, spacing };
    view[ACTIVE_LAYOUT]?.destroy();
    view[ACTIVE_LAYOUT] = this;
    if (options.worker !== false && typeof Worker === 'function') this.#startWorker();
  }

  /** The fraction of the iterations that are done, from 0 to 1. */
  get progress(): number {
    return this.#done / this.#problem.iterations;
  }

  override onForward(): void {
    const view = this.#view;
    const pins: Pins = view[DRAGGED_NODES].map((node) => [node.index, ...view.positionOf(node)]);
    if (!this.#worker) {
      this.#forces ??= new ForceSimulation(this.#problem);
      this.#forces.pin(pins);
    } else if (pins.length > 0 || this.#wasPinned) this.#worker.postMessage(pins);
    this.#wasPinned = pins.length > 0;
    const report = this.#worker ? this.#report : this.#forces!.step();
    if (!report) return;
    for (const [index, ...position] of pins) report.positions.set(position, 3 * index);
    view[ACTIVE_LAYOUT] = undefined;
    view.setPositions(report.positions);
    view[ACTIVE_LAYOUT] = this;
    this.#report = undefined;
    this.#done = report.done;
    this.#options.onProgress?.(this.progress);
    if (this.progress < 1) return;
    this.destroy();
    this.#options.onEnd?.();
  }

  override onDestroy(): void {
    this.#stopWorker();
  }

  /** If a content security policy forbids the worker, or the worker fails, the main thread takes over. */
  #startWorker(): void {
    const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    try {
      this.#worker = new Worker(url);
      this.#worker.onmessage = ({ data }: MessageEvent<ForceReport>) => (this.#report = data);
      this.#worker.onerror = (event) => this.#stopWorker(event);
      this.#worker.postMessage(this.#problem);
    } catch {
      this.#stopWorker();
    }
    URL.revokeObjectURL(url);
  }

  #stopWorker(cause?: Event): void {
    cause?.preventDefault();
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
