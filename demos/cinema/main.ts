import type { DemoHost } from '../demo.js';
import { fileChooser } from '../file-chooser.js';
import { Cinema } from './cinema.js';

export function start({ engine, panel, signal }: DemoHost): Promise<unknown> {
  const open = (files: File[]): void => void (engine.scene as Cinema | undefined)?.open(files);
  panel.append(...fileChooser('Choose a video, sound or subtitles', open, signal));
  return engine.run(Cinema);
}
