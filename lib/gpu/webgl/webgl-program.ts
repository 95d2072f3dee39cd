import { createPrograms } from 'twgl.js';
import { ProsceniumError } from '../../core/errors.js';
import type { GpuProgram } from '../device.js';

export type GlProgram = GpuProgram & { object?: { program: WebGLProgram; uniforms: (WebGLUniformLocation | null)[] } };

/** twgl's report on a shader that did not compile: a listing of the source, this line, and then the compiler's log. */
const COMPILE_REPORT = /^Error compiling (VERTEX|FRAGMENT)_SHADER: ([^]*)/m;
/** An error in a compiler's log, with its source string number, its line and its message. */
const LOG_ENTRY = /ERROR: (\d+):(\d+): (.*)/g;

export function deleteProgram(gl: WebGL2RenderingContext, program: WebGLProgram): void {
  for (const shader of gl.getAttachedShaders(program) ?? []) gl.deleteShader(shader);
  gl.deleteProgram(program);
}

/**
 * Returns the full source of the vertex and the fragment shader. Each section that starts with `#line 1 1` gets a
 * source string number of its own, so that a compile error can be traced to its section.
 */
export function sourcesOf({ defines = [], vertex, fragment }: GpuProgram): string[] {
  const header = ['#version 300 es', ...defines.map((define) => `#define ${define}`)].join('\n');
  return [vertex, fragment].map((body) => {
    let section = 0;
    return `${header}\n${body}`.replaceAll('#line 1 1', () => `#line 1 ${++section}`);
  });
}

/** Rewrites one of twgl's error reports, so that each compile error quotes the line that caused it. */
function explainReport(report: string, [vertex, fragment]: string[]): string {
  const text = report.replaceAll('\0', ''); // ANGLE ends its log with a null character.
  const match = COMPILE_REPORT.exec(text);
  if (!match) return text;
  const stage = match[1].toLowerCase();
  const sections = (stage === 'vertex' ? vertex : fragment).split(/#line 1 \d+\n/);
  return match[2].replace(LOG_ENTRY, (_, section: string, line: string, problem: string) => {
    const quoted = sections[Number(section)]?.split('\n')[Number(line) - 1] ?? '';
    return `Line ${line} of the ${stage} shader: ${problem}\n    ${quoted.trim()}`;
  });
}

/**
 * Stores a linked program in its handle. Each sampler's unit and each block's binding is its index in the descriptor.
 */
export function adoptProgram(gl: WebGL2RenderingContext, handle: GlProgram, program: WebGLProgram): void {
  gl.useProgram(program);
  handle.textures?.forEach((sampler, unit) => gl.uniform1i(gl.getUniformLocation(program, sampler), unit));
  handle.blocks?.forEach((block, binding) => {
    const index = gl.getUniformBlockIndex(program, block);
    if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
  });
  handle.object = { program, uniforms: handle.uniforms?.map((name) => gl.getUniformLocation(program, name)) ?? [] };
}

/**
 * Compiles and links programs, and waits for them. twgl starts them all before it checks any, so that a browser can
 * build them in parallel. If one fails, the others stay in `unlinked`.
 */
export function linkPrograms(gl: WebGL2RenderingContext, unlinked: Set<GlProgram>): void {
  const handles = [...unlinked];
  let failure = '';
  const specs = handles.map((handle) => {
    const shaders = sourcesOf(handle);
    const errorCallback = (report: string): void => {
      if (unlinked.delete(handle)) failure = `The shader "${handle.name}" did not build.`;
      failure += `\n${explainReport(report, shaders)}`;
    };
    const attribLocations = Object.fromEntries(handle.attributes?.map((name, location) => [name, location]) ?? []);
    return { shaders, attribLocations, errorCallback };
  });
  let programs: Record<number, WebGLProgram> | undefined;
  try {
    programs = createPrograms(gl, Object.fromEntries(specs.entries()));
  } catch (error) {
    if (!gl.isContextLost()) throw error;
  }
  if (gl.isContextLost()) return;
  if (!programs) throw new ProsceniumError('bad-shader', failure);

  unlinked.clear();
  handles.forEach((handle, i) => adoptProgram(gl, handle, programs[i]));
}
