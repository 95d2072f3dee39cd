import { inRange, oneOf, positive } from '../core/checks.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { Lifetime, LIFETIME, RELEASE } from '../core/lifetime.js';
import type { Ports } from '../gpu/ports.js';
import { WebGLDevice } from '../gpu/webgl/webgl-device.js';
import type { ModelsManager } from '../resources/models-manager.js';
import { BrowserPlatform } from '../platform/browser/browser-platform.js';
import type { DataArgument } from './exits.js';
import type { EndCode, Flow, Playable, StartData } from './flow/flow-types.js';
import { GameLoop } from './game-loop.js';
import type { TickGroup } from './tick-group.js';
import type { Overlay } from './overlay.js';
import { PLAN } from './flow/run-plan.js';
import type { RunPlan, TransitionRecord } from './flow/run-plan.js';
import { Runtime } from './runtime.js';
import { isSceneClass } from './scene.js';
import type { Scene } from './scene.js';
import type { SystemClass } from './system.js';

/** What `new Engine` takes. */
export interface EngineOptions {
  /** Needed unless `ports` has both a platform and a device. */
  canvas?: HTMLCanvasElement | null;
  /** `'display'`, the default, runs a frame at each refresh. With `'manual'`, only `step` does. */
  clock?: 'display' | 'manual';
  /** Whether the canvas is multisampled. Default true. */
  antialias?: boolean;
  /**
   * The most device pixels to draw for each CSS pixel, in each direction. Many phones have 3, and 2 draws less than half
   * as many pixels. Default: no limit.
   */
  maxPixelRatio?: number;
  /** For each scene's `random`. Default 0, the same game every time; pass `Date.now()` for a new one. */
  seed?: number | string;
  /** Ticks a second, from 1 to 1,000. Default 60. */
  tickRate?: number;
  /** The folder that asset paths start from. Default: the page's. */
  root?: string | URL;
  /** Stand-ins for the browser's ports. The engine destroys them when it is destroyed. */
  ports?: Partial<Ports>;
  /** Hears of each move from one scene to the next. */
  onTransition?: (record: TransitionRecord) => void;
}

/** What an engine holds now, and what its last frame drew. */
export interface EngineStats {
  /** Of the last frame. */
  drawCalls: number;
  /** Of the last frame's visible meshes. */
  triangles: number;
  /** These and the rest are live counts. */
  entities: number;
  listeners: number;
  buffers: number;
  textures: number;
  programs: number;
}

function openPorts({ canvas, ports = {}, antialias, clock }: EngineOptions): Ports {
  const needCanvas = (): HTMLCanvasElement => {
    if (typeof canvas?.getContext === 'function') return canvas;
    throw badArgument(
      "The engine's canvas",
      "a canvas element (in a test, use play from 'proscenium/testing')",
      canvas,
    );
  };
  // Whoever steps by hand wants to read the picture afterwards.
  const device =
    ports.device ?? new WebGLDevice(needCanvas(), { antialias, preserveDrawingBuffer: clock === 'manual' });
  return { device, platform: ports.platform ?? new BrowserPlatform(needCanvas()), audio: ports.audio };
}

function planOf(game: Playable): RunPlan {
  if (isSceneClass(game)) return { first: { name: game.name, scene: game } };
  const plan = (game as Flow | undefined)?.[PLAN];
  if (plan) return plan;
  throw badArgument('What to run', 'a class that extends Scene, or a flow from defineFlow()', game);
}

/**
 * Runs scenes on a canvas. It is also the owner of whatever must outlive them.
 *
 * @example await new Engine({ canvas }).run(flow);
 */
export class Engine {
  readonly [LIFETIME]: Lifetime<TickGroup>;
  readonly ports: Ports;
  /** Models for every scene. */
  readonly models: ModelsManager;

  readonly #runtime: Runtime;
  readonly #loop: GameLoop;
  readonly #clock: 'display' | 'manual';

  constructor(options: EngineOptions = {}) {
    const { clock = 'display', tickRate = 60, seed = 0, root = '', maxPixelRatio = Infinity, onTransition } = options;
    this.#clock = oneOf("The engine's clock", clock, ['display', 'manual']);
    inRange("The engine's tickRate", tickRate, 1, 1000);
    if (maxPixelRatio !== Infinity) positive("The engine's maxPixelRatio", maxPixelRatio);
    this.ports = openPorts(options);
    this.#runtime = new Runtime(this, this.ports, { tickRate, seed, root, clock });
    if (maxPixelRatio < Infinity) this.#limitPixelRatio(maxPixelRatio);
    this[LIFETIME] = new Lifetime(this, this.#runtime.root);
    this.models = this.#runtime.assets.models;
    this.#loop = new GameLoop(this.#runtime, onTransition);
  }

  /** The scene now running. While the next one loads, it is the loading screen or `undefined`. */
  get scene(): Scene | undefined {
    return this.#runtime.stage?.scene;
  }

  /** The open overlays, bottom first. */
  get overlays(): Overlay[] {
    return this.#runtime.overlays.map((layer) => layer.host as Overlay);
  }

  /** The data of the exit that ended the last run. */
  get exitData(): unknown {
    return this.#loop.director.exitData;
  }

  /** A new snapshot at each read. */
  get stats(): EngineStats {
    const { drawCalls, triangles } = this.#loop.compositor;
    const { buffers, textures, programs } = this.ports.device.counts;
    return { drawCalls, triangles, ...this.#runtime.counts, buffers, textures, programs };
  }

  /** `'leaving'` while a transition covers a scene that has exited, and `'idle'` with no run under way. */
  get state(): 'idle' | 'loading' | 'playing' | 'leaving' {
    const { running, loading, curtain } = this.#loop.director;
    return !running ? 'idle' : loading ? 'loading' : curtain?.closing ? 'leaving' : 'playing';
  }

  /**
   * Runs one scene, or a flow, to its end. Resolves with the last exit code, or with `undefined` if the engine is
   * destroyed first. Rejects if game code throws.
   */
  run<P extends Playable>(game: P, ...[data]: DataArgument<StartData<P>>): Promise<EndCode<P> | undefined> {
    const loop = this.#loop;
    try {
      const plan = planOf(game);
      if (loop.destroyed) throw new ProsceniumError('destroyed', 'This engine has been destroyed. Make a new one.');
      if (loop.director.running) {
        throw new ProsceniumError('busy', 'This engine is already running. Await that run() first.');
      }
      if (this.#clock === 'display') loop.followDisplay();
      return loop.director.start(plan, data) as Promise<EndCode<P> | undefined>;
    } catch (error) {
      return Promise.reject(error as ProsceniumError);
    }
  }

  /** Resolves once the scene being loaded has been entered and drawn, or at once if there is none. Rejects if that fails. */
  ready(): Promise<void> {
    return this.#loop.director.ready();
  }

  /** Runs one frame at once, `seconds` after the last: one tick by default, and at most a quarter of a second's worth. */
  step(seconds = 1 / this.#runtime.tickRate / this.#runtime.pace): void {
    this.#loop.step(inRange('The seconds to step', seconds, 0));
  }

  /** The engine's one instance of a system, made on first use. It runs in every scene, and under modal overlays. */
  use<T extends object>(System: SystemClass<T>): T {
    return this.#runtime.root.use(System);
  }

  /** Ends the run and frees everything. The canvas can then be given to a new engine. */
  destroy(): void {
    this.#loop.destroy();
  }

  [RELEASE](): void {
    this.#runtime.root.release();
  }

  #limitPixelRatio(limit: number): void {
    const { platform } = this.ports;
    if (platform.setMaxPixelRatio) platform.setMaxPixelRatio(limit);
    else this.#runtime.warn('maxPixelRatio has no effect, because this platform has no setMaxPixelRatio(). Add one.');
  }
}
