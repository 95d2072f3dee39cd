/**
 * For a page's first script. It counts, in `linkWatch`, the programs that are linked and those that are waited for: used
 * or asked about before the browser has said that they are complete. With `milliseconds`, it also stands in for
 * `KHR_parallel_shader_compile`, which Chromium's software rasterizer lacks, and each link then takes that long.
 */
export function watchLinks(milliseconds) {
  const COMPLETION_STATUS_KHR = 0x91b1;
  const context = WebGL2RenderingContext.prototype;
  const { getExtension, getProgramParameter, linkProgram } = context;
  /** When each incomplete program was started. */
  const incomplete = new Map();
  const watch = { linked: 0, waited: 0, incomplete };
  globalThis.linkWatch = watch;
  const noteUse = (program) => incomplete.delete(program) && watch.waited++;

  context.linkProgram = function (program) {
    watch.linked++;
    incomplete.set(program, performance.now());
    linkProgram.call(this, program);
  };
  context.getProgramParameter = function (program, name) {
    if (name !== COMPLETION_STATUS_KHR) {
      noteUse(program);
      return getProgramParameter.call(this, program, name);
    }
    const isComplete = milliseconds
      ? !(performance.now() < incomplete.get(program) + milliseconds)
      : getProgramParameter.call(this, program, name);
    if (isComplete) incomplete.delete(program);
    return isComplete;
  };
  for (const name of ['useProgram', 'getUniformLocation', 'getUniformBlockIndex', 'getProgramInfoLog']) {
    const original = context[name];
    context[name] = function (program, ...rest) {
      noteUse(program);
      return original.call(this, program, ...rest);
    };
  }
  if (!milliseconds) return;
  context.getExtension = function (name) {
    return name === 'KHR_parallel_shader_compile' ? { COMPLETION_STATUS_KHR } : getExtension.call(this, name);
  };
}
