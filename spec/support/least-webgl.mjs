/**
 * For `addInitScript`. It makes the page's WebGL2 the least that OpenGL ES 3.0 allows, with no
 * optional extension. Whatever such a GPU would refuse is a console error.
 */
export function leastWebGl() {
  const context = WebGL2RenderingContext.prototype;
  const real = Object.fromEntries(
    Object.getOwnPropertyNames(context).flatMap((name) => {
      const { value } = Object.getOwnPropertyDescriptor(context, name);
      return typeof value === 'function' ? [[name, value]] : [];
    }),
  );
  const LEAST = {
    MAX_TEXTURE_SIZE: 2048,
    MAX_RENDERBUFFER_SIZE: 2048,
    MAX_SAMPLES: 4,
    MAX_DRAW_BUFFERS: 4,
    MAX_VERTEX_ATTRIBS: 16,
    MAX_VARYING_VECTORS: 15,
    MAX_TEXTURE_IMAGE_UNITS: 16,
    MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
    MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
    MAX_UNIFORM_BUFFER_BINDINGS: 24,
    MAX_FRAGMENT_UNIFORM_BLOCKS: 12,
    MAX_UNIFORM_BLOCK_SIZE: 16384,
  };
  const within = (limit, ...values) =>
    Math.max(...values) > LEAST[limit] && console.error(`${Math.max(...values)} is over ${limit}`);
  const watch = (name, check) =>
    (context[name] = function (...given) {
      const result = real[name].apply(this, given);
      check.apply(this, given);
      return result;
    });

  context.getExtension = function (name) {
    return name === 'WEBGL_lose_context' ? real.getExtension.call(this, name) : null;
  };
  context.getParameter = function (key) {
    return LEAST[Object.keys(LEAST).find((name) => this[name] === key)] ?? real.getParameter.call(this, key);
  };
  for (const name of ['texStorage2D', 'texImage2D', 'compressedTexImage2D'])
    watch(
      name,
      (...given) => (name !== 'texImage2D' || given.length > 6) && within('MAX_TEXTURE_SIZE', given[3], given[4]),
    );
  watch('renderbufferStorage', (_, __, width, height) => within('MAX_RENDERBUFFER_SIZE', width, height));
  watch('renderbufferStorageMultisample', (_, samples, __, width, height) => {
    within('MAX_SAMPLES', samples);
    within('MAX_RENDERBUFFER_SIZE', width, height);
  });
  watch('drawBuffers', ({ length }) => within('MAX_DRAW_BUFFERS', length));
  watch('enableVertexAttribArray', (index) => within('MAX_VERTEX_ATTRIBS', index + 1));
  watch('activeTexture', (unit) => within('MAX_COMBINED_TEXTURE_IMAGE_UNITS', unit - context.TEXTURE0 + 1));
  watch('bindBufferBase', (_, index) => within('MAX_UNIFORM_BUFFER_BINDINGS', index + 1));

  /** Only a linker knows what a shader uses. So a twin is linked, with all that this GPU has to spare taken up. */
  watch('linkProgram', function (program) {
    const spare = (limit) =>
      Array.from({ length: real.getParameter.call(this, this[limit]) - LEAST[limit] }, (_, i) => i);
    const twin = this.createProgram();
    let title;
    for (const shader of this.getAttachedShaders(program)) {
      const type = this.getShaderParameter(shader, this.SHADER_TYPE);
      const source = this.getShaderSource(shader);
      const isVertex = type === this.VERTEX_SHADER;
      const varyings = spare('MAX_VARYING_VECTORS').map((i) => `spareVarying${i}`);
      const samplers = spare(isVertex ? 'MAX_VERTEX_TEXTURE_IMAGE_UNITS' : 'MAX_TEXTURE_IMAGE_UNITS').map(
        (i) => `spare${type}x${i}`,
      );
      const reads = ['vec4(0.0)', ...samplers.map((name) => `texture(${name}, vec2(0.0))`)].join(' + ');
      const padded = this.createShader(type);
      this.shaderSource(
        padded,
        [
          source.replace(/([^]*)void main\(/, '$1void ownMain('),
          ...varyings.map((name) => `${isVertex ? 'out' : 'in'} highp vec4 ${name};`),
          ...samplers.map((name) => `uniform sampler2D ${name};`),
          isVertex
            ? `void main() { ownMain(); ${varyings.join(' = ')} = ${reads}; }`
            : `void main() { ownMain(); if ((${[reads, ...varyings].join(' + ')}).x > 9.0) discard; }`,
        ].join('\n'),
      );
      this.compileShader(padded);
      this.attachShader(twin, padded);
      this.deleteShader(padded);
      title = source.match(/(?<=^#define )\w*[A-Z]\b/gm)?.join();
    }
    real.linkProgram.call(this, twin);
    if (!this.getProgramParameter(twin, this.LINK_STATUS))
      console.error(`${title} would not link: ${this.getProgramInfoLog(twin)}`);
    const blocks = this.getProgramParameter(program, this.ACTIVE_UNIFORM_BLOCKS);
    within('MAX_FRAGMENT_UNIFORM_BLOCKS', blocks);
    for (let i = 0; i < blocks; i++)
      within('MAX_UNIFORM_BLOCK_SIZE', this.getActiveUniformBlockParameter(program, i, this.UNIFORM_BLOCK_DATA_SIZE));
    this.deleteProgram(twin);
  });
}
