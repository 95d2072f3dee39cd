import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Gallery } from './renderers.js';

export function start({ engine, panel }: DemoHost): Promise<unknown> {
  const settings = { blades: 20_000 };
  const options = [20_000, 100_000, 1_000_000].map((count) =>
    element('option', { value: `${count}` }, count.toLocaleString('en')),
  );
  const choice = element('select', { onchange: () => (settings.blades = Number(choice.value)) }, ...options);
  panel.append(element('label', {}, 'Blades of grass', choice));
  return engine.run(Gallery, settings);
}
