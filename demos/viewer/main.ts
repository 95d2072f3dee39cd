import { droppedFiles } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Tuning } from '../tuning.js';
import { ChosenFiles } from './chosen-files.js';
import type { Files } from './chosen-files.js';
import { addMenu, addPlayer } from './player.js';
import { report } from './report.js';
import { Viewer } from './viewer.js';
import type { Choice } from './viewer.js';

const SAMPLES = ['knot.glb', 'runner.glb', 'meadow.glb', 'cog.obj', 'sunset.hdr'];
const FIRST: Choice = { path: SAMPLES[0] };

function addControls(viewer: Viewer, { panel }: Tuning, show: (choice: Choice) => void): void {
  const { path, chosen } = viewer.data;
  const paths = [...(chosen?.paths ?? SAMPLES)];
  addMenu(panel, 'File', paths, paths.indexOf(path), (i) => show({ path: paths[i], chosen }));
  const { scenes = [], variants = [], scene = 0, variant } = viewer.file ?? {};
  if (scenes.length > 1)
    addMenu(panel, 'Scene', scenes, scene, (i) => show({ path, chosen, selection: { scene: i, variant } }));
  const chooseVariant = (i: number): void =>
    show({ path, chosen, selection: { scene, variant: i === 0 ? null : i - 1 } });
  if (variants.length > 0) addMenu(panel, 'Variant', ['Default', ...variants], (variant ?? -1) + 1, chooseVariant);
  addPlayer(panel, viewer);
}

function describeSize({ data, size, file }: Viewer): string {
  const sides = file ? size.map((side) => Number(Number(side.toFixed(9)).toPrecision(3))) : size.slice(0, 2);
  return `${data.path}: ${sides.join(' × ')} ${file ? 'm' : 'pixels'}`;
}

function describeFailure({ path }: Choice, error: Error): string {
  const { message } = (error.cause ?? error) as Error;
  return message.includes(path) ? message : `Could not show ${path}. ${message}`;
}

export async function start({ engine, panel, signal }: DemoHost): Promise<void> {
  const status = element('p', { role: 'status' });
  const problems = element('div', { role: 'alert' });
  const details = element('div');
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  panel.append(
    element('button', { onclick: () => picker.click() }, 'Choose a model and its files'),
    picker,
    status,
    problems,
    details,
  );

  let tuning: Tuning | undefined;
  /** What the visitor last asked for, until it starts to load. */
  let requested: Choice | undefined;
  const show = (choice: Choice): void => {
    requested = choice;
    engine.scene?.exit('open');
  };
  const open = async (files: Files): Promise<void> => {
    if (files.length === 0) return;
    const chosen = await ChosenFiles.read(files);
    const [path] = chosen.paths;
    problems.replaceChildren();
    if (path) show({ path, chosen });
    else problems.append(element('p', {}, 'None of those is a model or an image.'));
  };
  picker.onchange = () => {
    void open([...(picker.files ?? [])].map((file) => [file.name, file]));
    picker.value = '';
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    void droppedFiles(event.dataTransfer).then(open);
  };
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener('drop', onDrop, { signal });

  // No flow is needed: a plain loop runs one scene after another. After a failure it tries the next file that was
  // chosen, then the last one that worked, and then the first sample.
  let good = FIRST;
  for (let choice = FIRST; !signal.aborted; choice = requested ?? choice) {
    requested = undefined;
    try {
      const exited = engine.run(Viewer, choice);
      status.textContent = `Loading ${choice.path}…`;
      await engine.ready();
      good = choice;
      const viewer = engine.scene as Viewer | undefined;
      if (!viewer) return;
      status.textContent = describeSize(viewer);
      details.replaceChildren(...(viewer.file ? report(viewer.file) : []));
      tuning = new Tuning(viewer, { open: tuning?.panel.visible }).frame(viewer.camera, 1);
      addControls(viewer, tuning, show);
      if (requested) viewer.exit('open');
      await exited;
    } catch (error) {
      if (choice === FIRST) throw error;
      problems.append(element('p', {}, describeFailure(choice, error as Error)));
      if (choice === good) good = FIRST;
      const { path, chosen, selection } = choice;
      const next = selection ? undefined : chosen?.skip(path);
      choice = next === undefined ? good : { path: next, chosen };
    }
  }
}
