import { Threads } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Swarm } from './swarm.js';

export function start({ engine, panel }: DemoHost): Promise<unknown> {
  // Workers share the frame on a page that is cross-origin isolated. On any other, they still run jobs.
  const threads = new Threads(engine);
  const report = element('p');
  const onRadius = (radius: number): void => {
    const sharing = threads.sharing ? 'share large frames too' : 'do not share frames, as this page is not isolated';
    report.textContent = `Workers find a mean radius of ${radius.toFixed(2)} m. They ${sharing}.`;
  };
  const settings = { count: 20_000, threads, onRadius };
  const caption = element('span');
  const slider = element('input', { type: 'range', min: '1000', max: '100000', step: '1000' });
  const update = (): void => {
    settings.count = slider.valueAsNumber;
    caption.textContent = `Count: ${settings.count.toLocaleString('en')}`;
  };
  slider.valueAsNumber = settings.count;
  slider.oninput = update;
  update();
  panel.append(element('label', {}, caption, slider), report);
  return engine.run(Swarm, settings);
}
