import { applySettings, DebugConsole, Stepper } from 'proscenium';
import type { StoredSettings } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { flow } from './menus.js';
import { Preferences } from './preferences.js';

const KEY = 'proscenium menus demo';

export function start({ engine }: DemoHost): Promise<unknown> {
  engine.use(DebugConsole);
  engine.use(Stepper);
  // A browser may refuse storage, and what is in it may be damaged. The demo then runs on its defaults.
  const attempt = (task: () => void): void => {
    try {
      task();
    } catch (error) {
      engine.use(DebugConsole).print(`Settings are not kept: ${(error as Error).message}`);
    }
  };
  attempt(() => {
    const stored = localStorage.getItem(KEY);
    if (stored) applySettings(engine, JSON.parse(stored) as StoredSettings);
  });
  engine.use(Preferences).store = (settings) => attempt(() => localStorage.setItem(KEY, JSON.stringify(settings)));
  return engine.run(flow);
}
