import type { DemoHost } from '../demo.js';
import { flow } from './prefab.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(flow, 'meadow');
}
