/** A PNG of one white pixel whose alpha is 0. Premultiplying turns it black. */
const PROBE_PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP4//8/AwAI/AL+eMSysAAAAABJRU5ErkJggg==';

/** By canvas, so that each context is probed once. */
const results = /* @__PURE__ */ new WeakMap<HTMLCanvasElement, Promise<boolean>>();
const finished = /* @__PURE__ */ new WeakMap<HTMLCanvasElement, boolean>();

/** Decodes an image as it is stored, as far as the browser honors the options. */
export const toImageBitmap = (file: Blob): Promise<ImageBitmap> =>
  createImageBitmap(file, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });

/** Starts to copy an image's first texel to a buffer, and leaves the context's bindings as they were. */
function startReadback(gl: WebGL2RenderingContext, image: ImageBitmap): WebGLBuffer {
  const boundTexture = gl.getParameter(gl.TEXTURE_BINDING_2D) as WebGLTexture | null;
  const boundFramebuffer = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, image);
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
  gl.bufferData(gl.PIXEL_PACK_BUFFER, 4, gl.STREAM_READ);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, 0);

  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, boundFramebuffer);
  gl.bindTexture(gl.TEXTURE_2D, boundTexture);
  gl.deleteFramebuffer(framebuffer);
  gl.deleteTexture(texture);
  return buffer;
}

/** Waits for the GPU without blocking the page. Returns `undefined` if the context is lost meanwhile. */
async function finishReadback(gl: WebGL2RenderingContext, buffer: WebGLBuffer): Promise<Uint8Array | undefined> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  do {
    await new Promise((resolve) => setTimeout(resolve));
    if (!fence || !gl.isSync(fence)) return undefined;
  } while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED);
  const texel = new Uint8Array(4);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
  gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, texel);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  gl.deleteSync(fence);
  gl.deleteBuffer(buffer);
  return texel;
}

async function probe(canvas: HTMLCanvasElement): Promise<boolean> {
  const gl = canvas.getContext('webgl2');
  if (!gl) return true;
  const bytes = Uint8Array.from(atob(PROBE_PNG), (character) => character.charCodeAt(0));
  const image = await toImageBitmap(new Blob([bytes]));
  const buffer = startReadback(gl, image);
  image.close();
  const texel = await finishReadback(gl, buffer);
  // A lost context gives no result, so the next image probes again.
  if (texel) finished.set(canvas, texel[0] === 255);
  else results.delete(canvas);
  return texel?.[0] === 255;
}

/**
 * Whether an `ImageBitmap` keeps the color of its transparent texels. WebKit ignores `premultiplyAlpha: 'none'`. Only
 * WebGL can tell, since a 2D canvas always premultiplies, so with no WebGL context the answer is yes.
 */
export function bitmapsKeepStraightAlpha(canvas: HTMLCanvasElement | undefined): Promise<boolean> {
  if (!canvas) return Promise.resolve(true);
  const result = results.get(canvas) ?? probe(canvas);
  results.set(canvas, result);
  return result;
}

/** Returns the same answer without waiting, or `undefined` if the probe has not finished. */
export const knownStraightAlpha = (canvas: HTMLCanvasElement | undefined): boolean | undefined =>
  !canvas || finished.get(canvas);
