import type { GpuProgram, ParallelLinker } from '../device.js';
import { adoptProgram, deleteProgram, linkPrograms, sourcesOf } from './webgl-program.js';
import type { GlProgram } from './webgl-program.js';

const COMPLETION_STATUS_KHR = 0x91b1;

/**
 * Links programs with `KHR_parallel_shader_compile`. Until a program is complete, any other query of it blocks.
 * twgl's asynchronous linking is not used, since it can be neither waited for nor canceled when the context is lost.
 */
export class WebGLParallelLinker implements ParallelLinker {
  readonly pending = new Set<GpuProgram>();
  readonly #gl: WebGL2RenderingContext;
  readonly #unlinked: Set<GlProgram>;
  readonly #onRebind: () => void;
  readonly #objects = new Map<GpuProgram, WebGLProgram>();
  readonly #started = new WeakSet<GpuProgram>();

  /**
   * @param unlinked - The programs that the device will link, and wait for, at its next pass.
   * @param onRebind - Called when the context's current program has been changed.
   */
  constructor(gl: WebGL2RenderingContext, unlinked: Set<GlProgram>, onRebind: () => void) {
    this.#gl = gl;
    this.#unlinked = unlinked;
    this.#onRebind = onRebind;
  }

  start(handle: GpuProgram): void {
    const gl = this.#gl;
    this.#started.add(handle);
    if (gl.isContextLost() || !this.#unlinked.delete(handle)) return;
    const program = gl.createProgram();
    sourcesOf(handle).forEach((source, stage) => {
      const shader = gl.createShader(stage === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
      if (!shader) return; // The context has just been lost.
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    handle.attributes?.forEach((name, location) => gl.bindAttribLocation(program, location, name));
    gl.linkProgram(program);
    this.#objects.set(handle, program);
    this.pending.add(handle);
  }

  poll(): void {
    for (const [handle, program] of this.#objects) {
      if (this.#gl.getProgramParameter(program, COMPLETION_STATUS_KHR)) this.finish(handle);
    }
  }

  /** Waits for one program, if it is pending. */
  finish(handle: GpuProgram): void {
    const gl = this.#gl;
    const program = this.#take(handle);
    if (!program || gl.isContextLost()) return;
    this.#onRebind();
    if (gl.getProgramParameter(program, gl.LINK_STATUS)) return adoptProgram(gl, handle, program);
    deleteProgram(gl, program);
    // This fails in the same way, and throws the compiler's report.
    linkPrograms(gl, new Set([handle]));
  }

  /** Deletes a program that was released before it was complete. */
  cancel(handle: GpuProgram): void {
    const program = this.#take(handle);
    if (program) deleteProgram(this.#gl, program);
  }

  onContextLost(): void {
    this.#objects.clear();
    this.pending.clear();
  }

  /** Restarts every program that was linked in the background before. */
  onContextRestored(): void {
    for (const handle of this.#unlinked) if (this.#started.has(handle)) this.start(handle);
  }

  #take(handle: GpuProgram): WebGLProgram | undefined {
    const program = this.#objects.get(handle);
    this.#objects.delete(handle);
    this.pending.delete(handle);
    return program;
  }
}
