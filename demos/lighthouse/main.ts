import { AutoQuality, DebugConsole, Recorder } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { flow } from './lighthouse.js';

export function start({ engine, panel }: DemoHost): Promise<unknown> {
  panel.append(element('p', {}, element('a', { href: 'lighthouse/index.html' }, 'Play it on a page of its own')));
  engine.use(Recorder);
  engine.use(DebugConsole);
  new AutoQuality(engine);
  return engine.run(flow);
}
