import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Swarm } from './swarm.js';

export function start({ engine, panel }: DemoHost): Promise<unknown> {
  const settings = { count: 20_000 };
  const caption = element('span');
  const slider = element('input', { type: 'range', min: '1000', max: '100000', step: '1000' });
  const update = (): void => {
    settings.count = slider.valueAsNumber;
    caption.textContent = `Count: ${settings.count.toLocaleString('en')}`;
  };
  slider.valueAsNumber = settings.count;
  slider.oninput = update;
  update();
  panel.append(element('label', {}, caption, slider));
  return engine.run(Swarm, settings);
}
