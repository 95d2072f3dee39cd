import { AutoQuality, DebugConsole, Recorder } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { flow } from './lighthouse.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  engine.use(Recorder);
  engine.use(DebugConsole);
  new AutoQuality(engine);
  return engine.run(flow);
}
