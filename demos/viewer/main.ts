import { droppedFiles } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Viewer } from './viewer.js';
import type { Choice } from './viewer.js';

export async function start({ engine, panel, signal }: DemoHost): Promise<void> {
  const status = element('p', { role: 'status' });
  const problem = element('p', { role: 'alert' });
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  panel.append(
    element('button', { onclick: () => picker.click() }, 'Choose a model and its files'),
    picker,
    status,
    problem,
  );

  const open = async (files: NonNullable<Choice['files']>): Promise<void> => {
    const path = files.find(([name]) => /\.(gltf|glb)$/i.test(name))?.[0];
    problem.textContent = path ? '' : 'None of those is a .gltf or a .glb file.';
    await engine.ready().catch(() => {});
    if (path) engine.scene?.exit('open', { path, files });
  };
  picker.onchange = () => {
    void open([...(picker.files ?? [])].map((file) => [file.name, file]));
    picker.value = '';
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    if (event.dataTransfer) void droppedFiles(event.dataTransfer).then(open);
  };
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener('drop', onDrop, { signal });

  // No flow is needed: a plain loop runs one scene after another, and goes back to the last good one on a failure.
  let good: Choice = { path: 'knot.glb' };
  for (let choice = good; !signal.aborted;) {
    try {
      const exited = engine.run(Viewer, choice);
      status.textContent = `Loading ${choice.path}…`;
      await engine.ready();
      good = choice;
      const size = (engine.scene as Viewer | undefined)?.size.map((side) => Number(side.toPrecision(3)));
      status.textContent = `${choice.path}: ${size?.join(' × ')} m`;
      if ((await exited) === 'open') choice = engine.exitData as Choice;
    } catch (error) {
      if (choice === good) throw error;
      problem.textContent = (((error as Error).cause ?? error) as Error).message;
      choice = good;
    }
  }
}
