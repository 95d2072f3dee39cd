// Runs in the page.
import { CANVAS, TICK, WORKLOADS } from './workloads.mjs';

const WARM_FRAMES = 15;
const TIMED_FRAMES = 31;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The medians of one contender on one workload, in milliseconds, and its last picture as RGBA, bottom row first. */
export async function measure(setUp, workload) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), CANVAS));
  const frame = await setUp(canvas, WORKLOADS[workload].create());
  const gl = canvas.getContext('webgl2');
  const pixels = new Uint8Array(CANVAS.width * CANVAS.height * 4);
  const [mains, frames] = [[], []];

  for (let i = 0; i < WARM_FRAMES + TIMED_FRAMES; i++) {
    await new Promise((resolve) => setTimeout(resolve));
    const start = performance.now();
    frame((i + 0.5) * TICK);
    mains.push(performance.now() - start);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels); // which waits for the whole frame
    frames.push(performance.now() - start);
  }
  gl.readPixels(0, 0, CANVAS.width, CANVAS.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return { main: median(mains.slice(WARM_FRAMES)), frame: median(frames.slice(WARM_FRAMES)), pixels: [...pixels] };
}
