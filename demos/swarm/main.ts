import { Threads } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Tuning } from '../tuning.js';
import { Swarm } from './swarm.js';

class TunedSwarm extends Swarm {
  readonly tuning = new Tuning(this)
    .frame(this.camera, 1.5)
    .addCount('Count', this.data.count, [1000, 100_000, 1000], (count) => (this.data.count = count));
}

export function start({ engine, panel }: DemoHost): Promise<unknown> {
  // Workers share the frame on a page that is cross-origin isolated. On any other, they still run jobs.
  const threads = new Threads(engine);
  const report = panel.appendChild(element('p'));
  const onRadius = (radius: number): void => {
    const sharing = threads.sharing
      ? 'also share the work of large frames'
      : 'cannot help with frames, as this page is not cross-origin isolated';
    report.textContent = `Workers find a mean radius of ${radius.toFixed(2)} m. They ${sharing}.`;
  };
  return engine.run(TunedSwarm, { count: 20_000, threads, onRadius });
}
