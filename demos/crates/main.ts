import { DebugConsole, Recorder } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { flow } from './crates.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  // The console's `journal` downloads the game so far, for `replay` to play again in Jest.
  engine.use(Recorder);
  engine.use(DebugConsole);
  return engine.run(flow);
}
