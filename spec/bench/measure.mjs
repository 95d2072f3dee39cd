// Runs in the page.
import { CANVAS, TICK, WORKLOADS } from './workloads.mjs';

/** Sets one contender up on one workload. */
export async function open(setUp, workload) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), CANVAS));
  const frame = await setUp(canvas, WORKLOADS[workload].create());
  const gl = canvas.getContext('webgl2');
  const pixels = new Uint8Array(CANVAS.width * CANVAS.height * 4);
  let drawn = 0;

  return {
    /** Runs the next `count` frames, and returns their times in milliseconds. */
    async run(count) {
      const times = [];
      while (times.length < count) {
        // The browser shows the last frame meanwhile. On a machine with few cores, that would be charged to this one.
        await new Promise((resolve) => setTimeout(resolve, 60));
        const start = performance.now();
        frame((drawn++ + 0.5) * TICK);
        const main = performance.now() - start;
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels); // which waits for the whole frame
        times.push({ main, frame: performance.now() - start });
      }
      return times;
    },

    /** The next frame as RGBA, bottom row first. */
    picture() {
      frame((drawn++ + 0.5) * TICK);
      gl.readPixels(0, 0, CANVAS.width, CANVAS.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return [...pixels];
    },
  };
}
