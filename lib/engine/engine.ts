import { inRange, oneOf, positive } from '../core/checks.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { Lifetime, LIFETIME, RELEASE } from '../core/lifetime.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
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

/** Options of {@link Engine}. */
export interface EngineOptions {
  /** Required unless `ports` has both a platform and a device. */
  canvas?: HTMLCanvasElement | null;
  /** `'display'`, the default, runs a frame at each display refresh. With `'manual'`, only `step` runs frames. */
  clock?: 'display' | 'manual';
  /** Whether the canvas is multisampled. Default true. */
  antialias?: boolean;
  /**
   * The maximum number of device pixels per CSS pixel, in each direction. Many phones have a ratio of 3, and a limit
   * of 2 draws less than half as many pixels. Default: no limit.
   */
  maxPixelRatio?: number;
  /** Seeds each scene's `random`. Default 0, which plays the same game every time; pass `Date.now()` to vary it. */
  seed?: number | string;
  /** Ticks per second (the fixed timestep), from 1 to 1,000. Default 60. */
  tickRate?: number;
  /** The folder that asset paths are relative to. Default: the page's folder. */
  root?: string | URL;
  /** Replacements for the browser's ports. The engine destroys them when it is destroyed. */
  ports?: Partial<Ports>;
  /** Called for each change from one scene to the next. */
  onTransition?: (record: TransitionRecord) => void;
}

const ENGINE_OPTIONS = [
  'canvas',
  'clock',
  'antialias',
  'maxPixelRatio',
  'seed',
  'tickRate',
  'root',
  'ports',
  'onTransition',
] as const;

/** Live object counts of an engine, and rendering statistics of its last frame. */
export interface EngineStats {
  /** The number of draw calls in the last frame. */
  drawCalls: number;
  /** The number of triangles in the last frame's visible meshes. */
  triangles: number;
  /** This field and the following ones count the objects that currently exist. */
  entities: number;
  listeners: number;
  buffers: number;
  textures: number;
  programs: number;
}

function openPorts({ canvas, ports = {}, antialias, clock }: EngineOptions): Ports {
  checkOptions("An engine's ports", ports, ['platform', 'device', 'audio', 'replay']);
  const requireCanvas = (): HTMLCanvasElement => {
    if (typeof canvas?.getContext === 'function') return canvas;
    throw badArgument(
      "The engine's canvas",
      "a canvas element (in a test, use play from 'proscenium/testing')",
      canvas,
    );
  };
  // Code that steps manually usually reads the canvas's pixels afterward.
  const device =
    ports.device ?? new WebGLDevice(requireCanvas(), { antialias, preserveDrawingBuffer: clock === 'manual' });
  return { device, platform: ports.platform ?? new BrowserPlatform(requireCanvas()), audio: ports.audio };
}

function planOf(game: Playable): RunPlan {
  if (isSceneClass(game)) return { first: { name: game.name, scene: game } };
  const plan = (game as Flow | undefined)?.[PLAN];
  if (plan) return plan;
  throw badArgument('What to run', 'a class that extends Scene, or a flow from defineFlow()', game);
}

/**
 * Runs scenes on a canvas. It is also the owner of objects that must outlive a scene.
 *
 * @example await new Engine({ canvas }).run(flow);
 */
export class Engine {
  static readonly [OPTION_NAMES]: readonly string[] = ENGINE_OPTIONS;

  readonly [LIFETIME]: Lifetime<TickGroup>;
  readonly ports: Ports;
  /** The models that are available in every scene. */
  readonly models: ModelsManager;

  readonly #runtime: Runtime;
  readonly #loop: GameLoop;
  readonly #clock: 'display' | 'manual';

  constructor(options: EngineOptions = {}) {
    checkConstructorOptions(new.target, options, ENGINE_OPTIONS);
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

  /** The current scene. While the next scene loads, it is the loading screen or `undefined`. */
  get scene(): Scene | undefined {
    return this.#runtime.sceneState?.scene;
  }

  /** The open overlays, bottom first. */
  get overlays(): Overlay[] {
    return this.#runtime.overlayGroups.map((group) => group.host as Overlay);
  }

  /** The data of the exit that ended the last run. */
  get exitData(): unknown {
    return this.#loop.director.exitData;
  }

  /** The current statistics. Each read returns a new snapshot. */
  get stats(): EngineStats {
    const { drawCalls, triangles } = this.#loop.compositor;
    const { buffers, textures, programs } = this.ports.device.counts;
    return { drawCalls, triangles, ...this.#runtime.counts, buffers, textures, programs };
  }

  /** `'leaving'` while a transition covers a scene that has exited, and `'idle'` when no run is in progress. */
  get state(): 'idle' | 'loading' | 'playing' | 'leaving' {
    const { running, loading, transitionPlayer } = this.#loop.director;
    if (!running) return 'idle';
    if (loading) return 'loading';
    return transitionPlayer?.closing ? 'leaving' : 'playing';
  }

  /**
   * Runs one scene, or a flow, to its end. Resolves with the last exit code, or with `undefined` if the engine is
   * destroyed first. Rejects if game code throws.
   */
  run<P extends Playable>(game: P, ...data: DataArgument<StartData<P>>): Promise<EndCode<P> | undefined> {
    const loop = this.#loop;
    try {
      const plan = planOf(game);
      if (loop.destroyed) throw new ProsceniumError('destroyed', 'This engine has been destroyed. Make a new one.');
      if (loop.director.running) {
        throw new ProsceniumError('busy', 'This engine is already running. Await that run() first.');
      }
      if (this.#clock === 'display') loop.startDisplayClock();
      return loop.director.start(plan, data[0]) as Promise<EndCode<P> | undefined>;
    } catch (error) {
      return Promise.reject(error as ProsceniumError);
    }
  }

  /**
   * Resolves once the scene being loaded has been entered and drawn, or immediately if no scene is loading. Rejects if
   * the load fails.
   */
  ready(): Promise<void> {
    return this.#loop.director.ready();
  }

  /**
   * Runs one frame immediately, `seconds` after the last. The default is one tick, and a frame advances at most a
   * quarter of a second of game time.
   */
  step(seconds = 1 / this.#runtime.tickRate / this.#runtime.timeScale): void {
    this.#loop.step(inRange('The seconds to step', seconds, 0));
  }

  /**
   * Returns the engine's instance of a system, created on first use. It runs in every scene, under modal overlays too.
   */
  use<T extends object>(System: SystemClass<T>): T {
    return this.#runtime.root.use(System);
  }

  /** Ends the run and frees all resources. The canvas can then be passed to a new engine. */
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
