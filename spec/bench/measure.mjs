// Runs in the page.
import { GRAPHS } from './graphs/workloads.mjs';
import { LIGHTING } from './lighting/workloads.mjs';
import { LIVING } from './living/workloads.mjs';
import { CANVAS, TICK, WORKLOADS } from './workloads.mjs';

/** Readies one contender's page for one workload. Nothing of the contender's exists until `setUp`. */
export function open(start, name, times) {
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), CANVAS));
  const workload = { ...WORKLOADS, ...LIGHTING, ...LIVING, ...GRAPHS }[name].create(times);
  const pixels = new Uint8Array(CANVAS.width * CANVAS.height * 4);
  let frame;
  let gl;
  let drawn = 0;
  const next = () => frame((drawn++ + 0.5) * TICK);
  const awaitPixels = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels);

  return {
    count: workload.shown ?? workload.things.length,

    /** Returns the milliseconds until the first frame has been submitted. */
    async setUp() {
      const began = performance.now();
      frame = await start(canvas, workload);
      next();
      const time = performance.now() - began;
      gl = canvas.getContext('webgl2');
      awaitPixels();
      return time;
    },

    /** Runs the next `count` frames, and returns their times in milliseconds. */
    async run(count, idle) {
      const times = [];
      while (times.length < count) {
        // The browser shows the last frame meanwhile. On a machine with few cores, that would be charged to this one.
        await new Promise((resolve) => setTimeout(resolve, idle));
        const began = performance.now();
        next();
        const main = performance.now() - began;
        awaitPixels();
        times.push({ main, frame: performance.now() - began });
      }
      return times;
    },

    /** Frame number `index`, as RGBA with the bottom row first. A peer that has run fewer frames may skip to it. */
    picture(index) {
      if (!workload.turnover) drawn = index;
      while (drawn <= index) next();
      gl.readPixels(0, 0, CANVAS.width, CANVAS.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return [...pixels];
    },
  };
}
