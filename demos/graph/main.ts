import type { DemoHost } from '../demo.js';
import { fileChooser } from '../file-chooser.js';
import { Explorer } from './explorer.js';

export function start({ engine, panel, signal }: DemoHost): Promise<unknown> {
  const open = (files: File[]): void =>
    files.forEach((file) => void (engine.scene as Explorer | undefined)?.open(file));
  panel.append(...fileChooser('Choose a graph file', open, signal));
  return engine.run(Explorer);
}
