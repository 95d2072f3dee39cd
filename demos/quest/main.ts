import { DebugConsole, Recorder } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { flow } from './quest.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  engine.use(Recorder);
  engine.use(DebugConsole);
  return engine.run(flow);
}
