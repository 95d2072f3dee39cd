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

/** The canvas, timing, random seed and asset folder of an {@link Engine}. */
export interface EngineOptions {
  /** The canvas to render to. If omitted, `ports` must have both a `platform` and a `device`. */
  canvas?: HTMLCanvasElement | null;
  /**
   * What drives the game loop. `'display'` runs a frame at each display refresh. With `'manual'`, only
   * {@link Engine.step} runs frames.
   *
   * @defaultValue `'display'`
   */
  clock?: 'display' | 'manual';
  /**
   * Whether the canvas uses multisample antialiasing (MSAA). It has no effect if `ports` has a `device`.
   *
   * @defaultValue `true`
   */
  antialias?: boolean;
  /**
   * The maximum number of device pixels per CSS pixel, in each direction. Greater than 0. Many phones have a ratio of
   * 3, and a limit of 2 renders less than half as many pixels.
   *
   * @defaultValue `Infinity`
   */
  maxPixelRatio?: number;
  /**
   * The seed of each scene's `random`. The same seed plays the same game every time; pass `Date.now()` to vary it.
   *
   * @defaultValue 0
   */
  seed?: number | string;
  /** The number of ticks per second, which sets the fixed timestep. From 1 to 1,000. @defaultValue 60 */
  tickRate?: number;
  /** The folder or URL that asset paths are relative to. If omitted, it is the page's folder. */
  root?: string | URL;
  /**
   * A custom platform, GPU device or audio output. The engine destroys them when it is destroyed. If omitted, the
   * browser's are used.
   */
  ports?: Partial<Ports>;
  /** Called each time a scene has exited, before the next scene loads, and when a flow recovers from a failed load. */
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
  /**
   * The number of triangles that the cameras drew in the last frame. A headless game counts every mesh in the frustum at
   * full detail.
   */
  triangles: number;
  /** The number of live entities, in the scene, the overlays and the engine. */
  entities: number;
  /** The number of live `EventBus` listeners. */
  listeners: number;
  /** The number of GPU buffers that currently exist. */
  buffers: number;
  /** The number of GPU textures that currently exist. */
  textures: number;
  /** The number of shader programs that currently exist. */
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
  throw badArgument('The game to run', 'a class that extends Scene, or a flow from defineFlow()', game);
}

/**
 * Runs the game loop: it updates one scene at a time on a fixed timestep, and renders it to a canvas. It is also the
 * owner of objects that must outlive a scene, such as music.
 *
 * @example
 * ```ts
 * const engine = new Engine({ canvas: document.querySelector('canvas'), maxPixelRatio: 2 });
 * await engine.run(flow);
 * ```
 */
export class Engine {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = ENGINE_OPTIONS;

  readonly [LIFETIME]: Lifetime<TickGroup>;
  /** The engine's platform, GPU device and audio output. */
  readonly ports: Ports;
  /** The models that are available in every scene. */
  readonly models: ModelsManager;

  readonly #runtime: Runtime;
  readonly #loop: GameLoop;
  readonly #clock: 'display' | 'manual';

  /**
   * Creates an engine. Nothing runs until {@link Engine.run} is called.
   *
   * @param options - The canvas and the engine's settings.
   * @throws {@link ProsceniumError} `bad-argument` if the canvas is missing or an option is out of range, or
   * `no-webgl2` if the browser provides no WebGL2 context.
   */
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

  /** The data that was passed to `exit` with the code that ended the last run. */
  get exitData(): unknown {
    return this.#loop.director.exitData;
  }

  /** The current statistics. Each read returns a new snapshot. */
  get stats(): EngineStats {
    const { drawCalls, triangles } = this.#loop.compositor;
    const { buffers, textures, programs } = this.ports.device.counts;
    return { drawCalls, triangles, ...this.#runtime.counts, buffers, textures, programs };
  }

  /**
   * The stage of the current run. It is `'loading'` during a scene's `static load`, `'leaving'` while a transition
   * covers a scene that has exited, and `'idle'` when no run is in progress.
   */
  get state(): 'idle' | 'loading' | 'playing' | 'leaving' {
    const { running, loading, transitionPlayer } = this.#loop.director;
    if (!running) return 'idle';
    if (loading) return 'loading';
    return transitionPlayer?.closing ? 'leaving' : 'playing';
  }

  /**
   * Runs a single scene until it exits, or a flow until it takes a route to `null`.
   *
   * @param game - A class that extends `Scene`, or a flow from `defineFlow` or `defineGame`.
   * @param data - The `data` of the first scene. It is required if that scene's `Data` type requires it.
   * @returns A promise of the last exit code, or of `undefined` if the engine is destroyed first.
   * @throws {@link ProsceniumError} Rejects with `busy` if a run is in progress, `destroyed` if the engine has been
   * destroyed, `bad-argument` if `game` is neither a scene class nor a flow, and `unrouted-exit` if an exit code has no
   * route. An error in game code or in a load also rejects: a `ProsceniumError` keeps its code, and any other error
   * becomes `game-error`.
   */
  run<P extends Playable>(game: P, ...data: DataArgument<StartData<P>>): Promise<EndCode<P> | undefined> {
    const loop = this.#loop;
    try {
      const plan = planOf(game);
      if (loop.destroyed)
        throw new ProsceniumError('destroyed', 'This engine has been destroyed. Create a new engine.');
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
   * Waits until the scene that is loading has been entered and its first frame has been rendered.
   *
   * @returns A promise that resolves then, or immediately if no scene is loading.
   * @throws {@link ProsceniumError} Rejects with the same error as {@link Engine.run} if the scene cannot be loaded or
   * constructed.
   */
  ready(): Promise<void> {
    return this.#loop.director.ready();
  }

  /**
   * Runs one frame immediately: the ticks that are due, and then rendering. Use it with `clock: 'manual'`. An error in
   * game code rejects the promise of {@link Engine.run}, and is thrown here only if no run is in progress.
   *
   * @param seconds - The real time since the last frame, in seconds, 0 or more. The default is the time of one tick. A
   * frame advances game time by at most 0.25 seconds, or by one tick if a tick is longer.
   * @throws {@link ProsceniumError} `bad-argument` if `seconds` is negative or not finite, or `busy` if it is called
   * from a hook.
   */
  step(seconds = 1 / this.#runtime.tickRate / this.#runtime.timeScale): void {
    this.#loop.step(inRange('The seconds to step', seconds, 0));
  }

  /**
   * Returns the engine's instance of a system, and creates it on first use. The system lasts as long as the engine, and
   * runs in every scene, even under a modal overlay.
   *
   * @param System - The system's class. Its constructor receives the engine.
   * @returns The same instance on every call.
   * @throws {@link ProsceniumError} `bad-argument` if `System` is not a class or has an unknown `phase`, or `destroyed`
   * if the engine has been destroyed.
   */
  use<T extends object>(System: SystemClass<T>): T {
    return this.#runtime.root.use(System);
  }

  /**
   * Stops the game and frees all its resources. A pending {@link Engine.run} resolves with `undefined`, and the canvas
   * can be passed to a new engine. A second call does nothing.
   */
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
