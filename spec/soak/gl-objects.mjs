const KINDS = [
  'Buffer',
  'Framebuffer',
  'Program',
  'Query',
  'Renderbuffer',
  'Sampler',
  'Shader',
  'Texture',
  'VertexArray',
];

/** Keeps count of a context's objects from its own calls, so that the engine's word need not be taken. */
export function countObjects(gl) {
  const tally = { live: new Set(), losses: 0 };
  for (const kind of KINDS) {
    const create = gl[`create${kind}`].bind(gl);
    const remove = gl[`delete${kind}`].bind(gl);
    gl[`create${kind}`] = (...given) => {
      const object = create(...given);
      if (!gl.isContextLost()) tally.live.add(object);
      return object;
    };
    gl[`delete${kind}`] = (object) => (tally.live.delete(object), remove(object));
  }
  gl.canvas.addEventListener('webglcontextlost', () => (tally.live.clear(), tally.losses++));
  return tally;
}
