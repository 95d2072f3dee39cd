import type { DemoHost } from '../demo.js';
import { Walk } from './walk.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(Walk);
}
