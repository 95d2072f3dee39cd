import { oneOf } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import type { Rgba } from '../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { Panel, Row } from '../../features/ui/containers.js';
import { Label } from '../../features/ui/label.js';
import { checkPlacement } from '../../features/ui/placement.js';
import type { Anchor } from '../../features/ui/placement.js';
import { LAYOUT_NODE, Widget } from '../../features/ui/widget.js';
import { FrameClock, KEPT_FRAMES } from './frame-clock.js';
import { Profiler } from './profiler.js';
import { TOOL_THEME, ToolTheme } from './tool-theme.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';
import { keepOnTop } from './keep-on-top.js';

/** How much a {@link Probe} shows, and where. */
export interface ProbeOptions {
  /** `'rate'` shows only the frame rate, and `'full'` adds the graph, timings and counts. @defaultValue `'full'` */
  mode?: 'rate' | 'full';
  /** The corner or edge of the screen at which the panel is placed. @defaultValue `'top-right'` */
  anchor?: Anchor;
}

const PROBE_OPTIONS = ['mode', 'anchor'] as const;

/** The seconds between updates. Values are averaged over that time. */
const INTERVAL = 0.5;
const SYSTEMS_SHOWN = 7;
/** The frame time at the top of the graph, in seconds. */
const GRAPH_MAX_TIME = 1 / 20;

const checkMode = (mode: 'rate' | 'full'): 'rate' | 'full' => oneOf("A probe's mode", mode, ['rate', 'full']);
const count = (value: number): string => Math.round(value).toLocaleString('en');

/** Returns green for a frame within a sixtieth of a second, amber within a thirtieth, and red beyond. */
function barColorOf(seconds: number): Rgba {
  if (seconds < 1.05 / 60) return [0.1, 0.6, 0.25, 1];
  if (seconds < 1.05 / 30) return [0.9, 0.5, 0.05, 1];
  return [0.9, 0.08, 0.1, 1];
}

/** A frame time graph, with a bar for each frame. */
class FrameGraph extends Widget {
  constructor(owner: Owner, times: readonly number[]) {
    super(owner, { height: 40 });
    this[LAYOUT_NODE].behavior = {
      paint(painter, rect) {
        const width = rect.width / KEPT_FRAMES;
        painter.box(rect, [0, 0, 0, 0.4]);
        times.forEach((seconds, i) => {
          const height = rect.height * Math.min(1, seconds / GRAPH_MAX_TIME);
          const bar = {
            x: rect.x + (KEPT_FRAMES - times.length + i) * width,
            y: rect.y + rect.height - height,
            width,
            height,
          };
          painter.box(bar, barColorOf(seconds));
        });
      },
    };
  }
}

/**
 * A stats overlay with an FPS counter and a profiler. In full mode, it shows a frame time graph, the main thread's time
 * in the slowest hooks and systems, draw calls and other counts. It does not measure GPU time.
 *
 * @example
 * ```ts
 * new Probe(engine, { mode: 'rate' });
 * ```
 */
export class Probe extends Overlay<never> {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = PROBE_OPTIONS;

  /** @internal */
  readonly [TOOL] = true;
  readonly #clock: FrameClock;
  readonly #profiler: Profiler;
  readonly #panel: Panel;
  readonly #rate: Label;
  readonly #graph: FrameGraph;
  readonly #table: Row;
  readonly #columns: Label[];
  #mode: 'rate' | 'full' = 'full';
  #period = { seconds: 0, frames: 0, uploaded: 0 };

  /**
   * Opens the overlay. Destroy it to close it.
   *
   * @param owner - The owner. Pass the engine to keep the overlay across scenes.
   * @param options - The mode and the position.
   * @throws {@link ProsceniumError} `bad-argument` if the mode or the anchor is invalid.
   */
  constructor(owner: Owner, options: ProbeOptions = {}) {
    checkConstructorOptions(new.target, options, PROBE_OPTIONS, owner);
    const { mode = 'full', anchor = 'top-right' } = options;
    checkMode(mode);
    checkPlacement({ anchor });
    super(owner);
    const { runtime } = this[LIFETIME].context;
    new ToolTheme(this);
    this.#profiler = new Profiler(runtime);
    this.#clock = new FrameClock(runtime.engine, (seconds) => this.#update(seconds));
    this.#panel = new Panel(this, { anchor, padding: 8, gap: 6, solid: false, background: TOOL_THEME.panel });
    this.#rate = new Label(this.#panel, { text: '– fps', weight: 700 });
    this.#graph = new FrameGraph(this.#panel, this.#clock.times);
    this.#table = new Row(this.#panel, { align: 'start', justify: 'between' });
    this.#columns = [new Label(this.#table, { color: TOOL_THEME.muted }), new Label(this.#table, { align: 'right' })];
    this.#period.uploaded = runtime.ports.device.counts.bytesUploaded;
    this.mode = mode;
  }

  /**
   * `'rate'` to show only the frame rate, or `'full'` to add the graph, timings and counts.
   *
   * @throws {@link ProsceniumError} `bad-argument` if it is set to any other value.
   */
  get mode(): 'rate' | 'full' {
    return this.#mode;
  }

  set mode(mode: 'rate' | 'full') {
    this.#mode = checkMode(mode);
    this.#table.visible = mode === 'full';
    this.#graph.visible = mode === 'full';
    this.#panel.place({ width: mode === 'full' ? 2 * KEPT_FRAMES + 16 : undefined });
    if (mode === 'rate') this.#profiler.stop();
  }

  override [END](): void {
    super[END]();
    this.#clock.destroy();
    this.#profiler.stop();
  }

  #update(seconds: number): void {
    const period = this.#period;
    keepOnTop(this);
    if (this.#mode === 'full') {
      this.#profiler.sync();
      this.#graph[LAYOUT_NODE].invalidatePaint();
    }
    period.frames++;
    period.seconds += seconds;
    if (period.seconds < INTERVAL - 1e-9) return;
    const { engine, ports } = this[LIFETIME].context.runtime;
    const { rate } = this.#clock;
    const { stats } = engine;
    const uploaded = ports.device.counts.bytesUploaded;
    const heap = (performance as { memory?: { usedJSHeapSize: number } }).memory?.usedJSHeapSize;
    const times = this.#profiler.take().slice(0, SYSTEMS_SHOWN);
    const rows = [
      ...times.map(([name, total]) => [name.slice(0, 18), `${(total / period.frames).toFixed(2)} ms`]),
      ['Draws', count(stats.drawCalls)],
      ['Triangles', count(stats.triangles)],
      ['Entities', count(stats.entities)],
      ['Textures, buffers', `${stats.textures}, ${stats.buffers}`],
      ['Upload per frame', `${count((uploaded - period.uploaded) / period.frames / 1000)} kB`],
      ...(heap ? [['Heap', `${count(heap / 1e6)} MB`]] : []),
    ];
    this.#rate.text = `${count(rate)} fps${this.#mode === 'full' ? `  ${(1000 / rate).toFixed(1)} ms` : ''}`;
    this.#columns.forEach((column, i) => {
      column.text = rows.map((row) => row[i]).join('\n');
    });
    this.#period = { seconds: 0, frames: 0, uploaded };
  }
}
