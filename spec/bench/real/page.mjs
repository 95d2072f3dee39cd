// Runs in the page.
import { TICK } from '../workloads.mjs';
import { CANVAS, MODELS, SCENES } from './scenes.mjs';

/** Prepares one engine's page for one scene. Nothing of the engine's exists until `start`. */
export function open(startEngine, name, modelsUrl, quality) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), CANVAS));
  const scene = SCENES[name];
  const pixels = new Uint8Array(4 * CANVAS.width * CANVAS.height);
  let game;
  let gl;
  let drawn = 0;
  const read = (width, height) => gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const image = () => {
    read(CANVAS.width, CANVAS.height);
    return pixels.toBase64();
  };

  return {
    get game() {
      return game;
    },

    /** Creates the engine, loads the models and draws. Returns the milliseconds until the pixels are ready. */
    async start() {
      const began = performance.now();
      game = await startEngine(canvas, scene, (model) => modelsUrl + MODELS[model], quality);
      gl = canvas.getContext('webgl2');
      read(1, 1);
      return { time: performance.now() - began, image: image() };
    },

    /** Draws a frame for each point on the camera's path, or with the still camera for `null`. Returns their times. */
    async run(points, idle) {
      const times = [];
      for (const t of points) {
        // The browser shows the last frame meanwhile. On a machine with few cores, that would be charged to this one.
        await new Promise((resolve) => setTimeout(resolve, idle));
        drawn++;
        const began = performance.now();
        if (t !== null) game.moveCamera(scene.path(t));
        game.draw(drawn * TICK);
        const main = performance.now() - began;
        read(1, 1);
        times.push({ main, frame: performance.now() - began });
      }
      return times;
    },

    geometryBytes: () => game.geometryBytes(),

    /** Draws one frame at a given time, and returns it as base64 RGBA with the bottom row first. */
    capture(t, time) {
      game.moveCamera(t === null ? scene.camera : scene.path(t));
      game.draw(time);
      return image();
    },
  };
}
