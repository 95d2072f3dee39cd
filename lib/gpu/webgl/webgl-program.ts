import { createPrograms } from 'twgl.js';
import { ProsceniumError } from '../../core/errors.js';
import type { GpuProgram } from '../device.js';

export type GlProgram = GpuProgram & { object?: { program: WebGLProgram; uniforms: (WebGLUniformLocation | null)[] } };

type Gl = WebGL2RenderingContext;

export function deleteProgram(gl: Gl, program: WebGLProgram): void {
  for (const shader of gl.getAttachedShaders(program) ?? []) gl.deleteShader(shader);
  gl.deleteProgram(program);
}

/** Both stages. Each stretch that counts its lines afresh gets a number, by which the compiler then names it. */
export const sourcesOf = ({ defines = [], vertex, fragment }: GpuProgram): string[] =>
  [vertex, fragment].map((text) =>
    ['#version 300 es', ...defines.map((define) => `#define ${define}`), text]
      .join('\n')
      .split('#line 1 1')
      .reduce((before, stretch, i) => `${before}#line 1 ${i}${stretch}`),
  );

/** The compiler's complaints from one of twgl's reports, each with the line that it is about. */
function explain(report: string, sources: string[]): string {
  const stage = /^\W*Error compiling (\w+)_/.exec(report)?.[1].toLowerCase();
  const stretches = sources[Number(stage === 'fragment')].split(/#line 1 \d+\n/);
  return report
    .replaceAll('\0', '') // ANGLE ends its log with one
    .replace(stage ? /.*?: ?(?=ERROR)/s : '', '')
    .replace(/ERROR: (\d+):(\d+): (.*)/g, (_, stretch: number, line: number, problem: string) => {
      const text = stretches[stretch]?.split('\n')[line - 1] ?? '';
      return `Line ${line} of the ${stage} shader: ${problem}\n    ${text.trim()}`;
    });
}

/** Gives a handle its linked program, with each sampler's unit and each block's binding at its place in the descriptor. */
export function adoptProgram(gl: Gl, handle: GlProgram, program: WebGLProgram): void {
  gl.useProgram(program);
  handle.textures?.forEach((sampler, unit) => gl.uniform1i(gl.getUniformLocation(program, sampler), unit));
  handle.blocks?.forEach((block, binding) => {
    const index = gl.getUniformBlockIndex(program, block);
    if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
  });
  handle.object = { program, uniforms: handle.uniforms?.map((name) => gl.getUniformLocation(program, name)) ?? [] };
}

/**
 * Links programs and waits for them. It starts every one before it asks about any, so that a browser can build them side
 * by side. If one fails, the others stay in `unlinked`.
 */
export function linkPrograms(gl: Gl, unlinked: Set<GlProgram>): void {
  const handles = [...unlinked];
  let failure = '';
  const specs = handles.map((handle) => {
    const shaders = sourcesOf(handle);
    const errorCallback = (report: string): void => {
      if (unlinked.delete(handle)) failure = `The shader "${handle.name}" did not build.`;
      failure += `\n${explain(report, shaders)}`;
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
