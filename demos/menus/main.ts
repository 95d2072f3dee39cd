import { applySettings, DebugConsole, Stepper } from 'proscenium';
import type { StoredSettings } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { flow } from './menus.js';
import { NAME } from './preferences.js';

export function start({ engine }: DemoHost): Promise<unknown> {
  engine.use(DebugConsole);
  engine.use(Stepper);
  // Version 0.1 kept its settings in localStorage. They hold until the player changes one, and the engine stores them all.
  try {
    const stored = localStorage.getItem(NAME);
    if (stored) applySettings(engine, JSON.parse(stored) as StoredSettings);
  } catch (error) {
    engine.use(DebugConsole).print(`Older settings were not restored: ${(error as Error).message}`);
  }
  return engine.run(flow);
}
