import type { GpuProgram, ParallelLinker } from '../../gpu/device.js';

/**
 * What a draw does with a program that is still being linked: `'wait'` for it, or `'skip'` the draw. In a `'dry-run'`,
 * programs are created but nothing is drawn at all.
 */
export type DrawMode = 'wait' | 'skip' | 'dry-run';

/** Keeps an engine's frames from waiting for the shader compiler, on a device that can link in the background. */
export class BackgroundLinking {
  mode: DrawMode = 'wait';
  readonly #linker: ParallelLinker | undefined;

  /** With no linker, every draw waits for its program. */
  constructor(linker: ParallelLinker | undefined) {
    this.#linker = linker;
  }

  get isEnabled(): boolean {
    return this.#linker !== undefined;
  }

  /** Whether any program was still being linked at the last poll, or has been started since. */
  get isBusy(): boolean {
    return this.#linker !== undefined && this.#linker.pending.size > 0;
  }

  start(program: GpuProgram): void {
    this.#linker?.start(program);
  }

  /**
   * Polls for programs that have finished linking, and sets the mode for one frame.
   *
   * @param mustBeComplete - Whether the frame has to show everything, even if that means waiting.
   * @throws `bad-shader` if a program did not build.
   */
  beginFrame(mustBeComplete: boolean): void {
    this.mode = this.#linker && !mustBeComplete ? 'skip' : 'wait';
    if (this.isBusy) this.#linker?.poll();
  }

  /** Returns whether to issue a draw that may be skipped until its program is linked. */
  canDraw(program: GpuProgram): boolean {
    return this.mode === 'wait' || (this.mode === 'skip' && !this.#linker?.pending.has(program));
  }

  /** Runs `draw` only to find out which programs it needs, and to start linking them. */
  dryRun(draw: () => void): void {
    const { mode } = this;
    this.mode = 'dry-run';
    try {
      draw();
    } finally {
      this.mode = mode;
    }
  }
}
