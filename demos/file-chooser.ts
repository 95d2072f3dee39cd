import { element } from './element.js';

/** A button that asks for files, with its hidden input. Until `signal` fires, files dropped on the page count too. */
export function fileChooser(label: string, open: (files: File[]) => void, signal: AbortSignal): HTMLElement[] {
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  picker.onchange = () => {
    open([...(picker.files ?? [])]);
    picker.value = '';
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    open([...(event.dataTransfer?.files ?? [])]);
  };
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener('drop', onDrop, { signal });
  return [element('button', { onclick: () => picker.click() }, label), picker];
}
