import type { DemoHost } from '../demo.js';
import { Synth } from './synth.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(Synth);
}
