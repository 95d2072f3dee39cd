import { ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from './error-context.js';
import { Compositor } from './compositor.js';
import { Director } from './flow/director.js';
import type { DirectorOptions } from './flow/director.js';
import type { Runtime } from './runtime.js';

/** The most game time that one frame may catch up, in seconds. Anything more is dropped, not owed. */
const MAX_FRAME = 0.25;
/** In ticks. Less than this between game time and frame time is rounding. */
const ROUNDING = 1e-6;
/** In milliseconds. A timer does the polling, since a hidden page has no frames and `ready()` must still resolve. */
const LINK_POLL_INTERVAL = 8;

/** Turns frames into ticks and pictures, and stands between game code and whoever called in. */
export class GameLoop {
  readonly director: Director;
  readonly compositor: Compositor;
  destroyed = false;

  readonly #runtime: Runtime;
  /** How far game time is ahead of frame time: from 0 to 1 tick, between frames. */
  #lead = 0;
  #busy = false;
  #stopClock: (() => void) | undefined;
  /** Set while the game stands still, and the canvas keeps its last frame, until programs have been linked. */
  #linkWait: { readonly timer: ReturnType<typeof setTimeout>; readonly onDrawn: () => void } | undefined;

  constructor(runtime: Runtime, onTransition: DirectorOptions['onTransition']) {
    this.#runtime = runtime;
    this.compositor = new Compositor(runtime);
    this.director = new Director(runtime, {
      onTransition,
      perform: (task) => this.#perform(task),
      drawWhenLinked: (onDrawn) => this.#drawWhenLinked(onDrawn),
    });
    runtime.ports.platform.listen((event) => runtime.input.enqueue(event));
    runtime.ports.device.onRestore = () => {
      if (!this.#busy && !this.#linkWait) this.#perform(() => this.#drawWhenLinked(() => {}, true));
    };
  }

  followDisplay(): void {
    let last: number | undefined;
    this.#stopClock ??= this.#runtime.ports.platform.startClock((now) => {
      const seconds = Math.max(0, now - (last ?? now));
      last = now;
      if (!this.#linkWait) this.#frame(seconds, false);
    });
  }

  /** Runs a frame by hand. It shows everything, even if it has to wait for programs to be linked. */
  step(seconds: number): void {
    this.#frame(seconds, true);
  }

  #frame(seconds: number, mustBeComplete: boolean): void {
    if (this.#busy) {
      throw new ProsceniumError('busy', 'step() was called from inside the game. Call it from outside.');
    }
    const runtime = this.#runtime;
    const dt = Math.min(seconds * runtime.pace, Math.max(MAX_FRAME, 1 / runtime.tickRate));
    this.#perform(() => {
      runtime.gpu.linking.beginFrame(mustBeComplete);
      this.#endLinkWait()?.();
      this.director.beforeFrame();
      for (this.#lead -= dt * runtime.tickRate; this.#lead < -ROUNDING && !this.destroyed; this.#lead++) {
        runtime.tick();
        if (!this.destroyed) this.director.afterTick();
      }
      if (this.#lead < ROUNDING) this.#lead = 0;
      runtime.frame(dt);
      this.#draw(seconds);
    });
  }

  /** Called from a hook, it silences everything at once and leaves the rest until that hook's frame has unwound. */
  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.#pauseClock();
    if (!this.#busy) return this.#tearDown();
    this.#runtime.stage?.scene?.[LIFETIME].end();
    this.#runtime.engine[LIFETIME].end();
  }

  /** Returns false if the scene has no linked programs to draw with yet. */
  #draw(seconds = 0): boolean {
    const { director } = this;
    const onLoadingScreen = director.loading && this.#runtime.scene;
    return this.destroyed || this.compositor.draw(this.#lead, seconds, onLoadingScreen ? undefined : director.curtain);
  }

  /**
   * Draws a frame in which nothing is missing: at once, or when the programs being linked in the background are done.
   *
   * @param hasStarted - Whether all the programs that the frame needs have been started. If not, a first try starts them.
   */
  #drawWhenLinked(onDrawn: () => void, hasStarted = false): void {
    const { linking } = this.#runtime.gpu;
    this.#endLinkWait();
    linking.beginFrame(false);
    const mustWait = hasStarted && linking.isBusy;
    if (!mustWait && this.#draw()) return onDrawn();
    const retry = (): void => this.#perform(() => this.#drawWhenLinked(onDrawn, true));
    this.#linkWait = { timer: setTimeout(retry, LINK_POLL_INTERVAL), onDrawn };
  }

  /** Returns the callback of the wait that it ended, if there was one. */
  #endLinkWait(): (() => void) | undefined {
    const wait = this.#linkWait;
    if (!wait) return undefined;
    clearTimeout(wait.timer);
    this.#linkWait = undefined;
    return wait.onDrawn;
  }

  #perform(task: () => void): void {
    if (this.destroyed) return;
    this.#busy = true;
    try {
      task();
    } catch (error) {
      this.#lead = 0;
      this.#pauseClock(); // or whatever threw would throw again each frame; the next run() restarts it
      this.director.fail(error);
    } finally {
      this.#busy = false;
      if (this.destroyed) this.#tearDown();
    }
  }

  #pauseClock(): void {
    this.#endLinkWait();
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
    this.compositor.drawCalls = this.compositor.triangles = 0;
    runtime.ports.audio?.destroy();
    device.destroy();
    platform.destroy();
  }
}
