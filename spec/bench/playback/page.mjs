// Runs in the browser, for race.mjs.
import * as P from '../../../dist/esm/index.js';
import { MediaPlayer } from '../../../dist/esm/media/index.js';
import { openEars } from '../../browser/ears.ts';

/** Plays a film on the display's clock. Gives each flash's lag behind its tone, and each switch's delay, in seconds. */
export async function watch(file) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  Object.assign(document.body.style, { width: '640px', height: '360px' });
  const engine = new P.Engine({ canvas, antialias: false });
  engine.run(P.Scene);
  await engine.ready();
  const player = new MediaPlayer(engine.scene, file, { loop: true });
  await player.play();
  new P.Picture(engine.scene, { texture: player.texture, width: '100%' });
  const { context, between } = await openEars();
  const gl = canvas.getContext('webgl2');
  const pixel = new Uint8Array(4);
  const flashes = [];

  for (let wasLit = true; flashes.length < 20;) {
    await new Promise(requestAnimationFrame);
    gl.readPixels(canvas.width >> 1, canvas.height >> 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    if (pixel[0] > 128 && !wasLit) flashes.push(context.currentTime - context.outputLatency);
    wasLit = pixel[0] > 128;
  }
  const lags = [];
  for (const lit of flashes.slice(1)) {
    const [wave] = await between(lit - 0.1, lit + 0.1);
    lags.push(0.1 - wave.findIndex((value) => Math.abs(value) > 0.1) / context.sampleRate);
  }

  // The second track is a loud tone and the third a soft one.
  const switches = [];
  for (let i = 0; i < 10; i++) {
    player.select('audio', 2);
    await between(context.currentTime, context.currentTime + 0.45);
    const at = context.currentTime;
    player.select('audio', 1);
    const [wave] = await between(at, at + 0.45);
    const first = wave.findIndex((value) => Math.abs(value) > 0.3);
    switches.push(first < 0 ? Infinity : first / context.sampleRate + context.outputLatency);
  }
  engine.destroy();
  return { lags, switches };
}
