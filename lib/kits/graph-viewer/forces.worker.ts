// Runs in a worker, for force-layout.ts. It is sent a problem, and then any number of lists of pins.
import { ForceSimulation } from './forces.js';
import type { ForceProblem, Pins } from './forces.js';

/** The minimum milliseconds per iteration, so that the user can watch a small graph unfold and can steer it. */
const MIN_ITERATION_MS = 5;

let forces: ForceSimulation | undefined;

function run(iterations: number): void {
  const began = performance.now();
  const report = forces!.step();
  postMessage(report, { transfer: [report.positions.buffer] });
  if (report.done < iterations) setTimeout(() => run(iterations), began + MIN_ITERATION_MS - performance.now());
}

onmessage = ({ data }: MessageEvent<ForceProblem | Pins>) => {
  if (forces) return forces.pin(data as Pins);
  forces = new ForceSimulation(data as ForceProblem);
  run((data as ForceProblem).iterations);
};
