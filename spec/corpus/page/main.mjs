// Runs in the browser, for ../studio.mjs.
import * as proscenium from './proscenium.mjs';
import * as three from './three.mjs';

export { decodeAll } from './playback.mjs';

function readBase64(gl, size) {
  const pixels = new Uint8Array(4 * size * size);
  gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  let text = '';
  for (let i = 0; i < pixels.length; i += 8192) text += String.fromCharCode(...pixels.subarray(i, i + 8192));
  return btoa(text);
}

export async function shoot({ engine, url, size, shots }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  document.body.replaceChildren(canvas);
  const { unread, draw, close } = await { proscenium, three }[engine].open(canvas, url);
  const gl = canvas.getContext('webgl2');
  const pictures = shots.map((shot) => {
    draw(shot);
    return readBase64(gl, size);
  });
  close();
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return { unread, pictures };
}
