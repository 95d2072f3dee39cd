import { createProgram } from 'twgl.js';
import { ProsceniumError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { ProgramDescriptor } from './device.js';

export interface LinkedProgram {
  program: WebGLProgram;
  uniforms: (WebGLUniformLocation | null)[];
}

export function deleteProgram(gl: WebGL2RenderingContext, program: WebGLProgram): void {
  for (const shader of gl.getAttachedShaders(program) ?? []) gl.deleteShader(shader);
  gl.deleteProgram(program);
}

/** The attributes and plain uniforms that the linked program reads. */
function inputsOf(gl: WebGL2RenderingContext, program: WebGLProgram): string[] {
  const indices = (parameter: GLenum): number[] => [...Array(gl.getProgramParameter(program, parameter) ?? 0).keys()];
  const uniforms = indices(gl.ACTIVE_UNIFORMS);
  const blockOf = gl.getActiveUniforms(program, uniforms, gl.UNIFORM_BLOCK_INDEX) as number[] | null;
  return [
    ...indices(gl.ACTIVE_ATTRIBUTES).map((i) => gl.getActiveAttrib(program, i)?.name),
    ...uniforms.filter((i) => blockOf?.[i] === -1).map((i) => gl.getActiveUniform(program, i)?.name),
    ...indices(gl.ACTIVE_UNIFORM_BLOCKS).map((i) => gl.getActiveUniformBlockName(program, i)),
  ].flatMap((name) => (name && !name.startsWith('gl_') ? [name] : []));
}

/** The compiler's complaints from twgl's reports, each with the line that it is about. */
function explain(reports: string[], sources: string[]): string {
  const complaints = reports.flatMap((report) => {
    const stage = /Error compiling (VERTEX|FRAGMENT)/.exec(report);
    if (!stage) return [];
    const source = sources[Number(stage[1] === 'FRAGMENT')];
    return [...report.slice(stage.index).matchAll(/ERROR: (\d+):(\d+): (.*)/g)].map(([, part, line, problem]) => {
      const text = (part === '0' ? source : source.split('#line 1 1\n')[1])?.split('\n')[Number(line) - 1] ?? '';
      return `Line ${line} of the ${stage[1].toLowerCase()} shader: ${problem}\n    ${text.trim()}`;
    });
  });
  return (complaints.length > 0 ? complaints : reports).join('\n');
}

/**
 * Compiles and links, and fixes each sampler's unit and each block's binding at its place in the descriptor.
 * Returns `undefined` if the context is lost.
 */
export function linkProgram(gl: WebGL2RenderingContext, descriptor: ProgramDescriptor): LinkedProgram | undefined {
  const { name, defines = [], attributes = [], textures = [], blocks = [], uniforms = [] } = descriptor;
  const header = ['#version 300 es', ...defines.map((define) => `#define ${define}`), ''].join('\n');
  const sources = [header + descriptor.vertex, header + descriptor.fragment];
  const log: string[] = [];
  const program = createProgram(gl, sources, {
    attribLocations: Object.fromEntries(attributes.map((attribute, location) => [attribute, location])),
    errorCallback: (message: string) => log.push(message.replaceAll('\0', '')), // ANGLE ends its log with one
  }) as WebGLProgram | undefined;
  if (gl.isContextLost()) return undefined;
  if (!program)
    throw new ProsceniumError('bad-shader', `The shader "${name}" did not build.\n${explain(log, sources)}`);

  // WebGL reads zeros from an input that nothing supplies, and says nothing.
  const supplied = [...attributes, ...textures, ...blocks, ...uniforms];
  const stray = inputsOf(gl, program).find((input) => !supplied.includes(input));
  if (stray) {
    deleteProgram(gl, program);
    const problem = `The shader "${name}" reads "${stray}", which nothing supplies.`;
    throw new ProsceniumError('bad-shader', `${problem} ${suggest(stray, supplied)}`);
  }

  gl.useProgram(program);
  textures.forEach((sampler, unit) => gl.uniform1i(gl.getUniformLocation(program, sampler), unit));
  blocks.forEach((block, binding) => {
    const index = gl.getUniformBlockIndex(program, block);
    if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
  });
  return { program, uniforms: uniforms.map((uniform) => gl.getUniformLocation(program, uniform)) };
}
