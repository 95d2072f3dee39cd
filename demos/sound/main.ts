import type { DemoHost } from '../demo.js';
import { flow } from './square.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(flow);
}
