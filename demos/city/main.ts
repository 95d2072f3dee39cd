import type { DemoHost } from '../demo.js';
import { City } from './city.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(City);
}
