import { ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import { Compositor } from './compositor.js';
import { Director } from './flow/director.js';
import type { DirectorOptions } from './flow/director.js';
import type { Runtime } from './runtime.js';

/** The most game time that one frame may catch up, in seconds. Any excess is dropped, not carried over. */
const MAX_FRAME_SECONDS = 0.25;
/** In ticks. A smaller difference between game time and frame time is treated as rounding error. */
const TICK_EPSILON = 1e-6;
/** In milliseconds. A timer does the polling, since a hidden page has no frames and `ready()` must still resolve. */
const COMPILE_POLL_INTERVAL = 8;

/** The fixed-timestep loop. It runs the ticks of each frame, draws the frame, and catches errors from game code. */
export class GameLoop {
  readonly director: Director;
  readonly compositor: Compositor;
  destroyed = false;

  readonly #runtime: Runtime;
  /** How far game time is ahead of frame time: from 0 to 1 tick, between frames. */
  #lead = 0;
  #busy = false;
  #stopClock: (() => void) | undefined;
  /** Set while the game is paused for shaders to compile. Meanwhile the canvas keeps its last frame. */
  #compileWait: { readonly timer: ReturnType<typeof setTimeout>; readonly onDrawn: () => void } | undefined;

  constructor(runtime: Runtime, onTransition: DirectorOptions['onTransition']) {
    this.#runtime = runtime;
    this.compositor = new Compositor(runtime);
    this.director = new Director(runtime, {
      onTransition,
      perform: (task) => this.#perform(task),
      drawWhenCompiled: (onDrawn) => this.#drawWhenCompiled(onDrawn),
    });
    runtime.ports.platform.listen((event) => runtime.input.enqueue(event));
    runtime.ports.device.onRestore = () => {
      if (!this.#busy && !this.#compileWait) this.#perform(() => this.#drawWhenCompiled(() => {}, true));
    };
  }

  startDisplayClock(): void {
    let last: number | undefined;
    this.#stopClock ??= this.#runtime.ports.platform.startClock((now) => {
      const seconds = Math.max(0, now - (last ?? now));
      last = now;
      if (!this.#compileWait) this.#frame(seconds, false);
    });
  }

  /** Runs a frame manually. The frame is complete, even if that means blocking until shaders have compiled. */
  step(seconds: number): void {
    this.#frame(seconds, true);
  }

  #frame(seconds: number, mustBeComplete: boolean): void {
    if (this.#busy) {
      throw new ProsceniumError('busy', 'step() was called from inside the game. Call it from outside.');
    }
    const runtime = this.#runtime;
    const dt = Math.min(seconds * runtime.timeScale, Math.max(MAX_FRAME_SECONDS, 1 / runtime.tickRate));
    this.#perform(() => {
      runtime.gpu.linking.beginFrame(mustBeComplete);
      const onDrawn = this.#endCompileWait();
      onDrawn?.();
      this.director.beforeFrame();
      this.#lead -= dt * runtime.tickRate;
      while (this.#lead < -TICK_EPSILON && !this.destroyed) {
        runtime.tick();
        if (!this.destroyed) this.director.afterTick();
        this.#lead++;
      }
      if (this.#lead < TICK_EPSILON) this.#lead = 0;
      runtime.frame(dt);
      this.#draw(seconds);
    });
  }

  /** When called from a hook, it deactivates everything immediately and defers the teardown until the frame ends. */
  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.#pauseClock();
    if (!this.#busy) return this.#tearDown();
    this.#runtime.sceneState?.scene?.[LIFETIME].end();
    this.#runtime.engine[LIFETIME].end();
  }

  /** Returns false if the scene has no compiled shaders to draw with yet. */
  #draw(seconds = 0): boolean {
    const { director } = this;
    const onLoadingScreen = director.loading && this.#runtime.sceneGroup;
    return (
      this.destroyed ||
      this.compositor.draw(this.#lead, seconds, onLoadingScreen ? undefined : director.transitionPlayer)
    );
  }

  /**
   * Draws a complete frame, either immediately or once the shaders that are compiling in the background are ready.
   *
   * @param hasStarted - Whether every shader that the frame needs has started compiling. If not, a first attempt to
   * draw starts them.
   */
  #drawWhenCompiled(onDrawn: () => void, hasStarted = false): void {
    const { linking } = this.#runtime.gpu;
    this.#endCompileWait();
    linking.beginFrame(false);
    const mustWait = hasStarted && linking.isBusy;
    if (!mustWait && this.#draw()) return onDrawn();
    const retry = (): void => this.#perform(() => this.#drawWhenCompiled(onDrawn, true));
    this.#compileWait = { timer: setTimeout(retry, COMPILE_POLL_INTERVAL), onDrawn };
  }

  /** Stops waiting for shaders. Returns the `onDrawn` callback of the wait, if there was one. */
  #endCompileWait(): (() => void) | undefined {
    const wait = this.#compileWait;
    if (!wait) return undefined;
    clearTimeout(wait.timer);
    this.#compileWait = undefined;
    return wait.onDrawn;
  }

  #perform(task: () => void): void {
    if (this.destroyed) return;
    this.#busy = true;
    try {
      task();
    } catch (error) {
      this.#lead = 0;
      this.#pauseClock(); // Otherwise the same code would throw every frame. The next run() restarts the clock.
      this.director.fail(error);
    } finally {
      this.#busy = false;
      if (this.destroyed) this.#tearDown();
    }
  }

  #pauseClock(): void {
    this.#endCompileWait();
    this.#stopClock?.();
    this.#stopClock = undefined;
  }

  #tearDown(): void {
    const runtime = this.#runtime;
    const { platform, device } = runtime.ports;
    this.director.stop();
    for (const { error, source } of runtime.engine[LIFETIME].finish() ?? [])
      runtime.warn(withOwnerContext(error, source, 'closing').message);
    runtime.assets.release();
    this.compositor.drawCalls = 0;
    this.compositor.triangles = 0;
    runtime.ports.audio?.destroy();
    device.destroy();
    platform.destroy();
  }
}
