// Runs in a worker, for force-layout.ts. It is sent a problem, and then any number of lists of pins.
import { Forces } from './forces.js';
import type { ForceProblem, Pins } from './forces.js';

/** A small graph is slowed to this many milliseconds an iteration, so that it can be seen to unfold and be steered. */
const PACE = 5;

let forces: Forces | undefined;

function run(iterations: number): void {
  const began = performance.now();
  const report = forces!.step();
  postMessage(report, { transfer: [report.positions.buffer] });
  if (report.done < iterations) setTimeout(() => run(iterations), began + PACE - performance.now());
}

onmessage = ({ data }: MessageEvent<ForceProblem | Pins>) => {
  if (forces) return forces.pin(data as Pins);
  forces = new Forces(data as ForceProblem);
  run((data as ForceProblem).iterations);
};
