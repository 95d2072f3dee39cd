import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Cinema } from './cinema.js';

export function start({ engine, panel, signal }: DemoHost): Promise<unknown> {
  const open = (files: FileList | null | undefined): void =>
    (engine.scene as Cinema | undefined)?.open([...(files ?? [])]);
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  picker.onchange = () => {
    open(picker.files);
    picker.value = '';
  };
  panel.append(element('button', { onclick: () => picker.click() }, 'Choose a video, sound or subtitles'), picker);
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    open(event.dataTransfer?.files);
  };
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener('drop', onDrop, { signal });
  return engine.run(Cinema);
}
