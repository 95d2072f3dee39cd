import { ProsceniumError } from '../base/errors.js';
import { LIFETIME } from '../base/lifetime.js';
import { blame } from './blame.js';
import { Compositor } from './compositor.js';
import { Director } from './director.js';
import type { DirectorOptions } from './director.js';
import type { Runtime } from './runtime.js';

/** The most game time that one frame may catch up, in seconds. Anything more is dropped, not owed. */
const MAX_FRAME = 0.25;
/** In ticks. Less than this between game time and frame time is rounding. */
const ROUNDING = 1e-6;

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

  constructor(runtime: Runtime, onTransition: DirectorOptions['onTransition']) {
    this.#runtime = runtime;
    this.compositor = new Compositor(runtime);
    this.director = new Director(runtime, {
      onTransition,
      perform: (task) => this.#perform(task),
      draw: () => this.#draw(),
    });
    runtime.ports.platform.listen((event) => runtime.input.enqueue(event));
    runtime.ports.device.onRestore = () => {
      if (!this.#busy) this.#perform(() => this.#draw());
    };
  }

  followDisplay(): void {
    let last: number | undefined;
    this.#stopClock ??= this.#runtime.ports.platform.startClock((now) => {
      const seconds = Math.max(0, now - (last ?? now));
      last = now;
      this.frame(seconds);
    });
  }

  frame(seconds: number): void {
    if (this.#busy) {
      throw new ProsceniumError('busy', 'step() was called from inside the game. Call it from outside.');
    }
    const runtime = this.#runtime;
    const dt = Math.min(seconds * runtime.pace, Math.max(MAX_FRAME, 1 / runtime.tickRate));
    this.#perform(() => {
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

  #draw(seconds = 0): void {
    const { director } = this;
    const onLoadingScreen = director.loading && this.#runtime.scene;
    if (!this.destroyed) this.compositor.draw(this.#lead, seconds, onLoadingScreen ? undefined : director.curtain);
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
    this.#stopClock?.();
    this.#stopClock = undefined;
  }

  #tearDown(): void {
    const runtime = this.#runtime;
    const { platform, device } = runtime.ports;
    this.director.stop();
    for (const { error, source } of runtime.engine[LIFETIME].finish() ?? [])
      runtime.warn(blame(error, source, 'closing').message);
    runtime.assets.release();
    this.compositor.drawCalls = this.compositor.triangles = 0;
    runtime.ports.audio?.destroy();
    device.destroy();
    platform.destroy();
  }
}
